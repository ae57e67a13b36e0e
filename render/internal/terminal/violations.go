package terminal

import (
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/render/internal/review"
)

// violations prints, for each rule, its causes and then the first of its
// violations. One example stands for a systematic cause.
func (p printer) violations(r *check.Report) {
	tallies := review.Tallies(r)
	for _, t := range tallies {
		p.line("")
		p.line(review.Join(" - ", t.Rule+": "+t.Standing.Count(len(t.Members)), review.Meaning(t.Rule)))
		causes := t.Causes(r)
		p.causes(causes)
		var examples, others []int
		own := 0
		for _, c := range causes {
			members := slices.DeleteFunc(c.Members, func(i int) bool { return review.Repeats(r.Violations[i]) })
			if own += len(members); c.Systematic() && len(members) > 0 {
				examples = append(examples, members[0])
			} else {
				others = append(others, members...)
			}
		}
		slices.Sort(others)
		shown := leastPerRule
		if t.Standing == review.Failing {
			shown = max(shown, violationBudget/len(tallies))
		}
		examples = append(examples, others...)
		examples = examples[:min(shown, len(examples))]
		for _, i := range examples {
			v := r.Violations[i]
			p.line(fmt.Sprintf("%5d  %s", i+1, v.Message))
			p.line("       " + review.Join("  ", review.Place(r, v), v.Source, "id "+v.ID))
			if len(causes) == len(t.Members) && v.Statement != "" && v.Statement != v.Message {
				p.line("       by " + v.Statement)
			}
			if remark := review.Remark(v); remark != "" {
				p.line("       " + remark)
			}
		}
		if rest := own - len(examples); rest > 0 {
			p.line(fmt.Sprintf("       ... and %d more (--violations FILE lists all)", rest))
		}
		if repeats := len(t.Members) - own; repeats > 0 {
			p.line("       keepout found " + review.Count(repeats, "marker") + " too, listed as its own")
		}
	}
}

// causes prints the causes of one rule, unless each is one violation or they say nothing.
func (p printer) causes(causes []review.Cause) {
	if len(causes[0].Members) == 1 || len(causes) == 1 && causes[0].Statement+causes[0].Part() == "" {
		return
	}
	for _, c := range causes[:min(len(causes), listedCauses)] {
		detail := c.Detail()
		if detail == "" {
			detail = "on no one layer"
		}
		p.line(fmt.Sprintf("  - %d %s", len(c.Members), detail))
	}
	if rest := len(causes) - listedCauses; rest > 0 {
		p.line("  - and " + review.Count(rest, "more cause"))
	}
}
