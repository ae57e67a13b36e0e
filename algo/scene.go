package algo

import (
	"slices"
	"sync"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/netlist"
	"github.com/keepout-eda/keepout/layout"
)

// scene is what stands in the way of wires on one layer.
type scene struct {
	obstacles []layout.Obstacle
	boundary  layout.Polygon
	seams     layout.Seams
	// pitch divides each coordinate, those of the pins too.
	pitch int64
	// index finds obstacles, to explain a failure.
	index func() *geom.Index
	// method routes single nets here.
	method func() (method, error)
}

func (r *routing) newScene(layer layout.LayerID) *scene {
	d := r.design
	s := &scene{boundary: d.Boundary, seams: d.Seams, pitch: r.pitch}
	ids := slices.Concat(r.obstaclesOn[layout.NoLayer], r.obstaclesOn[layer])
	if layer == layout.NoLayer {
		ids = slices.Concat(r.obstaclesOn...)
	}
	slices.Sort(ids)
	s.obstacles = make([]layout.Obstacle, len(ids))
	for i, id := range ids {
		o := d.Obstacles.At(id)
		o.Name, o.Soft = netlist.Label(o.Name, id), enterable(o)
		s.obstacles[i] = o
	}
	s.method = sync.OnceValues(func() (method, error) { return r.methodFor(s) })
	s.index = sync.OnceValue(func() *geom.Index {
		boxes := make([]layout.Rect, len(s.obstacles))
		for i, o := range s.obstacles {
			boxes[i] = o.Bounds()
		}
		return geom.NewIndex(boxes)
	})
	return s
}

// shapes returns the obstacles' shapes, hard and soft alike.
func (s *scene) shapes() []layout.Shape {
	shapes := make([]layout.Shape, len(s.obstacles))
	for i, o := range s.obstacles {
		shapes[i] = o.Shape
	}
	return shapes
}

func (s *scene) hasSoft() bool {
	return slices.ContainsFunc(s.obstacles, func(o layout.Obstacle) bool { return o.Soft })
}

// rectilinear reports whether every side of the obstacles and the boundary is axis-parallel.
func (s *scene) rectilinear() bool {
	return geom.Rectilinear(s.boundary) && !slices.ContainsFunc(s.obstacles, func(o layout.Obstacle) bool { return !geom.Rectilinear(o.Polygon) })
}

// holeless reports whether wires may use a simple polygon, or the whole plane.
// A boundary that touches itself may enclose a hole.
func (s *scene) holeless() bool {
	if len(s.obstacles) > 0 || len(s.boundary) == 0 {
		return len(s.obstacles) == 0
	}
	_, touches := geom.SweepSelfTouch(geom.Corners(s.boundary))
	return !touches
}

// leavesRoom reports whether a tree that would be best with no obstacles surely
// fits: nothing touches the box around the points, or an L between two.
func (s *scene) leavesRoom(points []layout.Point) bool {
	free := func(points ...layout.Point) bool {
		for range s.index().Touching(layout.Polygon(points).Bounds()) {
			return false
		}
		return true
	}
	if s.boundary != nil && (len(s.boundary) != 4 || !geom.Rectilinear(s.boundary)) {
		return false
	}
	if len(points) != 2 {
		return free(points...)
	}
	a, b := points[0], points[1]
	return slices.ContainsFunc([]layout.Point{{X: a.X, Y: b.Y}, {X: b.X, Y: a.Y}}, func(corner layout.Point) bool {
		return free(a, corner) && free(corner, b)
	})
}

// whyBlocked completes "the pin ...", for a point that no wire may be at.
func (s *scene) whyBlocked(at layout.Point) string {
	if s.boundary != nil && geom.Locate(s.boundary, at) == geom.Outside {
		return "is outside the boundary"
	}
	for _, i := range slices.Sorted(s.index().Touching(geom.PointBox(at))) {
		if o := s.obstacles[i]; geom.Locate(o.Outline(), at) == geom.Inside {
			return "is inside obstacle " + o.Name
		}
	}
	if s.seams == layout.SeamsOpen {
		return "is walled in by obstacles"
	}
	return "is walled in by obstacles that abut (seams are closed)"
}

// hardObstacleAt names a hard obstacle that holds a point, alone or with those that abut it.
func (s *scene) hardObstacleAt(at layout.Point) (name string, blocked bool) {
	var touching []layout.Shape
	for _, i := range slices.Sorted(s.index().Touching(geom.PointBox(at))) {
		switch o := s.obstacles[i]; {
		case o.Soft:
		case geom.Locate(o.Outline(), at) == geom.Inside:
			return o.Name, true
		case geom.Rectilinear(o.Polygon):
			name, touching = o.Name, append(touching, o.Shape)
		}
	}
	return name, s.seams != layout.SeamsOpen && len(touching) > 1 && !geom.NewSpace(touching, nil, s.seams).Free(at)
}

// enterable reports whether a wire may enter an obstacle. With limit 0, a soft one is as good as hard.
func enterable(o layout.Obstacle) bool { return o.Soft && o.Limit > 0 }
