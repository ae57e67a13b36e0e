package check

import (
	"slices"

	"github.com/keepout-eda/keepout/check/internal/centre"
	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// checkDangling flags a wire end that is on no other centre line, via or point
// pin of its net, unless its metal reaches other metal of the net.
func checkDangling(n *netPass) {
	ends := n.lines.LooseEnds()
	if len(ends) == 0 {
		return
	}
	shapes, complete := n.netMetal()
	if !complete {
		return
	}
	index := geom.NewEnvelopeIndex(len(shapes), func(i int) geom.Envelope { return geom.ShapeEnvelope(shapes[i].Shape) })
	for _, end := range ends {
		run := n.lines.Runs[end.Run]
		tip, reaches := geom.PointBox(end.At).Grow(run.Width/2), false
		for i := range index.Near(geom.RectEnvelope(tip)) {
			if reaches = shapes[i].anchors(run, tip); reaches {
				break
			}
		}
		if !reaches {
			n.flag(finding.Finding{Layer: run.Layer, Box: tip, Pos: run.PosAt(end.At)},
				"wire of net %s ends at %s and reaches nothing", n.name(), n.place(end.At))
		}
	}
}

// dropDanglingPieces drops the warning of a loose piece that has one at a wire's end.
func (p *pass) dropDanglingPieces() {
	var ends []finding.Finding
	var boxes []layout.Rect
	for _, f := range p.found {
		if f.Rule == finding.Dangling && f.Detail != finding.LoosePiece {
			ends, boxes = append(ends, f), append(boxes, f.Box)
		}
	}
	index := geom.NewIndex(boxes)
	p.found = slices.DeleteFunc(p.found, func(f finding.Finding) bool {
		if f.Rule == finding.Dangling && f.Detail == finding.LoosePiece {
			for i := range index.Touching(f.Box) {
				if slices.Equal(ends[i].Nets, f.Nets) {
					return true
				}
			}
		}
		return false
	})
}

// anchor is metal that a wire may end on.
type anchor struct {
	layout.Shape
	// wire is the wire that the metal belongs to, if any.
	wire *layout.Wire
}

// anchors reports whether a holds the tip of a run, which touches a's envelope.
func (a anchor) anchors(run centre.Run, tip layout.Rect) bool {
	if !centre.SameLayer(a.Layer, run.Layer) {
		return false
	}
	if w := a.wire; w != nil && !w.Special && geom.OnSegment(run.Segment, w.A) && geom.OnSegment(run.Segment, w.B) {
		return false
	}
	if a.Polygon == nil || geom.Locate(a.Polygon, tip.Min) != geom.Outside {
		return true
	}
	for i := range a.Polygon {
		side := a.Polygon.Edge(i)
		for k := range 4 {
			if tip.Contains(side.A) || geom.SegmentsTouch(side, tip.Polygon().Edge(k)) {
				return true
			}
		}
	}
	return false
}

// netMetal returns all the metal of the current net, and whether all is known.
func (n *netPass) netMetal() (shapes []anchor, complete bool) {
	d, net := n.design, int(n.lines.ID)
	put := func(s layout.Shape, wire *layout.Wire) {
		shapes = append(shapes, anchor{s, wire})
		if d.Layers.At(s.Layer).Kind == layout.CutLayer {
			// A cut joins the metals beside it, however it is drawn.
			for _, s.Layer = range n.stack.Beside(s.Layer) {
				shapes = append(shapes, anchor{Shape: s})
			}
		}
	}
	add := func(t layout.Transform, all ...layout.Shape) {
		for _, s := range all {
			put(t.Shape(s), nil)
		}
	}
	for _, id := range n.members.Connections.Of(net) {
		c := d.Connections.At(id)
		cell, macro := d.Instances.At(c.Instance), d.Macros.At(c.Macro)
		if c.Instance == 0 || macro.Undefined {
			return nil, false
		}
		add(cell.Transform(macro.Size), macro.Pins[c.Pin].Shapes...)
	}
	for _, id := range n.members.Wires.Of(net) {
		if w := d.Wires.At(id); !isCentreLine(w) {
			put(geom.WireMetal(d, w), &w)
		}
	}
	for _, id := range n.members.Vias.Of(net) {
		v := d.Vias.At(id)
		add(layout.Transform{Orient: v.Orient, Shift: v.At}, d.ViaDefs.At(v.Def).Shapes...)
	}
	for _, id := range n.members.Patches.Of(net) {
		add(layout.Transform{}, d.Patches.At(id).Shape)
	}
	for _, id := range n.members.Pins.Of(net) {
		pin := d.Pins.At(id)
		for _, port := range pin.Ports {
			add(layout.Transform{}, port...)
		}
		if len(pin.Ports) == 0 && n.hasMetal {
			add(layout.Transform{}, layout.Shape{Layer: pin.Layer, Rect: geom.PointBox(pin.At)})
		}
	}
	return shapes, true
}
