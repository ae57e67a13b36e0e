package check

import (
	"slices"
	"sync/atomic"

	"github.com/keepout-eda/keepout/check/internal/centre"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// obstacleSet is the obstacles that centre lines and point pins must respect.
type obstacleSet struct {
	all   []layout.Obstacle
	index *geom.EnvelopeIndex
	// regions holds the obstacles that were prepared so far.
	regions []atomic.Pointer[centre.Region]
}

// newObstacleSet takes the design's obstacles and, if asked, its cells' obstructions.
func newObstacleSet(d *layout.Design, withCells bool) *obstacleSet {
	s := &obstacleSet{}
	for _, entry := range chip.Obstacles(d, func(layout.Instance) bool { return withCells }) {
		o := entry.In(d)
		if entry.Cell != 0 {
			o.Name += "/OBS"
		}
		s.all = append(s.all, o)
	}
	s.regions = make([]atomic.Pointer[centre.Region], len(s.all))
	s.index = geom.NewEnvelopeIndex(len(s.all), func(i int) geom.Envelope { return geom.ShapeEnvelope(s.all[i].Shape) })
	return s
}

func (s *obstacleSet) region(i int) *centre.Region {
	r := s.regions[i].Load()
	if r == nil {
		r = centre.NewRegion(s.all[i].Outline())
		s.regions[i].Store(r)
	}
	return r
}

// obstaclesNear returns, in order, the obstacles that may touch a place
// and that concern the current net on a layer.
func (n *netPass) obstaclesNear(place geom.Envelope, layer layout.LayerID) []int {
	s := n.obstacles()
	var near []int
	for i := range s.index.Near(place) {
		o := &s.all[i]
		if centre.SameLayer(o.Layer, layer) && (!o.ExceptPower || n.design.Nets.At(n.lines.ID).Use == layout.Signal) {
			near = append(near, int(i))
		}
	}
	slices.Sort(near)
	return near
}

// hardNear is obstaclesNear without the soft ones.
func (n *netPass) hardNear(place geom.Envelope, layer layout.LayerID) []int {
	return slices.DeleteFunc(n.obstaclesNear(place, layer), func(i int) bool { return n.obstacles().all[i].Soft })
}

// blockedBy returns the name of a hard obstacle that holds a point, if one does.
func (n *netPass) blockedBy(at layout.Point, layer layout.LayerID) (string, bool) {
	s := n.obstacles()
	var touching []*centre.Region
	var name string
	for _, i := range n.hardNear(geom.EnvelopeOf(at), layer) {
		switch s.region(i).Locate(at) {
		case geom.Inside:
			return s.all[i].Name, true
		case geom.OnEdge:
			touching, name = append(touching, s.region(i)), s.all[i].Name
		}
	}
	return name, n.design.Seams != layout.SeamsOpen && centre.InUnion(touching, at)
}
