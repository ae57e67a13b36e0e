package web

import (
	"cmp"
	"math"
	"slices"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/escape"
	"github.com/keepout-eda/keepout/layout"
	"github.com/keepout-eda/keepout/render/internal/figure"
	"github.com/keepout-eda/keepout/render/internal/paint"
	"github.com/keepout-eda/keepout/render/internal/review"
	"github.com/keepout-eda/keepout/render/internal/scene"
	"github.com/keepout-eda/keepout/render/internal/theme"
)

// picture is what the viewer draws. script/types.js describes each field.
type picture struct {
	Ticks     float64   `json:"ticks"`
	Unit      string    `json:"unit"`
	Schematic bool      `json:"schematic"`
	Layered   bool      `json:"layered,omitempty"`
	PaleMetal bool      `json:"paleMetal,omitempty"`
	Whole     []float64 `json:"whole"`
	Start     []float64 `json:"start"`
	Boundary  []float64 `json:"boundary,omitempty"`
	Layers    []layer   `json:"layers"`
	Nets      []string  `json:"nets"`
	Lengths   []string  `json:"lengths"`
	Focus     []int32   `json:"focus,omitempty"`
	Groups    []*group  `json:"groups,omitempty"`
	Macros    []macro   `json:"macros,omitempty"`
	Labels    []label   `json:"labels,omitempty"`
	Marks     []*mark   `json:"marks,omitempty"`
	Changes   []change  `json:"changes,omitempty"`
	Removed   []*group  `json:"removed,omitempty"`
	Added     []*group  `json:"added,omitempty"`
}

type layer struct {
	Name   string `json:"name"`
	Color  string `json:"color"`
	Hidden bool   `json:"hidden"`
}

// group is the shapes of one kind on one layer.
type group struct {
	Kind   string      `json:"kind"`
	Layer  int32       `json:"layer"`
	Kept   bool        `json:"kept,omitempty"`
	Shapes []float64   `json:"shapes,omitempty"`
	Rings  [][]float64 `json:"rings,omitempty"`
	kind   scene.Kind
	last   paint.Point
}

type macro struct {
	Name   string         `json:"name"`
	Pins   []string       `json:"pins"`
	Size   [2]int64       `json:"size"`
	Groups []*group       `json:"groups,omitempty"`
	Cells  []int64        `json:"cells"`
	Names  []string       `json:"names"`
	Nets   []layout.NetID `json:"nets"`
}

type label struct {
	Box   []float64  `json:"box"`
	Top   [2]float64 `json:"top"`
	Text  string     `json:"text"`
	Kind  string     `json:"kind"`
	Layer int32      `json:"layer"`
}

var kindNames = [...]string{
	scene.Cell: "cell", scene.Obstruction: "obstruction", scene.SoftObstacle: "soft", scene.HardObstacle: "hard",
	scene.Power: "power", scene.Metal: "metal", scene.Cut: "cut", scene.GraphEdge: "edge", scene.Searched: "searched",
	scene.Skeleton: "skeleton", scene.CentreLine: "line", scene.ViaPoint: "via", scene.Node: "node", scene.Pin: "pin",
}

// groups sorts shapes by kind and layer.
type groups []*group

func (all *groups) add(s scene.Shape) {
	i := slices.IndexFunc(*all, func(g *group) bool { return g.kind == s.Kind && g.Layer == int32(s.Layer) && g.Kept == s.Kept })
	if i < 0 {
		i, *all = len(*all), append(*all, &group{Kind: kindNames[s.Kind], Layer: int32(s.Layer), Kept: s.Kept, kind: s.Kind})
	}
	g := (*all)[i]
	if s.Ring != nil {
		g.Rings = append(g.Rings, append([]float64{float64(s.Net)}, flat(s.Ring...)...))
		return
	}
	// Differences are short, and pack well.
	g.Shapes = append(g.Shapes, s.A.X-g.last.X, s.A.Y-g.last.Y, s.B.X-s.A.X, s.B.Y-s.A.Y, float64(s.Net))
	g.last = s.A
}

// sorted returns the groups bottom first: metal by layer, all else by kind.
func (all groups) sorted() []*group {
	level := func(g *group) scene.Kind {
		switch g.kind {
		case scene.Cut:
			return scene.Metal
		case scene.GraphEdge:
			return scene.Cell
		}
		return g.kind
	}
	slices.SortStableFunc(all, func(a, b *group) int { return cmp.Or(cmp.Compare(level(a), level(b)), cmp.Compare(a.Layer, b.Layer)) })
	return all
}

