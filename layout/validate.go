package layout

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
)

// Validate returns an error for the first object that breaks the model's own
// rules, such as an ID that names nothing, a rectangle with its corners swapped,
// an odd width or a coordinate far past [MaxCoordinate]. Designs from a reader
// always pass. Checking, routing, drawing and writing call it, so that a design
// built in code cannot crash them. They also refuse a polygon that crosses
// itself, which Validate does not look for.
func (d *Design) Validate() error {
	if d == nil {
		return errors.New("the design is nil")
	}
	return cmp.Or(
		d.validSettings(),
		d.Layers.each("layer", d.validLayer),
		d.WireRules.each("rule", d.validWireRule),
		d.Obstacles.each("obstacle", d.validObstacle),
		d.FillBlockages.each("fill blockage", d.validObstacle),
		d.Tracks.each("tracks", validTracks),
		d.Nets.each("net", d.validNet),
		d.Pins.each("pin", d.validPin),
		d.Wires.each("wire", d.validWire),
		d.Vias.each("via", d.validVia),
		d.Patches.each("patch", d.validPatch),
		d.ViaDefs.each("via definition", d.validViaDef),
		d.Styles.each("style", func(p *Polygon) error { return validPoints(*p...) }),
		d.Macros.each("macro", d.validMacro),
		d.Instances.each("instance", d.validInstance),
		d.Connections.each("connection", d.validConnection),
		d.Graph.validate(),
		d.validResults(),
	)
}

func (d *Design) validSettings() error {
	switch {
	case d.Grid < 0 || d.FileGrid < 0:
		return errors.New("a grid is negative, want the number of ticks in a unit")
	case d.Grid.Ticks()%d.FileGrid.Ticks() != 0:
		return fmt.Errorf("the file's grid, %d, does not divide the grid, %d", d.FileGrid, d.Grid.Ticks())
	case d.Seams != "" && d.Seams != SeamsClosed && d.Seams != SeamsOpen:
		return fmt.Errorf("seams are %q, want closed or open", d.Seams)
	case d.Metric != "" && d.Metric != Rectilinear && d.Metric != Octilinear:
		return fmt.Errorf("the metric is %q, want rect or oct", d.Metric)
	case d.Boundary != nil && len(d.Boundary) < 3:
		return errors.New("the boundary has fewer than 3 vertices (see Rect.Polygon)")
	}
	if err := validPoints(d.Boundary...); err != nil {
		return fmt.Errorf("the boundary: %w", err)
	}
	return nil
}

func (d *Design) validLayer(l *Layer) error {
	if t := l.RunLengths; t != nil && (len(t.Gaps) == 0 || len(t.Lengths) == 0 || len(t.Gaps) != len(t.Widths) ||
		slices.ContainsFunc(t.Gaps, func(row []int64) bool { return len(row) != len(t.Lengths) })) {
		return errors.New("the run-length table needs a gap for each width and length")
	}
	if slices.ContainsFunc(l.Antennas, func(r AntennaRule) bool { return r.Oxide < 0 || r.Oxide > 31 }) {
		return errors.New("an antenna rule's oxide is not from 0 to 31")
	}
	if t := l.TwoWidths; t != nil && (len(t.Rows) == 0 || slices.ContainsFunc(t.Rows, func(row TwoWidthsRow) bool { return len(row.Gaps) != len(t.Rows) })) {
		return errors.New("the table of two widths needs a gap for each two rows")
	}
	for _, t := range l.CutTables {
		if slices.ContainsFunc(t.Rows, func(row CutRow) bool { return len(row.Gaps) != len(t.Columns) }) {
			return errors.New("a table of cut spacings needs gaps for each row and column")
		}
	}
	var err error
	rules := *l
	eachValue(reflect.ValueOf(&rules).Elem(), "", func(id *LayerID, _ reflect.StructTag) { err = cmp.Or(err, d.Layers.has("layer", *id)) })
	return cmp.Or(err, validConstant("Kind", l.Kind, OtherLayer), validConstant("Direction", l.Direction, Vertical))
}

