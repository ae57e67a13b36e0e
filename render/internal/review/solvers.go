package review

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/check"
)

// Solvers lists the solvers that result compares, in the order they appear.
// It is no comparison if it was merged with a design that has no solver.
func Solvers(result *check.Result) (names []string) {
	for _, r := range result.Designs {
		if r.Solver == "" && r.Error == "" {
			return nil
		}
		if r.Solver != "" && !slices.Contains(names, r.Solver) {
			names = append(names, r.Solver)
		}
	}
	return names
}

// Comparison sets the solutions of several solvers side by side.
type Comparison struct {
	Solvers   []string
	Instances []Instance
	// Basis says what the gaps are measured from.
	Basis string
	// measure is "length", or "cost" if vias have one.
	measure string
}

// Instance is one problem, with an entry for each solver.
type Instance struct {
	// Name tells the instance from all others, and Short may not.
	Name, Short string
	Best        *check.BestKnown
	Entries     []Entry
}

// Entry is one solver's solution. Report is nil if there is none.
type Entry struct {
	Report *check.Report
	// Gap is in percent, and nil unless the solution is valid.
	Gap *float64
}

// Valid reports whether the solution is there and legal.
func (e Entry) Valid() bool { return e.Report != nil && Valid(e.Report) }

func (e Entry) validity() Cell {
	if e.Report == nil || slices.ContainsFunc(e.Report.Missing, func(what string) bool { return strings.HasPrefix(what, "the solution:") }) {
		return Text("missing")
	}
	return yesNo(e.Valid())
}

// Compare pairs the designs of result by instance. A result with no solvers
// compares as one solver, which has gaps only where a best length is known.
func Compare(result *check.Result) Comparison {
	c := Comparison{Solvers: Solvers(result), Basis: "the best known length", measure: "length"}
	if slices.ContainsFunc(result.Designs, func(r *check.Report) bool { return r.ViaCost > 0 }) {
		c.Basis, c.measure = "the best known cost", "cost"
	}
	compared := len(c.Solvers) > 0
	if !compared {
		c.Solvers = []string{""}
	}
	index := map[string]int{}
	for _, r := range result.Designs {
		name, solver := instance(r), 0
		if compared {
			solver = slices.Index(c.Solvers, r.Solver)
		}
		// Merged results may each have a file of this name.
		if i, ok := index[name]; !ok || solver >= 0 && c.Instances[i].Entries[solver].Report != nil {
			index[name] = len(c.Instances)
			c.Instances = append(c.Instances, Instance{Name: name, Short: cmp.Or(r.Name, r.File), Entries: make([]Entry, len(c.Solvers))})
		}
		in := &c.Instances[index[name]]
		if r.BestKnown != nil {
			in.Best = r.BestKnown
		}
		if solver >= 0 {
			in.Entries[solver].Report = r
		}
	}
	known := 0
	for _, in := range c.Instances {
		if in.Best != nil {
			known++
		}
		if in.Best != nil || len(c.Solvers) > 1 {
			in.measureGaps()
		}
	}
	if len(c.Solvers) > 1 && known == 0 {
		c.Basis = "the shortest valid solution"
	} else if len(c.Solvers) > 1 && known < len(c.Instances) {
		c.Basis += ", or else the shortest valid solution"
	}
	return c
}

func (in Instance) measureGaps() {
	shortest := math.Inf(1)
	for _, e := range in.Entries {
		if e.Valid() {
			shortest = min(shortest, e.Report.Score())
		}
	}
	for i, e := range in.Entries {
		switch {
		case !e.Valid():
		case e.Report.BestKnown != nil:
			in.Entries[i].Gap = e.Report.BestKnown.GapPercent
		case in.Best == nil && shortest > 0:
			in.Entries[i].Gap = new((e.Report.Score() - shortest) / shortest * 100)
		}
	}
}

// Gaps returns the gaps of one solver, ascending.
func (c Comparison) Gaps(solver int) (gaps []float64) {
	for _, in := range c.Instances {
		if gap := in.Entries[solver].Gap; gap != nil {
			gaps = append(gaps, *gap)
		}
	}
	slices.Sort(gaps)
	return gaps
}