func flat(points ...paint.Point) (numbers []float64) {
	for _, p := range points {
		numbers = append(numbers, p.X, p.Y)
	}
	return numbers
}

func corners(b paint.Box) []float64 { return []float64{b.X0, b.Y0, b.X1, b.Y1} }

// newPicture has no marks or changes, so it serves for an earlier revision too.
func newPicture(s figure.Subject) *picture {
	sc, d := s.Scene, s.Scene.Design
	whole := figure.Subject{Scene: sc, Before: s.Before}.Window()
	p := &picture{
		Ticks: sc.Ticks(), Unit: escape.Text(s.Report.Unit), Schematic: sc.Schematic, Layered: scene.Layered(d), PaleMetal: scene.Layered(d) && scene.HasCentreLines(d),
		Whole: corners(whole), Start: corners(s.Window()),
		Boundary: flat(sc.Boundary()...), Focus: netIDs(sc, s.Nets), Macros: macros(sc), Lengths: make([]string, d.Nets.Len()+1),
	}
	for id, color := range theme.Layers(d) {
		name := d.Layers.At(layout.LayerID(id)).Name
		p.Layers = append(p.Layers, layer{escape.Text(name), paint.Hex(color), id > 0 && len(s.Layers) > 0 && !slices.Contains(s.Layers, name)})
	}
	for id := range d.Nets.Len() + 1 {
		p.Nets = append(p.Nets, escape.Text(d.Nets.At(layout.NetID(id)).Name))
	}
	var shapes groups
	sc.Each(whole, math.Inf(1), func(shape scene.Shape) bool {
		shapes.add(shape)
		p.label(shape)
		return true
	})
	p.Groups = shapes.sorted()
	return p
}

// addFindings adds what the report says of the picture's design.
func (p *picture) addFindings(s figure.Subject) {
	for _, n := range s.Report.Nets {
		p.Lengths[s.Scene.Net(n.Name)] = escape.Text(review.Measure(n.Length, s.Report.Unit))
	}
	if p.Marks = marks(s); s.Before != nil {
		p.addChanges(s)
	}
}

// label keeps the name of a pin, a node or an obstacle, up to a limit.
func (p *picture) label(s scene.Shape) {
	const most = 20_000
	if s.Kind == scene.Cell || s.Name == "" || len(p.Labels) >= most {
		return
	}
	b := s.Bounds()
	l := label{Box: corners(b), Top: [2]float64{b.X0, b.X1}, Text: escape.Text(s.Name), Kind: kindNames[s.Kind], Layer: int32(s.Layer)}
	for _, side := range s.Ring.Sides() {
		if side.A.Y == b.Y1 && side.B.Y == b.Y1 {
			l.Top = [2]float64{min(side.A.X, side.B.X), max(side.A.X, side.B.X)}
		}
	}
	p.Labels = append(p.Labels, l)
}

func netIDs(sc *scene.Scene, names []string) (ids []int32) {
	for _, name := range names {
		if id := sc.Net(name); id != layout.NoNet {
			ids = append(ids, int32(id))
		}
	}
	return ids
}

// macros returns each macro that is placed, with its cells.
func macros(sc *scene.Scene) []macro {
	d := sc.Design
	all := make([]macro, d.Macros.Len()+1)
	last, nets := make([]layout.Point, len(all)), chip.NewPinNets(d)
	for id, c := range d.Instances.All() {
		if m := &all[c.Macro]; !c.Unplaced {
			shift := c.Transform(d.Macros.At(c.Macro).Size).Shift
			step := shift.Sub(last[c.Macro])
			m.Cells, last[c.Macro] = append(m.Cells, step.X, step.Y, int64(c.Orient)), shift
			m.Names, m.Nets = append(m.Names, escape.Text(c.Name)), append(m.Nets, nets.NetsOf(id)...)
		}
	}
	for id, source := range d.Macros.All() {
		m := &all[id]
		if m.Cells == nil {
			continue
		}
		var shapes groups
		sc.Macro(source, shapes.add)
		m.Name, m.Size, m.Groups, m.Pins = escape.Text(source.Name), [2]int64{source.Size.X, source.Size.Y}, shapes.sorted(), []string{}
		for _, pin := range source.Pins {
			m.Pins = append(m.Pins, escape.Text(pin.Name))
		}
		if m.Nets == nil {
			m.Nets = []layout.NetID{}
		}
	}
	return slices.DeleteFunc(all, func(m macro) bool { return m.Cells == nil })
}