func (d *Design) validWireRule(r *WireRule) (err error) {
	for _, l := range r.Layers {
		err = cmp.Or(err, d.Layers.has("layer", l.Layer))
	}
	for _, via := range r.Vias {
		err = cmp.Or(err, d.ViaDefs.has("via definition", via))
	}
	return err
}

func (d *Design) validObstacle(o *Obstacle) error {
	if o.Limit < 0 {
		return fmt.Errorf("its limit is %d ticks, want 0 or more", o.Limit)
	}
	return d.validShapes(o.Shape)
}

func validTracks(t *Tracks) error {
	if t.Direction != Horizontal && t.Direction != Vertical {
		return errors.New("its Direction is neither Horizontal nor Vertical")
	}
	if t.Step < 0 || t.Count < 0 || !inReach(t.Start) || t.Step > 0 && t.Count > 16*MaxCoordinate/t.Step {
		return errors.New("its step or count is negative, or its lines reach beyond MaxCoordinate")
	}
	return nil
}

func (d *Design) validPatch(p *Patch) error {
	return cmp.Or(d.Nets.has("net", p.Net), validConstant("Status", p.Status, Cover), d.validShapes(p.Shape))
}

func (d *Design) validNet(n *Net) error {
	return cmp.Or(d.WireRules.has("rule", n.Rule), validConstant("Use", n.Use, Ground), validConstant("Listing", n.Listing, RegularAndSpecial))
}

func (d *Design) validPin(p *Pin) error {
	err := cmp.Or(d.Nets.has("net", p.Net), d.Layers.has("layer", p.Layer), validConstant("Direction", p.Direction, Feedthrough), validPoints(p.At))
	for _, port := range p.Ports {
		err = cmp.Or(err, d.validShapes(port...))
	}
	return err
}

func (d *Design) validWire(w *Wire) error {
	if w.Width < 0 || w.Width%2 != 0 {
		return fmt.Errorf("its width is %d ticks, want an even number from 0 (see Refine)", w.Width)
	}
	if !inReach(w.Width) || !inReach(w.ExtendA) || !inReach(w.ExtendB) {
		return errors.New("its width or an extension is beyond MaxCoordinate")
	}
	return cmp.Or(d.Nets.has("net", w.Net), d.Layers.has("layer", w.Layer), d.Styles.has("style", w.Style),
		d.WireRules.has("rule", w.Rule), validConstant("Status", w.Status, Cover), validPoints(w.A, w.B))
}

func (d *Design) validVia(v *Via) error {
	return cmp.Or(d.Nets.has("net", v.Net), d.ViaDefs.has("via definition", v.Def), validConstant("Orient", v.Orient, FE),
		validConstant("Status", v.Status, Cover), validPoints(v.At))
}

func (d *Design) validViaDef(v *ViaDef) error {
	return cmp.Or(d.Layers.has("layer", v.Bottom), d.Layers.has("layer", v.Top), d.validShapes(v.Shapes...))
}

func (d *Design) validMacro(m *Macro) error {
	err := validPoints(m.Size)
	for _, p := range m.Pins {
		err = cmp.Or(err, validConstant("Use", p.Use, Ground), validConstant("Direction", p.Direction, Feedthrough), d.validShapes(p.Shapes...))
	}
	for i := range m.Obstructions {
		err = cmp.Or(err, d.validObstacle(&m.Obstructions[i]))
	}
	return err
}

func (d *Design) validInstance(c *Instance) error {
	return cmp.Or(d.Macros.has("macro", c.Macro), validConstant("Orient", c.Orient, FE), validConstant("Status", c.Status, Cover), validPoints(c.At))
}

