package antenna

import (
	"math"

	"github.com/keepout-eda/keepout/check/internal/union"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// mayFail is false if the net keeps every limit even with all its shapes apart
// and on its smallest gate, at the worst diffusion area that it could have.
func (n *netChecker) mayFail() bool {
	n.sums = append(n.sums[:0], make([]union.Size, n.Layers.Len()+1)...)
	for _, m := range n.members {
		n.eachArea(m, func(s layout.Shape) {
			size, sum := sizeBound(s), &n.sums[s.Layer]
			sum.Area, sum.Perimeter = sum.Area+size.Area, sum.Perimeter+size.Perimeter
		})
	}
	gate, diffusion, inside, behind := math.Inf(1), 0.0, 0.0, 0.0
	for _, pin := range n.pins {
		for _, v := range pin.values {
			switch v.Kind {
			case layout.GateArea:
				if v.Value > 0 {
					gate = min(gate, v.Value)
				}
			case layout.DiffArea:
				diffusion += v.Value
			case layout.MaxAreaCAR, layout.MaxSideAreaCAR, layout.MaxCutCAR:
				inside = max(inside, v.Value)
			default:
				behind += v.Value
			}
		}
	}
	tick := n.Grid.Float(1)
	for _, oxide := range n.oxides {
		ratios := [ratioKinds]float64{cumulativeArea: inside, cumulativeSide: inside}
		for i := range n.stack {
			l := &n.stack[i]
			m, size, everywhere := l.model(oxide), n.sums[l.id], n.sums[layout.NoLayer]
			_, reduce := valueRange(m.reduce, diffusion, 1)
			for kind, area := range [...]float64{(size.Area + everywhere.Area) * tick * tick, (size.Perimeter + everywhere.Perimeter) * tick * l.thickness} {
				_, factor := valueRange(m.factors[kind], diffusion, 1)
				ratios[kind] = (area + behind) * factor * reduce / gate
				ratios[ratioKind(kind)+cumulativeArea] += ratios[kind]
			}
			for kind, ratio := range ratios {
				if limit, _ := valueRange(m.diff[kind], diffusion, math.Inf(1)); ratio > min(limit, valueAt(m.plain[kind], 0, limit)) {
					return true
				}
			}
		}
	}
	return false
}

// eachArea visits the shapes of a member as they are drawn, in place or not.
func (n *netChecker) eachArea(m member, visit func(layout.Shape)) {
	var areas []layout.Shape
	switch {
	case m.node < n.FirstVia:
		visit(geom.WireMetal(n.Design, n.Wire(m.node)))
	case m.node < n.FirstPatch:
		areas = n.ViaDefs.At(n.Via(m.node).Def).Shapes
	case m.node < n.FirstPort:
		visit(n.Patch(m.node).Shape)
	case m.cell != 0:
		areas = n.macroPin(m).Shapes
	case len(n.PortPin(m.node).Ports) > 0:
		areas = n.PortPin(m.node).Ports[n.PortOf(m.node)]
	}
	for _, s := range areas {
		visit(s)
	}
}

// sizeBound returns no less than the area and the perimeter of s.
func sizeBound(s layout.Shape) union.Size {
	size := union.Of(s.Bounds())
	if s.Polygon != nil {
		size.Perimeter = 0
		for i := range s.Polygon {
			e := s.Polygon.Edge(i).Bounds()
			size.Perimeter += float64(e.Dx() + e.Dy())
		}
	}
	return size
}
