package review

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/check"
)

// Cause is the violations of one standing that agree in rule, statement, layer, and via or macro.
type Cause struct {
	CauseKey
	// Members are indices into the report's Violations, ascending.
	Members []int
}

// CauseKey is what the violations of a [Cause] share.
type CauseKey struct {
	Standing                           Standing
	Rule, Statement, Layer, Via, Macro string
}

// KeyOf returns the key of the cause of v.
func KeyOf(v check.Violation) CauseKey {
	return CauseKey{StandingOf(v), v.Rule, v.Statement, v.Layer, v.Via, v.Macro}
}

// Causes puts each violation of r in one cause. They are in the order of
// [Tallies], and within a tally the largest comes first.
func Causes(r *check.Report) (causes []Cause) {
	for _, t := range Tallies(r) {
		causes = append(causes, t.Causes(r)...)
	}
	return causes
}

// Causes splits the tally by cause, the largest first.
func (t Tally) Causes(r *check.Report) (causes []Cause) {
	index := map[CauseKey]int{}
	for _, i := range t.Members {
		key := KeyOf(r.Violations[i])
		if _, ok := index[key]; !ok {
			index[key], causes = len(causes), append(causes, Cause{CauseKey: key})
		}
		causes[index[key]].Members = append(causes[index[key]].Members, i)
	}
	slices.SortStableFunc(causes, func(a, b Cause) int { return cmp.Compare(len(b.Members), len(a.Members)) })
	return causes
}

// Systematic reports whether one example can stand for all of c: it is large,
// and a statement or a library part explains it. Shorts and opens of many nets are each a fault of their own.
func (c Cause) Systematic() bool {
	const many = 20
	return len(c.Members) > many && c.Statement+c.Via+c.Macro != ""
}

// Part names the via or the macro, as in "via M2_M1".
func (k CauseKey) Part() string {
	switch {
	case k.Via != "":
		return "via " + k.Via
	case k.Macro != "":
		return "macro " + k.Macro
	}
	return ""
}

// Detail says what sets the cause apart from others of its rule, as in
// "on via1, at via M2_M1, by SPACING 0.9 (tech.lef:41)". It may be empty.
func (k CauseKey) Detail() string {
	return Join(", ", prefixed("on ", k.Layer), prefixed("at ", k.Part()), prefixed("by ", k.Statement))
}

func prefixed(prefix, text string) string {
	if text == "" {
		return ""
	}
	return prefix + text
}

// String sums up the cause, as in "cut-spacing: 979 errors on via1, at via M2_M1".
func (c Cause) String() string {
	return Join(" ", fmt.Sprintf("%s: %s", c.Rule, c.Standing.Count(len(c.Members))), c.Detail())
}

// SharedCauses is [Causes], or none if no two violations share a cause.
func SharedCauses(r *check.Report) []Cause {
	if causes := Causes(r); len(causes) < len(r.Violations) {
		return causes
	}
	return nil
}

// CauseListing has a row for each cause.
func CauseListing() Listing {
	return Listing{"Causes", "cause", func(r *check.Report) Table {
		return rowsOf([]string{"count", "rule", "level", "layer", "via or macro", "statement", "first"}, Causes(r), func(c Cause) []Cell {
			return []Cell{Int(len(c.Members)), Text(c.Rule), Text(c.Standing.String()), Text(c.Layer), Text(c.Part()), Text(c.Statement), Int(c.Members[0] + 1)}
		})
	}}
}
