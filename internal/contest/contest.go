// Package contest builds designs as the ICCAD 2017 contest, problem B, poses
// them: one net in scattered rectangles and vias, among rectangles on layers.
// Its reader, its writer and the generator of such cases share it.
package contest

import (
	"strconv"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Pose gives d the contest's conventions, its net and its layers. The boundary
// is the contest's, and shrinks by the spacing.
func Pose(d *layout.Design, layers int, boundary layout.Rect, viaCost, spacing int64) {
	d.Seams, d.Metric, d.JoinsAtEnds = layout.SeamsOpen, layout.Rectilinear, true
	d.ViaCost, d.HasViaCost, d.Grown, d.Boundary = viaCost, true, spacing, boundary.Grow(-spacing).Polygon()
	d.Nets.Add(layout.Net{Name: "net"})
	for i := range layers {
		d.Layers.Add(layout.Layer{Name: "M" + strconv.Itoa(i+1)})
	}
}

// Shape returns a routed shape, which may be flat, as a pin.
func Shape(layer layout.LayerID, box layout.Rect) layout.Pin {
	return layout.Pin{
		Net: 1, Layer: layer, At: box.Min.Add(layout.Pt(box.Dx()/2, box.Dy()/2)), Ports: [][]layout.Shape{{{Layer: layer, Rect: box}}},
	}
}

// Via returns a routed via as a pin, with a point on the layer below it and one on the next.
func Via(below layout.LayerID, at layout.Point) layout.Pin {
	box := geom.PointBox(at)
	return layout.Pin{Net: 1, Layer: below, At: at, Ports: [][]layout.Shape{{{Layer: below, Rect: box}, {Layer: below + 1, Rect: box}}}}
}

// IsVia reports whether [Via] made a pin, rather than [Shape].
func IsVia(p layout.Pin) bool { return len(p.Ports[0]) == 2 }