// Table has a row for each instance, with valid, length and gap for each solver.
func (c Comparison) Table() Table {
	header := []string{"design", "best known"}
	for _, s := range c.Solvers {
		header = append(header, s+" valid", s+" "+c.measure, s+" gap")
	}
	return Table{header, func(yield func([]Cell) bool) {
		for _, in := range c.Instances {
			row := []Cell{Text(in.Name), {}}
			if in.Best != nil {
				row[1] = Float(in.Best.Length)
			}
			for _, e := range in.Entries {
				var length Cell
				if e.Report != nil && e.Report.Error == "" && (e.Valid() || e.Report.Score() != 0) {
					length = Float(e.Report.Score())
				}
				row = append(row, e.validity(), length, percent(e.Gap))
			}
			if !yield(row) {
				return
			}
		}
	}}
}

// Scores says for each solver how many solutions are valid and how long they are.
func (c Comparison) Scores() []Fact {
	var f facts
	measured := false
	for s, name := range c.Solvers {
		valid := 0
		for _, in := range c.Instances {
			if in.Entries[s].Valid() {
				valid++
			}
		}
		score := gapSummary(c.Gaps(s))
		measured = measured || score != ""
		if name == "" {
			f.add("gaps", score)
		} else {
			f.add(name, Join("; ", fmt.Sprintf("%d of %d valid", valid, len(c.Instances)), score))
		}
	}
	if measured {
		f.add("gap from", c.Basis)
	}
	return f
}

func gapSummary(gaps []float64) string {
	if len(gaps) == 0 {
		return ""
	}
	sum, none := 0.0, 0
	for _, gap := range gaps {
		sum += gap
		if gap <= 0 {
			none++
		}
	}
	return fmt.Sprintf("mean gap %s, worst %s, no gap on %d of %d",
		Percent(sum/float64(len(gaps))), Percent(gaps[len(gaps)-1]), none, len(gaps))
}

// Overview is the table that sums up result, and the facts that go under it.
func Overview(result *check.Result) (Table, []Fact) {
	c := Compare(result)
	if c.Solvers[0] != "" {
		return c.Table(), c.Scores()
	}
	f := facts(c.Scores())
	var all check.Report
	for _, r := range result.Designs {
		all.Obstacles = append(all.Obstacles, r.Obstacles...)
	}
	f.add("skeletons", skeletons(&all)...)
	return Suite(result), f
}

// SuiteCaveats lists what the table of a suite does not show: why designs
// failed, and each distinct caveat once, with the designs that it is about.
func SuiteCaveats(result *check.Result) []Fact {
	type caveat struct{ label, text string }
	var order []caveat
	designs := map[caveat][]string{}
	files := map[string]string{} // by title
	for _, r := range result.Designs {
		files[Title(r)] = r.File
		f := facts(Caveats(r))
		f.add(Unreadable, r.Error)
		f.add("markers", markers(r)...)
		if b := r.BestKnown; b != nil && b.Proven && b.GapPercent != nil && *b.GapPercent < 0 {
			f.add("best known", bestKnown(r))
		}
		var broken []string
		for _, t := range Tallies(r) {
			if t.Standing == Failing {
				broken = append(broken, fmt.Sprintf("%d %s", len(t.Members), t.Rule))
			}
		}
		if len(broken) > 0 {
			first := r.Violations[Tallies(r)[0].Members[0]]
			f.add("errors", strings.Join(broken, ", ")+"; first: "+Line(r, first))
		}
		for _, fact := range f {
			for _, line := range fact.Lines {
				c := caveat{fact.Label, line}
				if designs[c] == nil {
					order = append(order, c)
				}
				designs[c] = append(designs[c], Title(r))
			}
		}
	}
	var out []Fact
	for _, c := range order {
		i := slices.IndexFunc(out, func(f Fact) bool { return f.Label == c.label })
		if i < 0 {
			i, out = len(out), append(out, Fact{Label: c.label})
		}
		about := List(designs[c], 2)
		if strings.HasPrefix(c.text, about+":") || c.label == "missing" && strings.HasPrefix(c.text, files[about]+":") {
			about = ""
		}
		out[i].Lines = append(out[i].Lines, Join(": ", about, c.text))
	}
	return out
}
