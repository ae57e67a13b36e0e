package review

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/keepout-eda/keepout/check"
)

// Cell is a text or a number. The zero Cell is blank.
type Cell struct {
	// Text is the cell as a person reads it.
	Text    string
	Value   float64
	Numeric bool
}

// Table has a row of cells under each header.
type Table struct {
	Header []string
	Rows   iter.Seq[[]Cell]
}

// Text returns a cell that holds text.
func Text(s string) Cell { return Cell{Text: s} }

// Float returns a cell that holds a number.
func Float(v float64) Cell { return Cell{Number(v), v, true} }

// Int returns a cell that holds a count.
func Int(n int) Cell { return Cell{strconv.Itoa(n), float64(n), true} }

func percent(p *float64) Cell {
	if p == nil {
		return Cell{}
	}
	return Cell{Percent(*p), *p, true}
}

func yesNo(b bool) Cell {
	if b {
		return Text("yes")
	}
	return Text("no")
}

// when returns c if ok, and a blank otherwise.
func when(ok bool, c Cell) Cell {
	if ok {
		return c
	}
	return Cell{}
}

// Violations has a row for each violation in result.
func Violations(result *check.Result) Table {
	header := strings.Fields("design number id rule severity status comment message nets obstacle layer x1 y1 x2 y2 measured required source origin matches name solver baseline statement via macro unfixed")
	return Table{header, func(yield func([]Cell) bool) {
		for _, r := range result.Designs {
			for i, v := range r.Violations {
				status := "open"
				if v.Waived != "" {
					status = "waived"
				}
				row := append(make([]Cell, 0, len(header)), Text(r.File), Int(i+1), Text(v.ID), Text(v.Rule), Text(string(v.Severity)),
					Text(status), Text(v.Waived), Text(v.Message), Text(strings.Join(v.Nets, " ")), Text(v.Obstacle), Text(v.Layer))
				row = append(row, corners(r, v)...)
				measures := v.Measured != 0 || v.Required != 0
				if !yield(append(row, when(measures, Float(v.Measured)), when(measures, Float(v.Required)),
					Text(v.Source), Text(v.Origin), Text(v.Matches), Text(r.Name), Text(r.Solver), Text(string(v.Baseline)),
					Text(v.Statement), Text(v.Via), Text(v.Macro), Text(v.Unfixed))) {
					return
				}
			}
		}
	}}
}

func corners(r *check.Report, v check.Violation) (cells []Cell) {
	for _, coordinate := range v.BBox {
		cells = append(cells, when(Placed(r, v), Float(coordinate)))
	}
	return cells
}

// Nets has a row for each net in result.
func Nets(result *check.Result) Table {
	header := strings.Fields("design solver net pins vias length bends errors algorithm lower_bound optimal nodes_searched note unroutable")
	return Table{header, func(yield func([]Cell) bool) {
		for _, r := range result.Designs {
			errors := map[string]int{}
			for _, v := range r.Violations {
				if StandingOf(v) == Failing {
					for _, net := range v.Nets {
						errors[net]++
					}
				}
			}
			for _, n := range r.Nets {
				row := []Cell{Text(r.File), Text(r.Solver), Text(n.Name), Int(n.Pins), Int(n.Vias), Float(n.Length), Int(n.Bends),
					when(r.Verdict != "", Int(errors[n.Name]))}
				if n.Route != nil {
					row = append(row, Text(n.Algorithm), Float(n.LowerBound), yesNo(n.Optimal),
						when(n.Searched > 0, Int(int(n.Searched))), Text(n.Note), Text(n.Failure))
				}
				if !yield(row) {
					return
				}
			}
		}
	}}
}

// column is one figure about a design.
type column struct {
	name string
	cell func(r *check.Report) Cell
}

// Designs has a row for each design in result, with every figure.
func Designs(result *check.Result) Table { return tabulate(result, designColumns()) }

func tabulate(result *check.Result, columns []column) Table {
	var header []string
	for _, c := range columns {
		header = append(header, c.name)
	}
	return Table{header, func(yield func([]Cell) bool) {
		for _, r := range result.Designs {
			row := make([]Cell, len(columns))
			for i, c := range columns {
				// An unread design has no figures, which is not the same as zeros.
				if cell := c.cell(r); r.Error == "" || !cell.Numeric {
					row[i] = cell
				}
			}
			if !yield(row) {
				return
			}
		}
	}}
}

