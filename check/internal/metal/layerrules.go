package metal

import (
	"math"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// layerRules are a layer's rules with what follows from them.
type layerRules struct {
	layout.Layer
	tech layout.Technology
	id   layout.LayerID
	// least is the gap that the technology asks between any two shapes, and
	// clearance the one that the options ask between two owners.
	least, clearance int64
	// leastBy asks for least. releasedGaps, if set, holds just those of the
	// spacings that release 1.0.0 applied.
	leastBy      *layout.Statement
	releasedGaps *layerRules
	// leastWidth is the larger of MinWidth and the options' width, or a cut's width.
	leastWidth int64
	// ownSpacings says that some obstacle or non-default rule of the design has a
	// spacing of its own, and nonDefault that it has any such rule.
	ownSpacings, nonDefault bool
	// maxOwnSpacing is the largest spacing that a shape brings with it, and slant
	// the longest side of the box of a slanted shape.
	maxOwnSpacing, slant int64
	// longestCut is the longest side of a routed cut.
	longestCut int64
	// cutSpacings holds a bound for each spacing and table of a cut layer, and
	// minCuts what the metals beside it ask.
	cutSpacings []layout.CutSpacing
	minCuts     []minCut
	// enclosedVias and denseArrays tell what follows from a via's definition alone.
	enclosedVias []bool
	denseArrays  map[layout.ViaDefID]marker
	// tracks are those that wires must be on.
	tracks []layout.Tracks
	// maxGap is the largest gap that any two shapes can need.
	maxGap int64
	// reach and span are the largest of those of the rules that read the layer.
	reach, span int64
	// near is how far from routed metal the shapes of cells are placed.
	near int64
	// readers are the layers whose routed shapes make this one's cells matter.
	readers []layout.LayerID
	// chosen holds the rules to run, as indices into the table.
	chosen []uint8
}

func newLayerRules(d *layout.Design, o Options) []layerRules {
	all := make([]layerRules, d.Layers.Len()+1)
	for id := range all {
		all[id] = rulesOf(d, layout.LayerID(id), o)
	}
	hard := false
	for _, rule := range d.WireRules.All() {
		hard = hard || rule.HardSpacing
	}
	note := func(o layout.Obstacle) {
		if o.HasSpacing {
			hard, all[o.Layer].ownSpacings = true, true
		}
	}
	for _, o := range d.Obstacles.All() {
		note(o)
	}
	for _, m := range d.Macros.All() {
		for _, o := range m.Obstructions {
			note(o)
		}
	}
	for id := range all {
		all[id].ownSpacings = all[id].ownSpacings || hard && !all[id].cut()
	}
	return all
}

func rulesOf(d *layout.Design, id layout.LayerID, o Options) layerRules {
	r := layerRules{Layer: d.Layers.At(id), tech: d.Technology, id: id, nonDefault: d.WireRules.Len() > 0}
	if r.cut() {
		r.cutSpacings, r.minCuts = cutSpacingBounds(&r.Layer), minCutsAt(d, id)
		for _, c := range r.cutSpacings {
			if c.Other == layout.NoLayer {
				r.least = max(r.least, c.Min)
			}
		}
		r.leastWidth = r.Width
		return r
	}
	r.findLeastGaps()
	r.tracks = requiredTracks(d, id)
	if r.MinWidth == 0 {
		r.MinWidth = r.Width
	}
	r.clearance, r.leastWidth = o.Spacing, max(r.MinWidth, o.Width)
	return r
}

// halo returns how far beyond its core a tile must see.
func (r *layerRules) halo() int64 { return max(r.reach, r.span+1) }

func (r *layerRules) cut() bool { return r.Kind == layout.CutLayer }

// nearer reports whether a gap of dx by dy, as rects.Apart gives it, is less than limit.
func (r *layerRules) nearer(dx, dy, limit int64) bool {
	dx, dy = max(dx, 0), max(dy, 0)
	if dx >= limit || dy >= limit {
		return false
	}
	return r.tech.MaxXY || geom.Mul(dx, dx).Add(geom.Mul(dy, dy)).Cmp(geom.Mul(limit, limit)) < 0
}

func (r *layerRules) within(a, b layout.Rect, limit int64) bool {
	dx, dy := rects.Apart(a, b)
	return r.nearer(dx, dy, limit)
}

// distance returns the clearance between a and b, for a report.
func (r *layerRules) distance(a, b layout.Rect) float64 {
	dx, dy := rects.Apart(a, b)
	if r.tech.MaxXY {
		return float64(max(dx, dy, 0))
	}
	return math.Hypot(float64(max(dx, 0)), float64(max(dy, 0)))
}
