package gen

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/layout"
)

// ObstacleOptions says what Obstacles makes.
type ObstacleOptions struct {
	Seed uint64
	// Count is the number of obstacles. The default is 1.
	Count int
	// Vertices is the even number of corners of each. The default is 20, and
	// 4 for rectangles.
	Vertices int
	// Class is "rectangle", "L", "T", "staircase", "partial-staircase" or
	// "general". By default each obstacle draws one that has that many corners.
	Class string
	// Width and Height are the size of each obstacle's box. Neither may be less
	// than Vertices, and the default is 100 times that.
	Width, Height int64
}

// obstacleClass is a class of rectilinearly convex polygons.
type obstacleClass struct {
	name        string
	minVertices int
	// profile draws the number of horizontal edges that face down, and the
	// places among their kind of the lowest and the highest edge, from 1. There
	// are n horizontal edges in all.
	profile func(pick func(low, high int) int, n int) (below, lowest, highest int)
}

var obstacleClasses = []obstacleClass{
	{"rectangle", 4, func(func(int, int) int, int) (int, int, int) { return 1, 1, 1 }},
	{"L", 6, func(func(int, int) int, int) (int, int, int) { return 1, 1, 1 }},
	{"T", 8, func(pick func(int, int) int, n int) (int, int, int) { return n - 1, pick(2, n-2), 1 }},
	{"staircase", 8, func(pick func(int, int) int, n int) (int, int, int) {
		below := pick(2, n-2)
		return below, 1, n - below
	}},
	{"partial-staircase", 10, func(pick func(int, int) int, n int) (int, int, int) {
		below := pick(3, n-2)
		return below, pick(2, below-1), n - below
	}},
	{"general", 12, func(pick func(int, int) int, n int) (int, int, int) {
		below := pick(3, n-3)
		return below, pick(2, below-1), pick(2, n-below-1)
	}},
}

const maxObstacleVertices = 50_000_000

// Obstacles returns a design of random rectilinearly convex obstacles, side by
// side in rows. It follows Algorithm 5 of Volz, Brazil, Ras and Thomas,
// "Computing skeletons for rectilinearly-convex obstacles in the rectilinear
// plane", on whole coordinates. The same options give the same design.
func Obstacles(o ObstacleOptions) (*layout.Design, error) {
	if strings.EqualFold(o.Class, "rectangle") {
		o.Vertices = cmp.Or(o.Vertices, 4)
	}
	o.Count, o.Vertices = cmp.Or(o.Count, 1), cmp.Or(o.Vertices, 20)
	o.Width, o.Height = cmp.Or(o.Width, 100*int64(o.Vertices)), cmp.Or(o.Height, 100*int64(o.Vertices))
	classes, err := o.classes()
	if err != nil {
		return nil, err
	}
	columns := int64(math.Ceil(math.Sqrt(float64(o.Count))))
	if err := o.checkSize(columns); err != nil {
		return nil, err
	}
	d := &layout.Design{Name: "obstacles"}
	rng := rand.New(rand.NewPCG(o.Seed, 5))
	for i := range int64(o.Count) {
		ring := o.ring(rng, classes[rng.IntN(len(classes))])
		place := layout.Transform{Shift: layout.Pt(i%columns*(o.Width+o.Width/4), i/columns*(o.Height+o.Height/4))}
		shape := layout.Shape{Polygon: ring}
		if len(ring) == 4 {
			shape = layout.Shape{Rect: ring.Bounds()}
		}
		d.Obstacles.Add(layout.Obstacle{Name: fmt.Sprintf("o%d", i+1), Shape: place.Shape(shape)})
	}
	return d, nil
}

// classes returns the classes to draw from.
func (o ObstacleOptions) classes() ([]obstacleClass, error) {
	if o.Vertices < 4 || o.Vertices%2 != 0 {
		return nil, fmt.Errorf("found %d vertices, want an even number from 4", o.Vertices)
	}
	var fit []obstacleClass
	var names []string
	for _, c := range obstacleClasses {
		names = append(names, c.name)
		switch {
		case o.Class != "" && !strings.EqualFold(o.Class, c.name):
		case o.Vertices >= c.minVertices && (c.minVertices > 4 || o.Vertices == 4):
			fit = append(fit, c)
		case o.Class == "":
		case c.minVertices == 4:
			return nil, fmt.Errorf("found %d vertices, want 4 for a rectangle", o.Vertices)
		default:
			return nil, fmt.Errorf("found %d vertices, want at least %d for class %s", o.Vertices, c.minVertices, c.name)
		}
	}
	if fit == nil {
		return nil, fmt.Errorf("found class %q, want one of %s", o.Class, strings.Join(names, ", "))
	}
	return fit, nil
}

