package convert

import (
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Rectangles returns an instance from [Losses.Nets] as the obstacle benchmarks
// have it: points among hard rectangles with open seams, and nothing else.
// Polygons and closed seams become rectangles that block exactly the same wires.
func (l *Losses) Rectangles(d *layout.Design) (*layout.Design, error) {
	d = l.harden(d)
	var obstacles []layout.Obstacle
	for _, o := range d.Obstacles.All() {
		obstacles = append(obstacles, o)
	}
	blocks, err := l.blocks(d, obstacles)
	if err != nil {
		return nil, err
	}
	if d.Boundary != nil {
		l.Addf("the boundary")
	}
	l.Count(d.Wires.Len(), "wire", "%s")
	pins := d.Pins
	d.Pins.Clear()
	for id, p := range pins.All() {
		p.Name = build.PinName(id)
		d.Pins.Add(p)
	}
	d.Wires.Clear()
	d.Obstacles.Clear()
	for i, r := range blocks {
		d.Obstacles.Add(layout.Obstacle{Name: build.ObstacleName(layout.ObstacleID(i + 1)), Shape: layout.Shape{Rect: r}})
	}
	d.Boundary, d.Seams = nil, layout.SeamsOpen
	return d, nil
}

// blocks returns rectangles that, with open seams, block the same wires as some obstacles of d.
func (l *Losses) blocks(d *layout.Design, obstacles []layout.Obstacle) (blocks []layout.Rect, err error) {
	var pieces []layout.Rect
	var owners []layout.ObstacleID
	polygons := 0
	for id, o := range obstacles {
		own := []layout.Rect{o.Rect}
		if o.Polygon != nil {
			if !geom.Rectilinear(o.Polygon) {
				return nil, fmt.Errorf("obstacle %s (%s) has a slanted side, and the format holds only rectangles", o.Name, d.Where(o.Pos))
			}
			own = geom.Rectangles(o.Polygon)
			polygons++
			blocks = append(blocks, bridges(own, nil)...)
		}
		blocks, pieces = append(blocks, own...), append(pieces, own...)
		owners = append(owners, slices.Repeat([]layout.ObstacleID{layout.ObstacleID(id)}, len(own))...)
	}
	l.Count(polygons, "polygon", "the outlines of %s; overlapping rectangles cover the same area")
	if d.Seams != layout.SeamsOpen {
		across := bridges(pieces, owners)
		l.Count(len(across), "more rectangle", "closed seams; they are blocked by %s")
		blocks = append(blocks, across...)
	}
	return blocks, nil
}

// bridges returns a rectangle across each stretch of edge that two pieces share
// from opposite sides, within the two. With owners, only for pieces of two owners.
func bridges(pieces []layout.Rect, owners []layout.ObstacleID) (across []layout.Rect) {
	index := geom.NewIndex(pieces)
	for i, a := range pieces {
		for _, j := range slices.Sorted(index.Touching(a)) {
			b := pieces[j]
			if flat(a) || flat(b) || owners != nil && owners[i] == owners[j] {
				continue
			}
			if shared := a.Intersect(b); a.Max.X == b.Min.X && shared.Dy() > 0 {
				across = append(across, layout.Box(a.Min.X, shared.Min.Y, b.Max.X, shared.Max.Y))
			} else if a.Max.Y == b.Min.Y && shared.Dx() > 0 {
				across = append(across, layout.Box(shared.Min.X, a.Min.Y, shared.Max.X, b.Max.Y))
			}
		}
	}
	return across
}

func flat(r layout.Rect) bool { return r.Dx() == 0 || r.Dy() == 0 }