func designColumns() []column {
	type report = *check.Report
	total := func(s Standing) func(report) Cell {
		return func(r report) Cell { return when(r.Verdict != "", Int(Totals(r)[s])) }
	}
	best := func(cell func(b *check.BestKnown) Cell) func(report) Cell {
		return func(r report) Cell {
			if r.BestKnown == nil {
				return Cell{}
			}
			return cell(r.BestKnown)
		}
	}
	return []column{
		{"file", func(r report) Cell { return Text(r.File) }},
		{"name", func(r report) Cell { return Text(r.Name) }},
		{"solver", func(r report) Cell { return Text(r.Solver) }},
		{"format", func(r report) Cell { return Text(r.Format) }},
		{"verdict", func(r report) Cell { return Text(Status(r)) }},
		{"valid", func(r report) Cell { return when(Status(r) != "", yesNo(Valid(r))) }},
		{"errors", total(Failing)},
		{"warnings", total(Warned)},
		{"markers", total(Foreign)},
		{"waived", total(Waived)},
		{"unchanged", func(r report) Cell { return when(r.Baseline != nil, Int(Totals(r)[Unchanged])) }},
		{"fixed", func(r report) Cell { return when(r.Baseline != nil, Int(len(fixedViolations(r)))) }},
		{"nets", func(r report) Cell { return Int(r.Counts.Nets) }},
		{"pins", func(r report) Cell { return Int(r.Counts.Pins) }},
		{"obstacles", func(r report) Cell { return Int(r.Counts.Obstacles) }},
		{"instances", func(r report) Cell { return Int(r.Counts.Instances) }},
		{"wires", func(r report) Cell { return Int(r.Counts.Wires) }},
		{"vias", func(r report) Cell { return Int(r.Counts.Vias) }},
		{"nodes", func(r report) Cell { return Int(r.Counts.Nodes) }},
		{"edges", func(r report) Cell { return Int(r.Counts.Edges) }},
		{"length", func(r report) Cell { return Float(r.Length) }},
		{"unit", func(r report) Cell { return Text(r.Unit) }},
		{"best_known", best(func(b *check.BestKnown) Cell { return Float(b.Length) })},
		{"proven", best(func(b *check.BestKnown) Cell { return yesNo(b.Proven) })},
		{"gap_percent", best(func(b *check.BestKnown) Cell { return percent(b.GapPercent) })},
		{"quality", func(r report) Cell { return when(r.Error == "", Text(Quality(r))) }},
		{"edges_before", func(r report) Cell { n, _ := SkeletonEdges(r); return when(n > 0, Int(n)) }},
		{"edges_after", func(r report) Cell { before, n := SkeletonEdges(r); return when(before > 0, Int(n)) }},
		{"not_checked", func(r report) Cell { return Text(strings.Join(r.NotChecked, "; ")) }},
		{"missing", func(r report) Cell { return Text(strings.Join(r.Missing, "; ")) }},
		{"notes", func(r report) Cell { return Text(strings.Join(slices.Concat(r.Notes, baselineNotes(r)), "; ")) }},
		{"losses", func(r report) Cell { return Text(strings.Join(r.Losses, "; ")) }},
		{"error", func(r report) Cell { return Text(r.Error) }},
		{"sha256", func(r report) Cell {
			if len(r.Inputs) == 0 {
				return Cell{}
			}
			own := slices.IndexFunc(r.Inputs, func(in check.Input) bool { return strings.HasSuffix(in.File, r.File) })
			return Text(r.Inputs[max(own, 0)].SHA256)
		}},
		{"lower_bound", lowerBound},
		{"cost", func(r report) Cell {
			if r.Cost == nil {
				return Cell{}
			}
			return Float(*r.Cost)
		}},
		{"seconds", func(r report) Cell {
			return when(r.Seconds > 0, Cell{strconv.FormatFloat(r.Seconds, 'f', 3, 64), r.Seconds, true})
		}},
	}
}

