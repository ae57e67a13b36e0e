package layout

import (
	"fmt"
	"math"
)

// Refine multiplies the design's grid by factor, and every coordinate and
// distance with it, so that nothing moves. Graph weights have their own grid
// and stay. It fails, and changes nothing, if the design would reach past
// eight times MaxCoordinate.
func (d *Design) Refine(factor int64) error {
	if factor == 1 {
		return nil
	}
	box := d.Bounds()
	reach := max(abs(box.Min.X), abs(box.Min.Y), abs(box.Max.X), abs(box.Max.Y), d.Grid.Ticks())
	if factor < 1 || reach > 8*MaxCoordinate/factor {
		return fmt.Errorf("coordinates up to %s do not fit a grid %d times finer than 1/%d",
			d.Grid.Format(reach), factor, d.Grid.Ticks())
	}
	k := scaler(factor)
	d.Grid = Grid(k.n(d.Grid.Ticks()))
	d.Boundary, d.ViaCost, d.Grown = k.polygon(d.Boundary), k.n(d.ViaCost), k.n(d.Grown)
	d.Technology.ManufacturingGrid = k.n(d.Technology.ManufacturingGrid)
	d.Layers.update(func(l *Layer) { l.scale(k) })
	d.WireRules.update(func(r *WireRule) { r.scale(k) })
	d.Obstacles.update(func(o *Obstacle) { *o = k.obstacle(*o) })
	d.FillBlockages.update(func(o *Obstacle) { *o = k.obstacle(*o) })
	d.Tracks.update(func(t *Tracks) { t.Start, t.Step = k.n(t.Start), k.n(t.Step) })
	d.Pins.update(func(p *Pin) { p.At, p.Ports = k.point(p.At), mapped(p.Ports, k.shapes) })
	d.Wires.update(func(w *Wire) {
		w.Segment = k.segment(w.Segment)
		w.Width, w.ExtendA, w.ExtendB = k.n(w.Width), k.n(w.ExtendA), k.n(w.ExtendB)
	})
	d.Vias.update(func(v *Via) { v.At = k.point(v.At) })
	d.Patches.update(func(p *Patch) { p.Shape = k.shape(p.Shape) })
	d.ViaDefs.update(func(v *ViaDef) { v.Shapes = k.shapes(v.Shapes) })
	d.Styles.update(func(p *Polygon) { *p = k.polygon(*p) })
	d.Macros.update(func(m *Macro) {
		m.Size, m.Obstructions = k.point(m.Size), mapped(m.Obstructions, k.obstacle)
		m.Pins = mapped(m.Pins, func(p MacroPin) MacroPin {
			p.Shapes = k.shapes(p.Shapes)
			return p
		})
	})
	d.Instances.update(func(c *Instance) { c.At = k.point(c.At) })
	d.Graph.scale(k)
	d.Routing.scale(k)
	d.Skeletons = mapped(d.Skeletons, k.skeleton)
	return nil
}

// scaler multiplies lengths by a positive factor.
type scaler int64

// n saturates: only a rule's "no upper limit" can be large enough to overflow.
func (k scaler) n(v int64) int64 {
	if v > math.MaxInt64/int64(k) {
		return math.MaxInt64
	}
	return v * int64(k)
}

func (k scaler) point(p Point) Point        { return Point{k.n(p.X), k.n(p.Y)} }
func (k scaler) segment(s Segment) Segment  { return Segment{k.point(s.A), k.point(s.B)} }
func (k scaler) polygon(p Polygon) Polygon  { return mapped(p, k.point) }
func (k scaler) shapes(all []Shape) []Shape { return mapped(all, k.shape) }

func (k scaler) shape(s Shape) Shape {
	return Shape{s.Layer, Rect{k.point(s.Rect.Min), k.point(s.Rect.Max)}, k.polygon(s.Polygon)}
}

func (k scaler) obstacle(o Obstacle) Obstacle {
	o.Shape = k.shape(o.Shape)
	o.Limit, o.Spacing, o.RuleWidth = k.n(o.Limit), k.n(o.Spacing), k.n(o.RuleWidth)
	return o
}
