// Package scene lists what there is to draw in a design, whatever its kind.
// Every picture format draws from it. Coordinates are the design's ticks.
//
// Start at [Scene].
package scene

import (
	"math"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
	"github.com/keepout-eda/keepout/render/internal/paint"
)

// Kind is what a shape stands for.
type Kind uint8

// The kinds of shape, bottom first.
const (
	// These are areas.
	Cell Kind = iota
	Obstruction
	SoftObstacle
	HardObstacle
	Power
	Metal
	Cut
	// These are lines.
	GraphEdge
	Searched
	Skeleton
	CentreLine
	// These are points.
	ViaPoint
	Node
	Pin
)

// IsArea reports whether shapes of kind k are areas.
func (k Kind) IsArea() bool { return k < GraphEdge }

// IsPoint reports whether shapes of kind k are points.
func (k Kind) IsPoint() bool { return k >= ViaPoint }

// Shape is one thing to draw.
type Shape struct {
	Kind  Kind
	Layer layout.LayerID
	Net   layout.NetID
	// Line is the line itself, the diagonal of an area's bounds, or a point twice.
	paint.Line
	// Ring is set for an area that is no rectangle.
	Ring paint.Ring
	// Name is the name of a cell, obstacle, pin or node.
	Name string
	// Kept marks wiring that a router found there, and did not add.
	Kept bool
}

// Bounds returns the smallest box around s.
func (s *Shape) Bounds() paint.Box { return paint.Span(s.A, s.B) }

// source is a table of objects, each of which has some shapes.
type source struct {
	count  int
	shapes func(i int, emit func(Shape))
}

// Scene is a design made ready for drawing. It copies no geometry, and builds
// its indexes when they are first needed. Goroutines may not share it.
type Scene struct {
	Design *layout.Design
	// Bounds surrounds the design.
	Bounds paint.Box
	// Schematic is set for a graph whose positions are made up.
	Schematic bool

	// sources lists the cells first, and then the obstacles.
	sources []source
	places  map[layout.NodeID]layout.Point
	scans   int
	index   *geom.Index
	cells   *chip.PinNets
	byNet   *container.Groups[int32]
	// connections has one entry for each cell that a wildcard stands for.
	connections []layout.Connection
	landmarks   []Shape
	netIDs      map[string]layout.NetID
	// linksByLine holds the links of a graph's solution by "file:line".
	linksByLine map[string][]layout.Link
}

// New prepares d for drawing.
func New(d *layout.Design) *Scene {
	s := &Scene{Design: d, Bounds: box(d.Bounds())}
	s.sources = []source{
		{d.Instances.Len(), s.cell}, {d.Obstacles.Len(), s.obstacle}, {d.Wires.Len(), s.wire}, {d.Vias.Len(), s.via},
		{d.Patches.Len(), s.patch}, {d.Pins.Len(), s.pin}, {len(d.Skeletons), s.skeleton},
	}
	if d.Routing != nil {
		s.sources = append(s.sources, source{len(d.Routing.Nets), s.searched})
	}
	if d.Graph != nil {
		s.addGraph(d.Graph)
	}
	return s
}

// Layered reports whether a design has several layers and no cells. Its pictures
// give each obstacle the colour of its layer.
func Layered(d *layout.Design) bool { return d.Instances.Len() == 0 && d.Layers.Len() > 1 }

// HasCentreLines reports whether a design has wiring with no metal, which its pins must not outshine.
func HasCentreLines(d *layout.Design) bool {
	for _, w := range d.Wires.All() {
		if w.Width == 0 && w.Style == 0 {
			return true
		}
	}
	return d.HasViaCost
}

// Ticks returns the number of ticks in one of the design's units.
func (s *Scene) Ticks() float64 { return float64(s.Design.Grid.Ticks()) }

// Box converts x1, y1, x2, y2 in units to ticks.
func (s *Scene) Box(b [4]float64) paint.Box {
	k := s.Ticks()
	return paint.Span(paint.Pt(b[0]*k, b[1]*k), paint.Pt(b[2]*k, b[3]*k))
}

