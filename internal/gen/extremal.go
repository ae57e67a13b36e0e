package gen

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/keepout-eda/keepout/layout"
)

// HullShape names a number of sides for [Extremal].
type HullShape string

// The hull shapes.
const (
	// HullBox is a rectangle.
	HullBox HullShape = "box"
	// HullL has 6 sides: one corner of the box is cut out.
	HullL HullShape = "L"
	// HullCross has 12 sides: all four corners are cut out.
	HullCross HullShape = "cross"
	// HullStairs has 28 sides: each corner is a staircase of three steps.
	HullStairs HullShape = "stairs"
)

var hullSides = map[HullShape]int{HullBox: 4, HullL: 6, HullCross: 12, HullStairs: 28}

// maxExtremalPins is the most pins that [Extremal] places.
const maxExtremalPins = 10_000_000

// ExtremalOptions describes a net for [Extremal].
type ExtremalOptions struct {
	Seed uint64
	// Pins is the number of pins. The default is 100, or more if the hull needs them.
	Pins int
	// Shape or Sides, an even number from 4, picks the hull. The default is a box.
	Shape HullShape
	Sides int
	// Size is the width of the hull. The default is 10,000, or 100 for each pin
	// if that is more.
	Size int64
	// Height is the height of the hull. The default is Size.
	Height int64
	// Even spaces the pins evenly along the boundary, and not at random.
	Even bool
}

// Extremal returns one net whose pins are distinct and all on the boundary of
// their rectilinear convex hull. The hull has exactly the sides asked for, so
// each of its convex corners gets a pin. The same options give the same design.
func Extremal(o ExtremalOptions) (*layout.Design, error) {
	if err := o.complete(); err != nil {
		return nil, err
	}
	rng := rand.New(rand.NewPCG(o.Seed, 0))
	hull := steppedBox(rng, o.Sides, o.Size, o.Height)
	places := o.places(rng)

	d := &layout.Design{Name: fmt.Sprintf("extremal-%d-%d", o.Sides, o.Pins)}
	net := d.Nets.Add(layout.Net{Name: "net"})
	add := func(p layout.Point) { d.Pins.Add(layout.Pin{Net: net, At: p}) }
	var passed int64 // boundary points before this side, convex corners aside
	for i := range hull {
		side := hull.Edge(i)
		length := side.A.Manhattan(side.B)
		way, before := side.B.Sub(side.A), side.A.Sub(hull[(i+len(hull)-1)%len(hull)])
		step := layout.Pt(way.X/length, way.Y/length)
		var skip int64
		if before.X*step.Y > before.Y*step.X {
			add(side.A)
			skip = 1
		}
		for ; len(places) > 0 && places[0] < passed+length-skip; places = places[1:] {
			along := places[0] - passed + skip
			add(side.A.Add(layout.Pt(step.X*along, step.Y*along)))
		}
		passed += length - skip
	}
	return d, nil
}

// convexCorners returns the number of convex corners of the hull.
func (o *ExtremalOptions) convexCorners() int { return o.Sides/2 + 2 }

// complete fills in the defaults, and checks that the net can be made.
func (o *ExtremalOptions) complete() error {
	sides, known := hullSides[cmp.Or(o.Shape, HullBox)]
	if !known {
		return fmt.Errorf("shape is %q, want box, L, cross or stairs", o.Shape)
	}
	if o.Shape != "" && o.Sides != 0 && o.Sides != sides {
		return fmt.Errorf("shape %s has %d sides, not %d: give the shape or the sides", o.Shape, sides, o.Sides)
	}
	o.Sides = cmp.Or(o.Sides, sides)
	if o.Sides < 4 || o.Sides%2 != 0 || o.Sides > maxExtremalPins {
		return fmt.Errorf("sides is %d, want an even number from 4 to %d", o.Sides, maxExtremalPins)
	}
	o.Pins = cmp.Or(o.Pins, max(100, o.convexCorners()))
	if o.Pins < o.convexCorners() || o.Pins > maxExtremalPins {
		return fmt.Errorf("pins is %d, want %d to %d for a hull of %d sides", o.Pins, o.convexCorners(), maxExtremalPins, o.Sides)
	}
	o.Size = cmp.Or(o.Size, max(10_000, 100*int64(o.Pins)))
	o.Height = cmp.Or(o.Height, o.Size)
	least := 2*int64(cornerSteps(o.Sides, 0)) + 1
	if min(o.Size, o.Height) < least || max(o.Size, o.Height) > layout.MaxCoordinate {
		return fmt.Errorf("size is %d by %d, want %d to %d each way for a hull of %d sides",
			o.Size, o.Height, least, int64(layout.MaxCoordinate), o.Sides)
	}
	if room := 2 * (o.Size + o.Height); int64(o.Pins) > room {
		return fmt.Errorf("a hull of size %d by %d has room for %d pins, not %d", o.Size, o.Height, room, o.Pins)
	}
	return nil
}

// places returns, in order, the places of the pins that are not on convex
// corners. They count the boundary's other points.
func (o *ExtremalOptions) places(rng *rand.Rand) []int64 {
	n, room := int64(o.Pins-o.convexCorners()), 2*(o.Size+o.Height)-int64(o.convexCorners())
	if !o.Even {
		return distinctBelow(rng, int(n), room)
	}
	places := make([]int64, n)
	for i := range n {
		places[i] = room/n/2 + room/n*i + room%n*i/n
	}
	return places
}

// cornerSteps returns the number of steps in one of the four corners of a hull.
func cornerSteps(sides, corner int) int { return ((sides-4)/2 + 3 - corner) / 4 }

// steppedBox returns, counter-clockwise, a box with random steps cut out of its
// corners. No staircase reaches the middle of a side.
func steppedBox(rng *rand.Rand, sides int, width, height int64) layout.Polygon {
	var hull layout.Polygon
	for corner := range 4 { // from the upper right
		steps := cornerSteps(sides, corner)
		xs, ys := distinctBelow(rng, steps, (width-1)/2), distinctBelow(rng, steps, (height-1)/2)
		// The staircase of the lower left corner, from the left side to the bottom.
		staircase := make([]layout.Point, 0, 2*steps+1)
		var x int64
		for i := range steps {
			y := ys[steps-1-i] + 1
			staircase = append(staircase, layout.Pt(x, y), layout.Pt(xs[i]+1, y))
			x = xs[i] + 1
		}
		staircase = append(staircase, layout.Pt(x, 0))
		for i := range staircase {
			if corner == 0 || corner == 3 {
				staircase[i].X = width - staircase[i].X
			}
			if corner < 2 {
				staircase[i].Y = height - staircase[i].Y
			}
		}
		if corner%2 == 1 {
			slices.Reverse(staircase)
		}
		hull = append(hull, staircase...)
	}
	return hull
}

// distinctBelow returns n different random numbers from 0 to limit-1, in order.
func distinctBelow(rng *rand.Rand, n int, limit int64) []int64 {
	numbers := make([]int64, 0, n)
	taken := make(map[int64]bool, n)
	for top := limit - int64(n); top < limit; top++ { // Floyd's sampling
		v := rng.Int64N(top + 1)
		if taken[v] {
			v = top
		}
		taken[v] = true
		numbers = append(numbers, v)
	}
	slices.Sort(numbers)
	return numbers
}