func (o ObstacleOptions) checkSize(columns int64) error {
	if o.Count < 1 || o.Count > maxObstacleVertices/o.Vertices {
		return fmt.Errorf("found %d obstacles of %d vertices, want at least one, and at most %d vertices in all",
			o.Count, o.Vertices, maxObstacleVertices)
	}
	if limit := layout.MaxCoordinate / 2 / columns; min(o.Width, o.Height) < int64(o.Vertices) || max(o.Width, o.Height) > limit {
		return fmt.Errorf("found a box of %d by %d, want sides from %d to %d", o.Width, o.Height, o.Vertices, limit)
	}
	return nil
}

// ring draws one obstacle, with its box at the origin.
func (o ObstacleOptions) ring(rng *rand.Rand, class obstacleClass) layout.Polygon {
	n := o.Vertices / 2
	below, lowest, highest := class.profile(func(low, high int) int { return low + rng.IntN(high-low+1) }, n)
	onLeft := lowest + highest - 1
	for {
		floor := chain{xs: partition(rng, o.Width, below)}
		upper := chain{xs: partition(rng, o.Width, n-below)}
		left, right := partition(rng, o.Height, onLeft), partition(rng, o.Height, n-onLeft)
		rising := below - lowest + 1
		floor.ys = slices.Concat(reversed(left[1:lowest]), right[:rising])
		upper.ys = slices.Concat(left[lowest:onLeft], reversed(right[rising:]))
		if upper.lift(rng, highest-1, floor) && floor.sink(rng, lowest-1, upper) {
			return append(floor.points(), reversed(upper.points())...)
		}
	}
}

// chain is the top or the bottom of an obstacle. Its edge i runs from xs[i]
// to xs[i+1] at height ys[i].
type chain struct{ xs, ys []int64 }

// lift draws again each of the first edges that is not above floor, between
// floor and the next edge. These edges rise up to the edge peak. It reports
// false if the grid has no room for them.
func (r chain) lift(rng *rand.Rand, peak int, floor chain) bool {
	least := make([]int64, peak)
	under := 0
	for i := range least {
		least[i] = floor.ys[under] + 1
		for under+1 < len(floor.ys) && floor.xs[under+1] <= r.xs[i+1] {
			under++
			least[i] = max(least[i], floor.ys[under]+1)
		}
		if i > 0 {
			least[i] = max(least[i], least[i-1]+1)
		}
	}
	for i := peak - 1; i >= 0; i-- {
		if least[i] >= r.ys[i+1] {
			return false
		}
		if r.ys[i] < least[i] {
			r.ys[i] = least[i] + rng.Int64N(r.ys[i+1]-least[i])
		}
	}
	return true
}

// sink is lift upside down.
func (r chain) sink(rng *rand.Rand, lowEdge int, upper chain) bool {
	flip := func() {
		for _, ys := range [...][]int64{r.ys, upper.ys} {
			for i := range ys {
				ys[i] = -ys[i]
			}
		}
	}
	flip()
	defer flip()
	return r.lift(rng, lowEdge, upper)
}

func (r chain) points() (points layout.Polygon) {
	for i, y := range r.ys {
		points = append(points, layout.Pt(r.xs[i], y), layout.Pt(r.xs[i+1], y))
	}
	return points
}

// partition cuts 0..length into parts at random, and returns their ends in order.
func partition(rng *rand.Rand, length int64, parts int) []int64 {
	ends := []int64{0, length}
	for len(ends) <= parts {
		for len(ends) <= parts {
			ends = append(ends, rng.Int64N(length))
		}
		slices.Sort(ends)
		ends = slices.Compact(ends)
	}
	return ends
}

func reversed[S ~[]T, T any](items S) S {
	items = slices.Clone(items)
	slices.Reverse(items)
	return items
}
