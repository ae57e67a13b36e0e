package check

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/internal/decimal"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Changes says how a design differs from an earlier revision. Nets, cells and
// pins are paired by name, and each list of names is sorted.
type Changes struct {
	// Before and After sum up the two revisions.
	Before Revision `json:"before"`
	After  Revision `json:"after"`

	NetsAdded   []string `json:"nets_added"`
	NetsRemoved []string `json:"nets_removed"`
	// NetsReconnected have other pins, and NetsRewired other wires, vias or
	// patches. A net may be in both.
	NetsReconnected []string `json:"nets_reconnected"`
	NetsRewired     []string `json:"nets_rewired"`

	CellsAdded   []string `json:"cells_added"`
	CellsRemoved []string `json:"cells_removed"`
	// CellsMoved have another place or orientation, and CellsReplaced another
	// macro. A cell may be in both.
	CellsMoved    []string `json:"cells_moved"`
	CellsReplaced []string `json:"cells_replaced"`

	// Nets and Cells describe each net and cell of the lists above.
	Nets  []NetChange  `json:"nets"`
	Cells []CellChange `json:"cells"`
	// Other says what else differs, such as pins, obstacles or the boundary.
	Other []string `json:"other"`
}

// Revision sums up one side of [Changes]. Length and Vias are those of the signal nets.
type Revision struct {
	File   string  `json:"file"`
	Inputs []Input `json:"inputs"`
	Length float64 `json:"length"`
	Vias   int     `json:"vias"`
	// Errors and Warnings count keepout's own violations, waived ones included.
	Errors   int        `json:"errors"`
	Warnings int        `json:"warnings"`
	Layers   []LayerUse `json:"layers,omitempty"`
}

// NetChange is a net that changed. Its figures are 0 in a revision that lacks it.
type NetChange struct {
	Name         string  `json:"name"`
	LengthBefore float64 `json:"length_before"`
	Length       float64 `json:"length"`
	ViasBefore   int     `json:"vias_before"`
	Vias         int     `json:"vias"`
	// PinsAdded and PinsRemoved are set for a net that was reconnected.
	PinsAdded   []string `json:"pins_added,omitempty"`
	PinsRemoved []string `json:"pins_removed,omitempty"`
}

// CellChange is a cell that changed. Before and After give its macro, place
// and orientation, as in "INV_X1 at (4.2, 8.4) FS", or are empty in a revision that lacks it.
type CellChange struct {
	Name   string `json:"name"`
	Before string `json:"before"`
	After  string `json:"after"`
}

// Diff sets r.Changes to what changed from the design before, whose report is
// was, to the design after, whose report is r. It changes neither design, and
// their grids may differ. [Report.CompareWith] compares the violations;
// in a report with Changes, an unchanged error still decides the verdict.
//
// Wiring is compared by its geometry: the order and direction of wires, where
// a straight wire is split, and the name of a via are no change.
func (r *Report) Diff(was *Report, before, after *layout.Design) error {
	if err := errors.Join(geom.Validate(before), geom.Validate(after)); err != nil {
		return err
	}
	if (before.Graph == nil) != (after.Graph == nil) {
		return errors.New("one revision is a graph and the other is not")
	}
	before, after, err := decimal.OnOneGrid(before, after)
	if err != nil {
		return err
	}
	c := &Changes{Before: revision(was), After: revision(r)}
	if after.Graph != nil {
		c.compareGraphs(before.Graph, after.Graph, r.Nets[0].Name)
	} else {
		c.compareCells(before, after)
		c.compareNets(before, after)
	}
	c.compareSurroundings(before, after)
	c.measureNets(was, r)
	for _, names := range []*[]string{
		&c.NetsAdded, &c.NetsRemoved, &c.NetsReconnected, &c.NetsRewired, &c.CellsAdded, &c.CellsRemoved, &c.CellsMoved, &c.CellsReplaced,
	} {
		*names = append([]string{}, slices.Sorted(slices.Values(*names))...)
	}
	c.Nets, c.Cells, c.Other = append([]NetChange{}, c.Nets...), append([]CellChange{}, c.Cells...), append([]string{}, c.Other...)
	slices.SortStableFunc(c.Nets, func(a, b NetChange) int { return strings.Compare(a.Name, b.Name) })
	slices.SortStableFunc(c.Cells, func(a, b CellChange) int { return strings.Compare(a.Name, b.Name) })
	if r.Changes = c; r.Verdict != "" {
		r.Judge()
	}
	return nil
}

func revision(r *Report) Revision {
	sum := Revision{File: r.File, Inputs: r.Inputs, Length: r.Length, Vias: r.Counts.Vias, Layers: r.Layers}
	for _, v := range r.Violations {
		switch {
		case v.Origin != "":
		case v.Severity == Error:
			sum.Errors++
		default:
			sum.Warnings++
		}
	}
	return sum
}

func (c *Changes) measureNets(was, now *Report) {
	byName := make(map[string]*NetChange, len(c.Nets))
	for i := range c.Nets {
		byName[c.Nets[i].Name] = &c.Nets[i]
	}
	for _, n := range was.Nets {
		if change := byName[n.Name]; change != nil {
			change.LengthBefore, change.ViasBefore = n.Length, n.Vias
		}
	}
	for _, n := range now.Nets {
		if change := byName[n.Name]; change != nil {
			change.Length, change.Vias = n.Length, n.Vias
		}
	}
}