func (d *Design) validConnection(c *Connection) error {
	if err := cmp.Or(d.Nets.has("net", c.Net), d.Instances.has("instance", c.Instance), d.Macros.has("macro", c.Macro)); err != nil {
		return err
	}
	if c.Instance != 0 && d.Instances.At(c.Instance).Macro != c.Macro {
		return fmt.Errorf("instance %d is not of macro %d", c.Instance, c.Macro)
	}
	if c.Pin < 0 || int(c.Pin) >= len(d.Macros.At(c.Macro).Pins) {
		return fmt.Errorf("macro %d has no pin %d", c.Macro, c.Pin)
	}
	return nil
}

// validResults checks what a router or a simplifier has added to d.
func (d *Design) validResults() error {
	if d.Routing != nil {
		for _, n := range d.Routing.Nets {
			if err := d.Nets.has("net", n.Net); err != nil {
				return fmt.Errorf("the routing: %w", err)
			}
		}
	}
	for i, s := range d.Skeletons {
		err := d.Layers.has("layer", s.Layer)
		for _, ends := range s.Segments {
			if slices.Contains(ends[:], nil) {
				err = errors.New("a segment has a nil coordinate")
			}
		}
		if err != nil {
			return fmt.Errorf("skeleton %d: %w", i+1, err)
		}
	}
	return nil
}

func (g *Graph) validate() error {
	if g == nil {
		return nil
	}
	node := func(n NodeID) error {
		if n < 1 || int(n) > g.Nodes {
			return fmt.Errorf("node %d is not from 1 to %d", n, g.Nodes)
		}
		return nil
	}
	for _, t := range g.Terminals {
		if err := node(t); err != nil {
			return fmt.Errorf("terminal: %w", err)
		}
	}
	return g.Edges.each("edge", func(e *Edge) error {
		if e.Weight < 0 && g.Variant == "" {
			return fmt.Errorf("its weight is negative, %d ticks", e.Weight)
		}
		return cmp.Or(node(e.U), node(e.V))
	})
}

func (d *Design) validShapes(shapes ...Shape) error {
	for _, s := range shapes {
		switch {
		case s.Polygon != nil && len(s.Polygon) < 3:
			return errors.New("a polygon has fewer than 3 vertices")
		case s.Rect.Min.X > s.Rect.Max.X || s.Rect.Min.Y > s.Rect.Max.Y:
			return errors.New("a rectangle's Min is beyond its Max (see Box)")
		}
		if err := cmp.Or(d.Layers.has("layer", s.Layer), validPoints(s.Rect.Min, s.Rect.Max), validPoints(s.Polygon...)); err != nil {
			return err
		}
	}
	return nil
}

// inReach leaves room for a design that was refined as far as it can be, and
// for the wires that go around it.
func inReach(ticks int64) bool { return -16*MaxCoordinate <= ticks && ticks <= 16*MaxCoordinate }

func validPoints(points ...Point) error {
	for _, p := range points {
		if !inReach(p.X) || !inReach(p.Y) {
			return fmt.Errorf("the point (%d, %d) is beyond MaxCoordinate: use a coarser grid", p.X, p.Y)
		}
	}
	return nil
}

// validConstant returns an error if the value of a field is past its type's last constant.
func validConstant[T ~uint8](field string, value, last T) error {
	if value > last {
		return fmt.Errorf("its %s is %d, want one of that type's constants", field, uint8(value))
	}
	return nil
}

// has returns an error unless id is 0 or names an object of t.
func (t *Table[ID, T]) has(kind string, id ID) error {
	if id < 0 || int(id) > t.n {
		return fmt.Errorf("there is no %s %d", kind, id)
	}
	return nil
}

// each returns the first error that valid finds, with the object's kind and ID.
func (t *Table[ID, T]) each(kind string, valid func(*T) error) error {
	for c := range t.chunks {
		chunk := t.chunk(c)
		for i := range chunk {
			if err := valid(&chunk[i]); err != nil {
				return fmt.Errorf("%s %d: %w", kind, c*chunkSize+i+1, err)
			}
		}
	}
	return nil
}