// Net returns the net with a name, or NoNet.
func (s *Scene) Net(name string) layout.NetID {
	if s.netIDs == nil {
		s.netIDs = make(map[string]layout.NetID, s.Design.Nets.Len())
		for id, net := range s.Design.Nets.All() {
			s.netIDs[net.Name] = id
		}
	}
	return s.netIDs[name]
}

// Boundary returns the die or routing region, or nil.
func (s *Scene) Boundary() paint.Ring { return ring(s.Design.Boundary) }

// Each calls visit for the shapes that touch window, until it returns false.
// A cell's pins and obstructions are among them if both its sides are at least
// openFrom long. The order depends only on the design and the calls so far.
func (s *Scene) Each(window paint.Box, openFrom float64, visit func(Shape) bool) {
	more := true
	emit := func(shape Shape) {
		if more && shape.Bounds().Touches(window) {
			more = visit(shape)
		}
	}
	object := func(n int32) bool {
		s.shapes(n, emit)
		if int(n) < s.Design.Instances.Len() {
			s.contents(layout.InstanceID(n+1), window, openFrom, emit)
		}
		return more
	}
	// Building the index costs as much as a few scans.
	if s.scans++; s.index == nil && s.scans <= 3 || window.Holds(s.Bounds) {
		for n, all := int32(0), s.objects(); n < all && more; n++ {
			object(n)
		}
		return
	}
	area := rect(window)
	s.spatialIndex().Search(&area, object)
}

// EachLandmark emits the cells and obstacles that are large enough to find
// one's way by.
func (s *Scene) EachLandmark(emit func(Shape)) {
	const most = 1000
	if s.landmarks == nil {
		s.landmarks = []Shape{}
		keep := func(shape Shape) {
			if b := shape.Bounds(); b.W()*b.H()*most > s.Bounds.W()*s.Bounds.H() && len(s.landmarks) < most {
				s.landmarks = append(s.landmarks, shape)
			}
		}
		for n := range s.Design.Instances.Len() + s.Design.Obstacles.Len() {
			s.shapes(int32(n), keep)
		}
	}
	for _, shape := range s.landmarks {
		emit(shape)
	}
}

func (s *Scene) objects() (n int32) {
	for _, source := range s.sources {
		n += int32(source.count)
	}
	return n
}

// shapes emits the shapes of object n. Those of a cell are its outline alone.
func (s *Scene) shapes(n int32, emit func(Shape)) {
	i := int(n)
	for _, source := range s.sources {
		if i < source.count {
			source.shapes(i, emit)
			return
		}
		i -= source.count
	}
}

func (s *Scene) spatialIndex() *geom.Index {
	if s.index != nil {
		return s.index
	}
	boxes := make([]layout.Rect, s.objects())
	var n int32
	var started bool
	grow := func(shape Shape) {
		r := rect(shape.Bounds())
		if started {
			r = r.Union(boxes[n])
		}
		boxes[n], started = r, true
	}
	for n = range int32(len(boxes)) {
		started = false
		s.shapes(n, grow)
	}
	s.index = geom.NewIndex(boxes)
	return s.index
}

func point(p layout.Point) paint.Point { return paint.Pt(float64(p.X), float64(p.Y)) }

func box(r layout.Rect) paint.Box { return paint.Span(point(r.Min), point(r.Max)) }

func rect(b paint.Box) layout.Rect {
	const far = 1 << 60
	tick := func(v float64) int64 { return int64(min(max(v, -far), far)) }
	return layout.Box(tick(math.Floor(b.X0)), tick(math.Floor(b.Y0)), tick(math.Ceil(b.X1)), tick(math.Ceil(b.Y1)))
}

func ring(p layout.Polygon) (r paint.Ring) {
	for _, v := range p {
		r = append(r, point(v))
	}
	return r
}