// pairByName calls visit for each name in either table, with its ID in each, or 0.
// Objects that share a name are paired in their order.
func pairByName[ID ~int32, T any](before, after *layout.Table[ID, T], nameOf func(T) string, visit func(name string, was, now ID)) {
	first, next := make(map[string]ID, before.Len()), make([]ID, before.Len()+1)
	for id := ID(before.Len()); id > 0; id-- {
		name := nameOf(before.At(id))
		first[name], next[id] = id, first[name]
	}
	paired := make([]bool, before.Len()+1)
	for id, v := range after.All() {
		name := nameOf(v)
		was := first[name]
		if paired[was] = true; was != 0 {
			first[name] = next[was]
		}
		visit(name, was, id)
	}
	for id, v := range before.All() {
		if !paired[id] {
			visit(nameOf(v), id, 0)
		}
	}
}

func (c *Changes) compareCells(before, after *layout.Design) {
	if sameTable(&before.Instances, &after.Instances) && sameTable(&before.Macros, &after.Macros) {
		return
	}
	pairByName(&before.Instances, &after.Instances, func(cell layout.Instance) string { return cell.Name }, func(name string, was, now layout.InstanceID) {
		a, b := before.Instances.At(was), after.Instances.At(now)
		moved := a.Unplaced != b.Unplaced || !a.Unplaced && (a.At != b.At || a.Orient != b.Orient)
		replaced := before.Macros.At(a.Macro).Name != after.Macros.At(b.Macro).Name
		switch {
		case was == 0:
			c.CellsAdded = append(c.CellsAdded, name)
		case now == 0:
			c.CellsRemoved = append(c.CellsRemoved, name)
		case !moved && !replaced:
			return
		default:
			c.CellsMoved, c.CellsReplaced = appendIf(moved, c.CellsMoved, name), appendIf(replaced, c.CellsReplaced, name)
		}
		c.Cells = append(c.Cells, CellChange{name, describeCell(before, was), describeCell(after, now)})
	})
}

func appendIf(ok bool, names []string, name string) []string {
	if ok {
		return append(names, name)
	}
	return names
}

func describeCell(d *layout.Design, id layout.InstanceID) string {
	cell := d.Instances.At(id)
	switch macro := d.Macros.At(cell.Macro).Name; {
	case id == 0:
		return ""
	case cell.Unplaced:
		return macro + ", unplaced"
	default:
		return fmt.Sprintf("%s at (%s, %s) %s", macro, d.Grid.Format(cell.At.X), d.Grid.Format(cell.At.Y), cell.Orient)
	}
}

// compareGraphs treats the terminals and the solution as the pins and wires of one net.
func (c *Changes) compareGraphs(before, after *layout.Graph, net string) {
	describe := func(g *layout.Graph) (terminals, links, edges []string) {
		for _, t := range g.Terminals {
			terminals = append(terminals, fmt.Sprint(t))
		}
		for _, e := range g.Edges.All() {
			edges = append(edges, fmt.Sprint(min(e.U, e.V), max(e.U, e.V), g.Grid.Format(e.Weight)))
		}
		if g.Solution != nil {
			for _, l := range g.Solution.Links {
				links = append(links, fmt.Sprint(min(l.U, l.V), max(l.U, l.V)))
			}
		}
		return terminals, links, edges
	}
	terminalsBefore, linksBefore, edgesBefore := describe(before)
	terminals, links, edges := describe(after)
	change := NetChange{Name: net}
	change.PinsRemoved, change.PinsAdded = difference(terminalsBefore, terminals)
	removed, added := difference(linksBefore, links)
	c.noteNet(change, len(removed)+len(added) > 0)
	c.noteCounts("edge", edgesBefore, edges)
}

// noteNet lists a net that both revisions have, if it changed.
func (c *Changes) noteNet(change NetChange, rewired bool) {
	reconnected := len(change.PinsAdded)+len(change.PinsRemoved) > 0
	c.NetsReconnected, c.NetsRewired = appendIf(reconnected, c.NetsReconnected, change.Name), appendIf(rewired, c.NetsRewired, change.Name)
	if reconnected || rewired {
		c.Nets = append(c.Nets, change)
	}
}

// difference returns, sorted, what only before and what only after holds. Repeats count.
func difference(before, after []string) (removed, added []string) {
	if slices.Equal(before, after) {
		return nil, nil
	}
	balance := map[string]int{}
	for _, s := range before {
		balance[s]--
	}
	for _, s := range after {
		balance[s]++
	}
	maps.DeleteFunc(balance, func(_ string, n int) bool { return n == 0 })
	for _, s := range slices.Sorted(maps.Keys(balance)) {
		removed = append(removed, slices.Repeat([]string{s}, max(-balance[s], 0))...)
		added = append(added, slices.Repeat([]string{s}, max(balance[s], 0))...)
	}
	return removed, added
}
