package review

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/check"
)

// changeFacts sums up what changed since the earlier revision.
func changeFacts(r *check.Report) []Fact {
	c := r.Changes
	if c == nil {
		return nil
	}
	var f facts
	if c.Before.File != r.File {
		f.add("before", c.Before.File)
	}
	nets := labelledCounts([]string{"added", "removed", "reconnected", "rewired"}, c.NetsAdded, c.NetsRemoved, c.NetsReconnected, c.NetsRewired)
	cells := labelledCounts([]string{"added", "removed", "moved", "replaced"}, c.CellsAdded, c.CellsRemoved, c.CellsMoved, c.CellsReplaced)
	if nets+cells == "" {
		f.add("changed", "no net and no cell")
	}
	f.add("nets", nets)
	f.add("cells", cells)
	f.add("also", c.Other...)
	f.add("wire", Step(c.Before.Length, c.After.Length, r.Unit))
	if c.Before.Vias+c.After.Vias > 0 {
		f.add("vias", Step(float64(c.Before.Vias), float64(c.After.Vias), ""))
	}
	if r.Verdict != "" {
		f.add("errors", countStep(c.Before.Errors, c.After.Errors))
	}
	if c.Before.Warnings+c.After.Warnings > 0 {
		f.add("warnings", countStep(c.Before.Warnings, c.After.Warnings))
	}
	return f
}

func labelledCounts(labels []string, lists ...[]string) string {
	var parts []string
	for i, names := range lists {
		if len(names) > 0 {
			parts = append(parts, fmt.Sprint(len(names), " ", labels[i]))
		}
	}
	return strings.Join(parts, ", ")
}

// Step writes how a figure changed, as in "80 to 82 um (+2, +2.50%)".
func Step(before, after float64, unit string) string {
	change := difference(before, after)
	if change.Value == 0 {
		return Measure(after, unit) + ", as before"
	}
	if before != 0 {
		change.Text += ", " + signed(Percent(100*change.Value/before))
	}
	return Number(before) + " to " + Measure(after, unit) + parenthesis(change.Text)
}

func countStep(before, after int) string {
	if before == after {
		return fmt.Sprint(after, ", as many as before")
	}
	return fmt.Sprintf("%d to %d (%+d)", before, after, after-before)
}

// difference returns after less before, without the noise that subtracting leaves in the last digits.
func difference(before, after float64) Cell {
	if before == after {
		return Int(0)
	}
	scale := math.Pow10(11 - int(math.Floor(math.Log10(max(math.Abs(before), math.Abs(after))))))
	cell := Float(math.Round((after-before)*scale) / scale)
	cell.Text = signed(cell.Text)
	return cell
}

func signed(number string) string {
	if strings.HasPrefix(number, "-") || number == "0" {
		return number
	}
	return "+" + number
}

// NetChangeKind says how the net of a name changed, as in "reconnected, rewired".
func NetChangeKind(c *check.Changes, name string) string {
	return listedAs(name, []string{"added", "removed", "reconnected", "rewired"}, c.NetsAdded, c.NetsRemoved, c.NetsReconnected, c.NetsRewired)
}

// CellChangeKind says how the cell of a name changed.
func CellChangeKind(c *check.Changes, name string) string {
	return listedAs(name, []string{"added", "removed", "moved", "replaced"}, c.CellsAdded, c.CellsRemoved, c.CellsMoved, c.CellsReplaced)
}

func listedAs(name string, labels []string, sorted ...[]string) string {
	var kinds []string
	for i, names := range sorted {
		if _, ok := slices.BinarySearch(names, name); ok {
			kinds = append(kinds, labels[i])
		}
	}
	return strings.Join(kinds, ", ")
}

// PinChanges says which pins a net gained and lost.
func PinChanges(n check.NetChange) string {
	list := func(verb string, pins []string) string {
		if len(pins) == 0 {
			return ""
		}
		return verb + " " + List(pins, 4)
	}
	return Join("; ", list("gains", n.PinsAdded), list("loses", n.PinsRemoved))
}

func changedNets(r *check.Report) Table {
	header := []string{"net", "change", "wire before", "wire", "wire change", "vias before", "vias", "via change", "pins"}
	return Table{header, func(yield func([]Cell) bool) {
		if r.Changes == nil {
			return
		}
		for _, n := range r.Changes.Nets {
			if !yield([]Cell{
				Text(n.Name), Text(NetChangeKind(r.Changes, n.Name)), Float(n.LengthBefore), Float(n.Length), difference(n.LengthBefore, n.Length),
				Int(n.ViasBefore), Int(n.Vias), difference(float64(n.ViasBefore), float64(n.Vias)), Text(PinChanges(n)),
			}) {
				return
			}
		}
	}}
}

func changedCells(r *check.Report) Table {
	return Table{[]string{"cell", "change", "before", "after"}, func(yield func([]Cell) bool) {
		if r.Changes == nil {
			return
		}
		for _, c := range r.Changes.Cells {
			if !yield([]Cell{Text(c.Name), Text(CellChangeKind(r.Changes, c.Name)), Text(c.Before), Text(c.After)}) {
				return
			}
		}
	}}
}
