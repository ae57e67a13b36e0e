package review

import (
	"cmp"
	"math"
	"slices"

	"github.com/keepout-eda/keepout/check"
)

// Listing is a table that the report on a design may have.
type Listing struct {
	// Title heads the table, and Noun names one of its rows.
	Title, Noun string
	// Of returns the table, which has no rows where it does not apply.
	Of func(*check.Report) Table
}

// ChangeListings has the tables of what changed since an earlier revision.
func ChangeListings() []Listing {
	return []Listing{{"Changed nets", "net", changedNets}, {"Changed cells", "cell", changedCells}}
}

// FigureListings has the tables that say where the wire went.
func FigureListings() []Listing {
	return []Listing{{"Layers", "layer", layers}, {"Longest nets", "net", longestNets}, {"Worst detours", "net", detours}}
}

// ForAll joins the tables of all designs of result, with a first column for the design.
func (l Listing) ForAll(result *check.Result) (t Table, hasRows bool) {
	var header []string
	for _, r := range result.Designs {
		own := l.Of(r)
		for range own.Rows {
			if hasRows = true; len(own.Header) > len(header) {
				header = own.Header
			}
			break
		}
	}
	return Table{append([]string{"design"}, header...), func(yield func([]Cell) bool) {
		for _, r := range result.Designs {
			for row := range l.Of(r).Rows {
				if !yield(append([]Cell{Text(Title(r))}, row...)) {
					return
				}
			}
		}
	}}, hasRows
}

// rowsOf returns a table with a row for each item.
func rowsOf[T any](header []string, items []T, row func(T) []Cell) Table {
	return Table{header, func(yield func([]Cell) bool) {
		for _, item := range items {
			if !yield(row(item)) {
				return
			}
		}
	}}
}

// layers has no rows for a design with no wiring, or with no named layer.
func layers(r *check.Report) Table {
	header, uses := []string{"layer", "wire", "share", "vias"}, slices.Clone(r.Layers)
	var before []check.LayerUse
	if r.Changes != nil {
		header, before = append(header, "wire change", "via change"), r.Changes.Before.Layers
	}
	named := func(uses []check.LayerUse, name string) int {
		return slices.IndexFunc(uses, func(use check.LayerUse) bool { return use.Name == name })
	}
	for _, was := range before {
		if named(uses, was.Name) < 0 {
			uses = append(uses, check.LayerUse{Name: was.Name})
		}
	}
	if !slices.ContainsFunc(slices.Concat(uses, before), func(use check.LayerUse) bool { return use.Name != "" && (use.Length > 0 || use.Vias > 0) }) {
		uses = nil
	}
	return rowsOf(header, uses, func(use check.LayerUse) []Cell {
		row := []Cell{Text(cmp.Or(use.Name, "(any)")), Float(use.Length), when(r.Length > 0, percent(new(100*use.Length/r.Length))), Int(use.Vias)}
		if r.Changes == nil {
			return row
		}
		var was check.LayerUse
		if i := named(before, use.Name); i >= 0 {
			was = before[i]
		}
		return append(row, difference(was.Length, use.Length), difference(float64(was.Vias), float64(use.Vias)))
	})
}

func longestNets(r *check.Report) Table {
	nets := r.LongestNets
	if len(r.Nets) == 1 {
		nets = nil
	}
	return rowsOf([]string{"net", "pins", "wire", "vias"}, nets, func(n check.NetLength) []Cell {
		return []Cell{Text(n.Name), Int(n.Pins), Float(n.Length), Int(n.Vias)}
	})
}

func detours(r *check.Report) Table {
	return rowsOf([]string{"net", "pins", "wire", "direct", "excess", "ratio"}, r.Detours, func(d check.Detour) []Cell {
		ratio := math.Round(100*d.Length/d.Direct) / 100
		return []Cell{Text(d.Name), Int(d.Pins), Float(d.Length), Float(d.Direct), difference(d.Direct, d.Length), when(d.Direct > 0, Float(ratio))}
	})
}
