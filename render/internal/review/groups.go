package review

import (
	"math"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/check"
)

// Group is violations of one rule and standing that a report lists as one.
type Group struct {
	// Members are indices into the report's Violations, ascending.
	Members []int
	// Box surrounds them.
	Box [4]float64
}

// Groups puts every violation of r in exactly one group. A systematic cause is
// one group, as far as half of the rows go. Each other violation has its own if
// there are rows enough. Otherwise the rules share the rows, and one that has
// too many is grouped by nets and place or, failing that, by place alone.
// Groups are in the order of their first members.
func Groups(r *check.Report, rows int) (groups []Group) {
	var tallies []Tally
	for _, t := range Tallies(r) {
		var rest []int
		for _, c := range t.Causes(r) {
			if c.Systematic() && len(groups) < rows/2 {
				groups = append(groups, groupBy(r, c.Members, func(int) groupKey { return groupKey{} })...)
			} else {
				rest = append(rest, c.Members...)
			}
		}
		if t.Members = slices.Sorted(slices.Values(rest)); len(rest) > 0 {
			tallies = append(tallies, t)
		}
	}
	// What a small rule leaves of its share goes to the larger ones.
	slices.SortStableFunc(tallies, func(a, b Tally) int { return len(a.Members) - len(b.Members) })
	for i, t := range tallies {
		groups = append(groups, groupWithin(r, t.Members, max((rows-len(groups))/(len(tallies)-i), 1))...)
	}
	slices.SortFunc(groups, func(a, b Group) int { return a.Members[0] - b.Members[0] })
	return groups
}

func groupWithin(r *check.Report, members []int, rows int) []Group {
	if len(members) <= rows {
		return groupBy(r, members, func(i int) groupKey { return groupKey{x: i} })
	}
	all := groupBy(r, members, func(int) groupKey { return groupKey{} })
	// Different nets are worth many rows. The same fault in many places is not.
	places := min(rows, 30)
	for _, way := range []struct {
		byNets bool
		tiles  float64
		rows   int
	}{{true, 8, places}, {true, 3, rows}, {true, 1, rows}, {false, 4, rows}, {false, 2, rows}} {
		groups := groupBy(r, members, func(i int) groupKey {
			v, box := r.Violations[i], all[0].Box
			tile := func(axis int) int {
				center, size := (v.BBox[axis]+v.BBox[axis+2])/2, max(box[axis+2]-box[axis], math.SmallestNonzeroFloat64)
				return int(min((center-box[axis])/size*way.tiles, way.tiles-1))
			}
			if way.byNets {
				return groupKey{strings.Join(v.Nets, "\x00"), tile(0), tile(1)}
			}
			return groupKey{"", tile(0), tile(1)}
		})
		if len(groups) <= way.rows {
			return groups
		}
	}
	return all
}

type groupKey struct {
	nets string
	x, y int
}

func groupBy(r *check.Report, members []int, keyOf func(i int) groupKey) (groups []Group) {
	index := map[groupKey]int{}
	for _, i := range members {
		key, b := keyOf(i), r.Violations[i].BBox
		if _, ok := index[key]; !ok {
			index[key], groups = len(groups), append(groups, Group{Box: b})
		}
		g := &groups[index[key]]
		g.Members = append(g.Members, i)
		g.Box = [4]float64{min(g.Box[0], b[0]), min(g.Box[1], b[1]), max(g.Box[2], b[2]), max(g.Box[3], b[3])}
	}
	return groups
}

// Nets lists the distinct nets of the members of g.
func (g Group) Nets(r *check.Report) (nets []string) {
	seen := map[string]bool{}
	for _, i := range g.Members {
		for _, net := range r.Violations[i].Nets {
			if !seen[net] {
				seen[net], nets = true, append(nets, net)
			}
		}
	}
	return nets
}
