package metal

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/layout"
)

// The layers of a sketch.
const (
	m1 layout.LayerID = iota + 1
	v1
	m2
	v2
	m3
)

// sketch builds a small design on five layers that have no rules at first.
type sketch struct {
	*layout.Design
	Options
	nets map[string]layout.NetID
}

func newSketch() *sketch {
	s := &sketch{Design: &layout.Design{}, nets: map[string]layout.NetID{"": layout.NoNet}}
	for i, name := range []string{"m1", "v1", "m2", "v2", "m3"} {
		s.Layers.Add(layout.Layer{Name: name, Kind: layout.LayerKind(i % 2)})
	}
	return s
}

func (s *sketch) rule(id layout.LayerID, set func(*layout.Layer)) {
	l := s.Layers.At(id)
	set(&l)
	s.Layers.Set(id, l)
}

func (s *sketch) spacing(rules ...layout.Spacing) {
	s.rule(m1, func(l *layout.Layer) { l.Spacings = rules })
}

// net returns a net by name. Those whose names begin with V are special supplies.
func (s *sketch) net(name string) layout.NetID {
	if _, ok := s.nets[name]; !ok {
		net := layout.Net{Name: name}
		if name[0] == 'V' {
			net.Use, net.Listing = layout.Power, layout.Special
		}
		s.nets[name] = s.Nets.Add(net)
	}
	return s.nets[name]
}

func rect(layer layout.LayerID, x1, y1, x2, y2 int64) layout.Shape {
	return layout.Shape{Layer: layer, Rect: layout.Box(x1, y1, x2, y2)}
}

func ringOf(layer layout.LayerID, xy ...int64) layout.Shape {
	s := layout.Shape{Layer: layer}
	for p := range slices.Chunk(xy, 2) {
		s.Polygon = append(s.Polygon, layout.Pt(p[0], p[1]))
	}
	return s
}

func (s *sketch) patch(net string, shapes ...layout.Shape) {
	for _, area := range shapes {
		s.Patches.Add(layout.Patch{Shape: area, Net: s.net(net), Special: net == "" || net[0] == 'V'})
	}
}

// metal adds a routed rectangle on m1.
func (s *sketch) metal(net string, x1, y1, x2, y2 int64) { s.patch(net, rect(m1, x1, y1, x2, y2)) }

// wire adds a wire with flush ends.
func (s *sketch) wire(net string, layer layout.LayerID, width, x1, y1, x2, y2 int64) layout.WireID {
	return s.Wires.Add(layout.Wire{
		Segment: layout.Segment{A: layout.Pt(x1, y1), B: layout.Pt(x2, y2)},
		Net:     s.net(net), Layer: layer, Width: width, Pos: layout.Pos{Line: int32(s.Wires.Len() + 1)},
	})
}

// via adds a via through a cut layer, with a cut of side 10 and metal of side 20.
func (s *sketch) via(net string, cut layout.LayerID, x, y int64) {
	def := s.ViaDefs.Add(layout.ViaDef{Bottom: cut - 1, Top: cut + 1, Shapes: []layout.Shape{
		rect(cut-1, -10, -10, 10, 10), rect(cut, -5, -5, 5, 5), rect(cut+1, -10, -10, 10, 10),
	}})
	s.Vias.Add(layout.Via{Net: s.net(net), Def: def, At: layout.Pt(x, y)})
}

// pin adds a pin with a port for each shape.
func (s *sketch) pin(net string, ports ...layout.Shape) {
	pin := layout.Pin{Name: fmt.Sprint("p", s.Pins.Len()+1), Net: s.net(net), At: ports[0].Bounds().Min}
	for _, port := range ports {
		pin.Ports = append(pin.Ports, []layout.Shape{port})
	}
	s.Pins.Add(pin)
}

func (s *sketch) point(net string, layer layout.LayerID, x, y int64) {
	s.Pins.Add(layout.Pin{Net: s.net(net), Layer: layer, At: layout.Pt(x, y)})
}

func (s *sketch) block(area layout.Shape) { s.Obstacles.Add(layout.Obstacle{Name: "b", Shape: area}) }

// cell places a macro at the origin, and puts its pins on the nets in turn.
func (s *sketch) cell(m layout.Macro, nets ...string) {
	macro := s.Macros.Add(m)
	id := s.Instances.Add(layout.Instance{Name: fmt.Sprint("u", s.Instances.Len()+1), Macro: macro})
	for i, net := range nets {
		if net != "" {
			s.Connections.Add(layout.Connection{Net: s.net(net), Instance: id, Macro: macro, Pin: int32(i)})
		}
	}
}

func macroPin(name string, shapes ...layout.Shape) layout.MacroPin {
	pin := layout.MacroPin{Name: name, Shapes: shapes}
	if name[0] == 'V' {
		pin.Use = layout.Power
	}
	return pin
}

// findings checks the sketch in one tile and in the smallest tiles, which must agree.
func (s *sketch) findings(t *testing.T) []finding.Finding {
	t.Helper()
	require.NoError(t, s.Validate())
	found, err := Check(t.Context(), s.Design, s.Options)
	require.NoError(t, err)
	tiled, err := checkInTiles(t.Context(), s.Design, s.Options, 1)
	require.NoError(t, err)
	require.Equal(t, found, tiled)
	return asked(found, s.Options)
}

// asked leaves out the warnings about whole pieces of metal, which most sketches
// would get, unless the options name their rules.
func asked(found []finding.Finding, o Options) []finding.Finding {
	return slices.DeleteFunc(found, func(f finding.Finding) bool {
		return (f.Rule == finding.Dangling || f.Rule == finding.Unpowered) && !o.Rules[f.Rule]
	})
}

// summary writes each finding as "rule layer names".
func summary(d *layout.Design, found []finding.Finding) []string {
	var lines []string
	for _, f := range found {
		var names []string
		for _, net := range f.Nets {
			names = append(names, d.Nets.At(net).Name)
		}
		slices.Sort(names)
		words := slices.Concat([]string{string(f.Rule), d.Layers.At(f.Layer).Name}, names, []string{f.Obstacle})
		lines = append(lines, strings.Join(strings.Fields(strings.Join(words, " ")), " "))
	}
	slices.Sort(lines)
	return lines
}
