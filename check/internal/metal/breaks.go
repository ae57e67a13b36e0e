package metal

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// gap is the space between two places of a net.
type gap struct {
	a, b place
	// cost is the distance. A step to the next layer counts as a wire's width, so
	// that a cut wire is preferred to a crossing far above it.
	cost int64
}

func (g gap) place() finding.Place {
	p := finding.Place{Box: geom.Between(g.a.box, g.b.box)}
	if g.a.layer == g.b.layer {
		p.Layer = g.a.layer
	}
	return p
}

// placeIndex finds the nearest of some places.
type placeIndex struct {
	*checker
	places []place
	index  *geom.Index
}

func (c *checker) indexPlaces(places []place) placeIndex {
	boxes := make([]layout.Rect, len(places))
	for i, p := range places {
		boxes[i] = p.box
	}
	return placeIndex{c, places, geom.NewIndex(boxes)}
}

// nearest returns the cheapest gap from one of the places to one of those.
func (x placeIndex) nearest(those []place) gap {
	best := gap{cost: rects.Everywhere.Max.X}
	for _, t := range those {
		window := t.box.Grow(best.cost)
		x.index.Search(&window, func(i int32) bool {
			s := x.places[i]
			dx, dy := rects.Apart(s.box, t.box)
			cost := max(dx, dy, 0)
			if s.layer != layout.NoLayer && t.layer != layout.NoLayer {
				cost += geom.Abs(int64(s.layer-t.layer)) * x.rules[t.layer].Width / 2
			}
			if cost < best.cost {
				best, window = gap{s, t, cost}, t.box.Grow(cost)
			}
			return best.cost > 0
		})
	}
	return best
}

// breaksThrough returns the gaps on the cheapest way from the main piece to the
// places that are cut off, along any loose pieces. It is Dijkstra's algorithm
// among the loose pieces that are nearest to both, of which it takes only some.
func (c *checker) breaksThrough(main placeIndex, direct gap, cutOff []place, loose [][]place) []gap {
	const most = 32
	type piece struct {
		places []place
		// way leads here from the main piece, at a cost, and onward to what is cut off.
		way    []gap
		cost   int64
		onward gap
	}
	best, least := []gap{direct}, direct.cost
	if len(loose) == 0 {
		return best
	}
	goal := c.indexPlaces(cutOff)
	var pieces []piece
	for _, places := range loose {
		if to, onward := main.nearest(places), goal.nearest(places); to.cost < least && onward.cost < least {
			pieces = append(pieces, piece{places, []gap{to}, to.cost, onward})
		}
	}
	slices.SortStableFunc(pieces, func(p, q piece) int { return cmp.Compare(p.cost+p.onward.cost, q.cost+q.onward.cost) })
	for pieces = pieces[:min(len(pieces), most)]; len(pieces) > 0; pieces = pieces[1:] {
		slices.SortStableFunc(pieces, func(p, q piece) int { return cmp.Compare(p.cost, q.cost) })
		p := pieces[0]
		if p.cost+p.onward.cost < least {
			best, least = append(slices.Clip(p.way), p.onward), p.cost+p.onward.cost
		}
		from := c.indexPlaces(p.places)
		for i := range pieces[1:] {
			q := &pieces[i+1]
			if step := from.nearest(q.places); p.cost+step.cost < q.cost {
				q.way, q.cost = append(slices.Clip(p.way), step), p.cost+step.cost
			}
		}
	}
	return best
}
