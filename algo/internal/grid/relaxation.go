package grid

import (
	"context"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/skeleton"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Relaxation is a space without the obstacles that have not been in the way yet.
// No legal tree is shorter than the best one there.
type Relaxation struct {
	whole *geom.Space
	// taken holds the numbers of the blocks that count.
	taken  map[int32]bool
	shapes []layout.Shape
	// boxes bound the obstacles. One that is convex and has many blocks has a skeleton, and the others nil.
	boxes     []layout.Rect
	skeletons []*skeleton.Blocker
}

// skeletonBlocks is the fewest blocks, seams included, of an obstacle that gets a skeleton.
const skeletonBlocks = 15

// Relax starts with no obstacle.
func Relax(space *geom.Space) *Relaxation {
	return &Relaxation{whole: space, taken: map[int32]bool{}}
}

// Blocks returns how many blocks count.
func (r *Relaxation) Blocks() int { return len(r.shapes) }

// AddWithin adds the obstacles that touch a box.
func (r *Relaxation) AddWithin(ctx context.Context, box layout.Rect) {
	_, index := r.whole.Blocks()
	for i := range index.Touching(box) {
		r.add(ctx, i)
	}
}

// AddBlocking adds the obstacles that a wire runs through.
func (r *Relaxation) AddBlocking(ctx context.Context, wire layout.Segment) {
	blocks, index := r.whole.Blocks()
	for i := range index.Touching(wire.Bounds()) {
		b := blocks[i]
		common := b.Intersect(wire.Bounds())
		if common.Dx() > 0 && (b.Dy() == 0 || b.Min.Y < wire.A.Y && wire.A.Y < b.Max.Y) ||
			common.Dy() > 0 && (b.Dx() == 0 || b.Min.X < wire.A.X && wire.A.X < b.Max.X) {
			r.add(ctx, i)
		}
	}
}

// add takes a block, and all that closed seams join to it.
func (r *Relaxation) add(ctx context.Context, block int32) {
	if r.taken[block] {
		return
	}
	blocks, index := r.whole.Blocks()
	first := len(r.shapes)
	r.taken[block] = true
	for queue := []int32{block}; len(queue) > 0; queue = queue[1:] {
		b := blocks[queue[0]]
		r.shapes = append(r.shapes, layout.Shape{Rect: solid(b)})
		for i := range index.Touching(b) {
			if common := b.Intersect(blocks[i]); !r.taken[i] && isSeam(b) != isSeam(blocks[i]) && common.Min != common.Max {
				r.taken[i], queue = true, append(queue, i)
			}
		}
	}
	box := r.shapes[first].Rect
	for _, s := range r.shapes[first:] {
		box = box.Union(s.Rect)
	}
	r.boxes, r.skeletons = append(r.boxes, box), append(r.skeletons, skeletonOf(ctx, r.shapes[first:]))
}

func isSeam(block layout.Rect) bool { return block.Dx() == 0 || block.Dy() == 0 }

// solid widens a seam into the blocks on its two sides.
func solid(block layout.Rect) layout.Rect {
	across := layout.Pt(1-min(block.Dx(), 1), 1-min(block.Dy(), 1))
	return layout.Rect{Min: block.Min.Sub(across), Max: block.Max.Add(across)}
}

// skeletonOf returns nil unless the shapes are many, and make one convex obstacle.
func skeletonOf(ctx context.Context, shapes []layout.Shape) *skeleton.Blocker {
	if len(shapes) < skeletonBlocks {
		return nil
	}
	merged, err := skeleton.Merge(ctx, shapes, layout.SeamsOpen)
	if err != nil || len(merged.Regions) != 1 || len(merged.Regions[0].Holes)+len(merged.Regions[0].Slits) > 0 {
		return nil
	}
	return skeleton.NewBlocker(merged.Regions[0].Outline)
}

// Window returns the box around the pins and the obstacles that count. It holds
// a best tree, and none of its exits is blocked.
func (r *Relaxation) Window(pins []layout.Point) Window {
	points := slices.Clone(pins)
	for _, s := range r.shapes {
		points = append(points, s.Rect.Min, s.Rect.Max)
	}
	var boundary layout.Polygon
	if frame, ok := r.whole.Frame(); ok {
		boundary = frame.Polygon()
	}
	return Around(geom.NewSpace(r.shapes, boundary, layout.SeamsOpen), points, 0)
}

// linker returns a test for a free wire of at most one corner between two free
// points of the window. A skeleton says whether its obstacle blocks both such
// wires, which settles the test if it does, or if no other obstacle is near.
func (r *Relaxation) linker(w Window) func(p, q layout.Point) bool {
	index := geom.NewIndex(r.boxes)
	return func(p, q layout.Point) bool {
		near := 0
		for i := range index.Touching(layout.Segment{A: p, B: q}.Bounds()) {
			if near++; near > 1 || r.skeletons[i] == nil {
				_, ok := Corner(w.Space, p, q)
				return ok
			}
			if r.skeletons[i].Blocks(p, q) {
				return false
			}
		}
		return true
	}
}

// Corner returns where a free wire from p to q turns, or false if it needs more
// than one corner. Of two such wires it takes the one that starts horizontally.
// A straight wire turns at one of its ends.
func Corner(space *geom.Space, p, q layout.Point) (layout.Point, bool) {
	for _, c := range [...]layout.Point{{X: q.X, Y: p.Y}, {X: p.X, Y: q.Y}} {
		if space.Reach(p, c) == c && space.Reach(c, q) == q {
			return c, true
		}
		if p.X == q.X || p.Y == q.Y {
			break
		}
	}
	return layout.Point{}, false
}
