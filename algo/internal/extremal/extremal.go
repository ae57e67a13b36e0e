package extremal

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Name is the method's name in results and on the command line.
const Name = "k-extremal"

// OffHullError says that a pin is inside the rectilinear convex hull of the
// pins: each of its four open quadrants holds another pin.
type OffHullError struct {
	// Pin is the lowest index of such a pin.
	Pin int
}

func (e *OffHullError) Error() string {
	return fmt.Sprintf("pin %d is not on the boundary of the pins' rectilinear convex hull", e.Pin+1)
}

// ErrTooLarge says that a hull has so many sides that the tables of the exact
// method would take more than about a gigabyte.
var ErrTooLarge = errors.New("the pins' hull has too many sides for the k-extremal method; use another algorithm")

// Solve returns a shortest rectilinear tree that joins the pins, which may be
// in any order and may repeat. It knows no obstacles. The tree depends only on
// the set of pins.
//
// For n pins on a hull of k sides it takes O(kn + k⁵) time and O(n + k⁴) space.
//
// The error is an [*OffHullError], [ErrTooLarge] or that of the context.
func Solve(ctx context.Context, pins []layout.Point) (plane.Route, error) {
	return solve(ctx, pins, (*ring).blueLines)
}

// solve is [Solve] on the grid lines that the caller picks for each piece.
func solve(ctx context.Context, pins []layout.Point, lines func(*ring) (xs, ys []int64)) (plane.Route, error) {
	if err := ctx.Err(); err != nil {
		return plane.Route{}, err
	}
	sorted := sortedSet(pins)
	if inner := innerPins(sorted); len(inner) > 0 {
		return plane.Route{}, &OffHullError{Pin: slices.IndexFunc(pins, func(p layout.Point) bool {
			_, found := slices.BinarySearchFunc(inner, p, geom.ComparePoints)
			return found
		})}
	}
	var tree drawing
	for _, piece := range solidPieces(sorted, &tree) {
		r := newRing(piece)
		xs, ys := lines(r)
		if len(xs)*len(ys) > maxNodes {
			return plane.Route{}, ErrTooLarge
		}
		if err := joinPins(ctx, newBlueGrid(r, xs, ys), &tree); err != nil {
			return plane.Route{}, err
		}
	}
	segments := plane.Merge(tree)
	return plane.Route{Segments: segments, Algorithm: Name, LowerBound: float64(plane.Length(segments)), Optimal: true}, nil
}

// The work of the interval program grows about as the cube of a grid's items.
// It pays up to the work for cheapItems items, plus workPerPin for each pin,
// and never for a grid of more than mostItems.
const (
	cheapItems = 240
	mostItems  = 400
	workPerPin = 2000
)

// Pays reports whether the pins are all on their hull, and the hull has so few
// sides that [Solve] is quick enough to be the default. It takes O(n log n) time.
func Pays(pins []layout.Point) bool {
	if len(pins) <= 4 {
		return true // An inner pin needs another in each quadrant.
	}
	sorted := sortedSet(pins)
	if len(innerPins(sorted)) > 0 {
		return false
	}
	if len(sorted) <= cheapItems {
		return true
	}
	budget := cheapItems*cheapItems*cheapItems + workPerPin*int64(len(sorted))
	for _, piece := range solidPieces(sorted, new(drawing)) {
		r := newRing(piece)
		xs, ys := r.blueLines()
		if len(xs)*len(ys) > maxNodes {
			return false
		}
		items := int64(len(newBlueGrid(r, xs, ys).items))
		if budget -= items * items * items; budget < 0 || items > mostItems {
			return false
		}
	}
	return true
}
