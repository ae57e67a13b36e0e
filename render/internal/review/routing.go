package review

import (
	"math"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/check"
)

// Unroutable lists the nets that the router gave up on, each with its cause.
func Unroutable(r *check.Report) (lines []string) {
	for _, n := range r.Nets {
		if n.Route != nil && n.Failure != "" {
			lines = append(lines, Join(": ", n.Name, n.Failure))
		}
	}
	return lines
}

// Quality says what is proven about a router's result: "optimal", that no route
// is cheaper, or how far from the optimum it can be at most, and among which
// routes if not among all. It is empty if nothing is.
func Quality(r *check.Report) string {
	var scopes []string
	for _, n := range r.Nets {
		if n.Route != nil && n.Scope != "" && !slices.Contains(scopes, n.Scope) {
			scopes = append(scopes, n.Scope)
		}
	}
	switch proven := nearness(r); {
	case proven == "" || scopes == nil:
		return proven
	case len(scopes) == 1:
		return proven + " " + scopes[0]
	default:
		return proven + " with each net on its own layer"
	}
}

// costOf returns what a router's claims about a net refer to. Release 1.0.0 saved no cost.
func costOf(n check.Net) float64 {
	if n.Cost == nil {
		return n.Length
	}
	return *n.Cost
}

// wiringFacts gives the length, and the cost where that is another figure. The quality goes with the last.
func wiringFacts(r *check.Report) (f facts) {
	length := Measure(r.Length, r.Unit)
	if r.Cost == nil || Measure(*r.Cost, r.Unit) == length && r.ViaCost == 0 {
		f.add("length", Join(", ", length, Quality(r)))
		return f
	}
	cost := Measure(*r.Cost, r.Unit)
	if r.Score() != *r.Cost {
		cost += " added"
	}
	if r.ViaCost > 0 {
		cost += " at " + Measure(r.ViaCost, r.Unit) + " a via"
	}
	f.add("length", length)
	f.add("cost", Join(", ", cost, Quality(r)))
	return f
}

func nearness(r *check.Report) string {
	var length, bound float64
	routed, optimal := 0, 0
	for _, n := range r.Nets {
		switch {
		case n.Route == nil:
			continue
		case n.Failure != "":
			return ""
		case n.Optimal:
			optimal++
			bound += costOf(n)
		case n.Factor > 0:
			bound += max(n.LowerBound, costOf(n)/n.Factor)
		default:
			bound += n.LowerBound
		}
		routed++
		length += costOf(n)
	}
	switch {
	case routed > 0 && optimal == routed:
		return "optimal"
	case bound <= 0:
		return ""
	case length <= bound*(1+1e-12):
		// The objective asked for more than length, and that part is not proven.
		return "shortest possible"
	}
	// Rounding up keeps the statement true.
	tenths := max(math.Ceil((length/bound-1)*1000-1e-9), 1)
	return "within " + Number(tenths/10) + "% of optimal"
}

func method(r *check.Report) string {
	var names []string
	var searched int64
	var factor float64
	guaranteed := true
	for _, n := range r.Nets {
		if n.Route == nil || n.Algorithm == "" {
			continue
		}
		if !slices.Contains(names, n.Algorithm) {
			names = append(names, n.Algorithm)
		}
		searched += n.Searched
		if !n.Optimal {
			factor, guaranteed = max(factor, n.Factor), guaranteed && n.Factor > 0
		}
	}
	text := strings.Join(names, ", ")
	if guaranteed && factor > 0 {
		text += ", guaranteed factor " + Number(math.Ceil(factor*1e4-1e-6)/1e4)
	}
	if searched > 0 {
		text += ", " + Count(int(searched), "node") + " searched"
	}
	return text
}

// routeNotes gives each distinct note once, with the nets that it is about.
func routeNotes(r *check.Report) []string {
	var notes []string
	nets := map[string][]string{}
	for _, n := range r.Nets {
		if n.Route != nil && n.Note != "" {
			if nets[n.Note] == nil {
				notes = append(notes, n.Note)
			}
			nets[n.Note] = append(nets[n.Note], n.Name)
		}
	}
	if len(r.Nets) > 1 {
		for i, note := range notes {
			notes[i] = Join(": ", List(nets[note], 3), note)
		}
	}
	return notes
}

func bestKnown(r *check.Report) string {
	b := r.BestKnown
	if b == nil {
		return ""
	}
	text := Measure(b.Length, r.Unit)
	if b.Proven {
		text += " (the proven optimum)"
	}
	switch {
	case b.GapPercent == nil:
		return text
	case *b.GapPercent < 0 && b.Proven:
		return text + ", gap " + Percent(*b.GapPercent) + ": BELOW a proven optimum, so one of the two is wrong"
	}
	return text + ", gap " + Percent(*b.GapPercent)
}