// lowerBound adds up the bounds of the routed nets. It is blank if one has no route.
func lowerBound(r *check.Report) Cell {
	sum, cost, routed := 0.0, 0.0, false
	for _, n := range r.Nets {
		if n.Route == nil {
			continue
		}
		if n.Failure != "" {
			return Cell{}
		}
		sum, cost, routed = sum+n.LowerBound, cost+costOf(n), true
	}
	// The design's cost was summed exactly, and a bound that meets it must not pass it by rounding.
	if r.Cost != nil && (sum == cost || sum > *r.Cost && sum < *r.Cost*(1+1e-12)) {
		sum = *r.Cost
	}
	return when(routed, Float(sum))
}

// Suite is the table of result that a person reads: a row for each design, and
// only the columns that say something.
func Suite(result *check.Result) Table {
	wanted := strings.Fields("verdict errors warnings markers waived unchanged fixed nets pins obstacles nodes edges length cost lower_bound best_known gap_percent quality edges_before edges_after seconds")
	if SuiteStatus(result) == "" {
		wanted = slices.Insert(slices.Insert(wanted, slices.Index(wanted, "nodes"), "instances", "wires", "vias"), 0, "format")
	}
	if !slices.ContainsFunc(result.Designs, func(r *check.Report) bool { return r.Cost != nil && Number(*r.Cost) != Number(r.Length) }) {
		wanted = slices.DeleteFunc(wanted, func(name string) bool { return name == "cost" })
	}
	columns := []column{{"design", func(r *check.Report) Cell { return Text(Title(r)) }}}
	all := designColumns()
	for _, name := range wanted {
		c := all[slices.IndexFunc(all, func(c column) bool { return c.name == name })]
		says := func(r *check.Report) bool { text := c.cell(r).Text; return text != "" && text != "0" }
		if slices.ContainsFunc(result.Designs, says) {
			c.name = strings.ReplaceAll(strings.TrimSuffix(c.name, "_percent"), "_", " ")
			columns = append(columns, c)
		}
	}
	return tabulate(result, columns)
}

// RoutedNets has a row for each net that a router was given, if there are several.
// The quality is that of the cost, which has a column if it is not the length.
func RoutedNets(r *check.Report) Table {
	const costColumn = 4
	header := strings.Fields("net pins length bends quality")
	costed := slices.ContainsFunc(r.Nets, func(n check.Net) bool { return Number(costOf(n)) != Number(n.Length) })
	if costed {
		header = slices.Insert(header, costColumn, "cost")
	}
	return Table{header, func(yield func([]Cell) bool) {
		for i, n := range r.Nets {
			if n.Route == nil || len(r.Nets) == 1 {
				continue
			}
			quality := Quality(&check.Report{Nets: r.Nets[i : i+1]})
			if n.Failure != "" {
				quality = "unroutable"
			}
			row := []Cell{Text(n.Name), Int(n.Pins), Float(n.Length), Int(n.Bends), Text(quality)}
			if costed {
				row = slices.Insert(row, costColumn, Float(costOf(n)))
			}
			if !yield(row) {
				return
			}
		}
	}}
}

// Skeletons has a row for each obstacle that was simplified.
func Skeletons(r *check.Report) Table {
	return Table{[]string{"obstacle", "class", "edges before", "edges after", "minimum"}, func(yield func([]Cell) bool) {
		for _, o := range r.Obstacles {
			minimum := "not proven"
			if o.Minimum {
				minimum = "yes"
			}
			if !yield([]Cell{Text(Join(" on ", o.Name, o.Layer)), Text(o.Class), Int(o.Vertices), Int(len(o.Segments)), Text(minimum)}) {
				return
			}
		}
	}}
}

// SuiteSkeletons is [Skeletons] for all designs of result.
func SuiteSkeletons(result *check.Result) Table {
	return Table{append([]string{"design"}, Skeletons(nil).Header...), func(yield func([]Cell) bool) {
		for _, r := range result.Designs {
			for row := range Skeletons(r).Rows {
				if !yield(append([]Cell{Text(Title(r))}, row...)) {
					return
				}
			}
		}
	}}
}
