package octilinear

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/terrain"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// addCutLines joins the nodes so far, the sites, by every shortest path of up
// to reach ticks that keeps out of all obstacles. For n sites it adds
// O(n log n) nodes and edges, with as many ray queries.
//
// The sites must include the convex corners that such paths touch. A shortest
// path then splits into hops between sites that span a free parallelogram,
// whose sides have two neighbouring directions. A line in one of these
// directions is laid through the median site, each site is projected on it in
// the other direction, and both halves are treated alike. So some line meets
// the parallelogram of each hop while both its sites are still together.
func (w *planeGraph) addCutLines(reach int64) {
	sites := int32(len(w.points))
	slants := []layout.Point{{X: 1}}
	if w.diagonals {
		slants = []layout.Point{{X: 1, Y: 1}, {X: 1, Y: -1}}
	}
	for _, slant := range slants {
		views := make([]view, 0, sites)
		for v := range sites {
			ray := terrain.Ray{From: w.points[v], Step: slant, Steps: reach}
			back := terrain.Ray{From: ray.From, Step: layout.Point{}.Sub(slant), Steps: reach}
			views = append(views, view{node: v, forth: w.solid.Reach(ray), back: w.solid.Reach(back)})
		}
		(&cutter{planeGraph: w, slant: slant, along: layout.Pt(0, 1), reach: reach}).run(views)
		if w.diagonals {
			(&cutter{planeGraph: w, slant: slant, along: layout.Pt(1, 0), reach: reach}).run(views)
		}
	}
}

// view is how many steps a site sees with and against the slant.
type view struct {
	node        int32
	forth, back int64
	// level is the number of slanted steps from the origin's cut line to the site's.
	level int64
}

// cutter lays the cut lines of one direction, with projections by one slant.
type cutter struct {
	*planeGraph
	along, slant layout.Point
	reach        int64
	feet         []foot
}

// foot is the projection of a site on a cut line.
type foot struct {
	// place counts along the line, and steps from the site to the line.
	place, steps int64
	site         int32
}

func (c *cutter) run(views []view) {
	for i, v := range views {
		if p := c.points[v.node]; c.along.X == 0 {
			views[i].level = p.X * c.slant.X
		} else {
			views[i].level = p.Y * c.slant.Y
		}
	}
	slices.SortFunc(views, func(a, b view) int { return cmp.Or(cmp.Compare(a.level, b.level), cmp.Compare(a.node, b.node)) })
	c.split(views)
}

func (c *cutter) split(views []view) {
	if len(views) < 2 {
		return
	}
	level := views[len(views)/2].level
	c.feet = c.feet[:0]
	below, above := 0, len(views)
	for _, v := range views {
		steps := level - v.level
		if steps > 0 {
			below++
		} else if steps < 0 {
			above--
		}
		if -v.back <= steps && steps <= v.forth {
			f := foot{steps: steps, site: v.node}
			f.place = c.at(f).X*c.along.X + c.at(f).Y*c.along.Y
			c.feet = append(c.feet, f)
		}
	}
	slices.SortFunc(c.feet, func(a, b foot) int {
		if a.place != b.place {
			return cmp.Compare(a.place, b.place)
		}
		return cmp.Or(cmp.Compare(geom.Abs(a.steps), geom.Abs(b.steps)), cmp.Compare(a.site, b.site))
	})
	c.joinVisible(c.feet)
	c.split(views[:below])
	c.split(views[above:])
}

func (c *cutter) at(f foot) layout.Point {
	return terrain.Ray{From: c.points[f.site], Step: c.slant}.At(f.steps)
}

// joinVisible joins each run of feet that see each other along the line.
func (c *cutter) joinVisible(feet []foot) {
	for len(feet) > 1 {
		near := 1
		for near < len(feet) && feet[near].place-feet[near-1].place <= c.reach {
			near++
		}
		for run := feet[:near]; useful(run); {
			first := run[0]
			end := first.place + c.solid.Reach(terrain.Ray{From: c.at(first), Step: c.along, Steps: run[len(run)-1].place - first.place})
			seen := 1
			for seen < len(run) && run[seen].place <= end {
				seen++
			}
			if useful(run[:seen]) {
				c.lay(run[:seen])
			}
			run = run[seen:]
		}
		feet = feet[near:]
	}
}

// useful reports whether the line separates two of the sites. If it does not, a later line will.
func useful(feet []foot) bool {
	return len(feet) > 1 && slices.ContainsFunc(feet, func(f foot) bool {
		return f.steps == 0 || (f.steps > 0) != (feet[0].steps > 0)
	})
}

func (c *cutter) lay(feet []foot) {
	var last int32
	for i, f := range feet {
		if i == 0 || f.place != feet[i-1].place {
			here := f.site
			if f.steps != 0 {
				here = c.private(c.at(f))
			}
			if i > 0 {
				c.add(last, here, safe)
			}
			last = here
		}
		if f.site != last {
			c.add(f.site, last, safe)
		}
	}
}
