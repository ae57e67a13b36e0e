package path

import (
	"context"
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// straightenSpan is how many segments are straightened at once. It bounds the
// work for each segment.
const straightenSpan = 128

// straighten takes the needless bends out of a shortest path: it finds the
// shortest one with the fewest bends on the lines through its points.
func (r *Router) straighten(ctx context.Context, walk Walk) ([]layout.Point, error) {
	var guides []layout.Point
	for _, step := range walk {
		guides = append(guides, step.At)
	}
	if !slices.ContainsFunc(Segments(guides), func(s layout.Segment) bool { return !geom.Axial(s) }) {
		guides = walk.Points()
	}
	straight := walk[:1:1]
	for first := 0; first < len(guides)-1; first += straightenSpan {
		part := guides[first:min(first+straightenSpan+1, len(guides))]
		g := Graph{lines: newConnectionGraph(r.space, [2]*lineStore{noLines, noLines}, part)}
		piece, err := g.Walk(ctx, WalkQuery{From: part[0], To: part[len(part)-1], Below: Worst}, Options{})
		if err != nil {
			return nil, err
		}
		straight = append(straight, piece[1:]...)
	}
	return straight.Points(), nil
}
