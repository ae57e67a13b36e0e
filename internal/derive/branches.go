package derive

import (
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// SplitAtBranches cuts horizontal and vertical centre lines wherever they meet
// each other or one of the stops, so that each joins all that it touches at an end.
func SplitAtBranches(wires []layout.Wire, stops []layout.Shape) (split []layout.Wire) {
	shapes := slices.Clone(stops)
	for _, w := range wires {
		shapes = append(shapes, layout.Shape{Layer: w.Layer, Rect: w.Bounds()})
	}
	var boxes []layout.Rect
	var layers []layout.LayerID
	for _, s := range shapes {
		parts := []layout.Rect{s.Bounds()}
		if s.Polygon != nil && geom.Rectilinear(s.Polygon) {
			parts = geom.Rectangles(s.Polygon)
		}
		boxes, layers = append(boxes, parts...), append(layers, slices.Repeat([]layout.LayerID{s.Layer}, len(parts))...)
	}
	index, firstWire := geom.NewIndex(boxes), len(boxes)-len(wires)
	for _, w := range wires {
		if !geom.Axial(w.Segment) || w.A == w.B {
			split = append(split, w)
			continue
		}
		box := w.Bounds()
		cuts := []layout.Point{box.Min, box.Max}
		for i := range index.Touching(box) {
			sameLayer := layers[i] == w.Layer || layers[i] == layout.NoLayer || w.Layer == layout.NoLayer
			if shared := boxes[i].Intersect(box); sameLayer && (int(i) >= firstWire || shared.Min != box.Min && shared.Max != box.Max) {
				cuts = append(cuts, shared.Min)
			}
		}
		slices.SortFunc(cuts, geom.ComparePoints)
		cuts = slices.Compact(cuts)
		for i := 1; i < len(cuts); i++ {
			w.Segment = layout.Segment{A: cuts[i-1], B: cuts[i]}
			split = append(split, w)
		}
	}
	return split
}

// ViaSteps counts the steps from one routing layer to the next that a via between two layers makes.
func ViaSteps(d *layout.Design, bottom, top layout.LayerID) (steps int) {
	for layer := min(bottom, top) + 1; layer <= max(bottom, top); layer++ {
		if d.Layers.At(layer).Kind == layout.RoutingLayer {
			steps++
		}
	}
	return steps
}

// PointVia returns a via with no shape between two layers, which it adds to d if need be.
func PointVia(d *layout.Design, bottom, top layout.LayerID) layout.ViaDefID {
	for id, v := range d.ViaDefs.All() {
		if v.Bottom == bottom && v.Top == top && v.Shapes == nil && !v.Undefined {
			return id
		}
	}
	name := "via_" + d.Layers.At(bottom).Name + "_" + d.Layers.At(top).Name
	return d.ViaDefs.Add(layout.ViaDef{Name: name, Bottom: bottom, Top: top})
}
