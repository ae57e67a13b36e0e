package figure

import (
	"slices"

	"github.com/keepout-eda/keepout/layout"
	"github.com/keepout-eda/keepout/render/internal/paint"
	"github.com/keepout-eda/keepout/render/internal/review"
	"github.com/keepout-eda/keepout/render/internal/scene"
	"github.com/keepout-eda/keepout/render/internal/theme"
)

// styler chooses the look of each shape in one picture.
type styler struct {
	design *layout.Design
	colors []paint.Color
	// shown says for each layer ID whether it is drawn.
	shown []bool
	// focus holds the nets that stand out.
	focus []layout.NetID
	// faint pales every net that is not in focus.
	faint bool
	// obstructed keeps the obstructions of cells from being paled with the nets.
	obstructed bool
	// fault, if set, is the layer of a violation. The nets in focus then have
	// colours of their own, in place of their layers'.
	fault layout.LayerID
	// strength is the opacity of ordinary metal.
	strength float64
	// stroke is the width of centre lines.
	stroke float64
	// size is 1, or less in a small picture, whose lines and points are finer.
	size float64
	// openFrom is the size on the page from which a cell shows its contents and name.
	openFrom float64
	// byNet colours by net, as the design has only one layer.
	byNet bool
	// layered colours obstacles by layer. With underLines, metal is pale, and lies under all centre lines.
	layered, underLines bool
}

func newStyler(d *layout.Design) *styler {
	s := &styler{design: d, colors: theme.Layers(d), strength: 0.7, stroke: 1.6, size: 1, openFrom: 50, byNet: d.Layers.Len() <= 1}
	s.layered = scene.Layered(d)
	s.underLines = s.layered && scene.HasCentreLines(d)
	s.shown = slices.Repeat([]bool{true}, len(s.colors))
	for _, many := range []int{300, 3000, 30000} {
		if d.Wires.Len() > many || d.Graph != nil && len(d.Graph.Terminals) > many/3 {
			s.stroke *= 0.62
		}
	}
	return s
}

// class is what decides the look of a shape.
type class struct {
	kind  scene.Kind
	layer layout.LayerID
	// net is set only where the look depends on it.
	net     layout.NetID
	focused bool
	kept    bool
}

// namedNets is the most nets that the legend lists by colour.
const namedNets = 10

func (s *styler) classOf(shape *scene.Shape) (c class, shown bool) {
	c = class{kind: shape.Kind, layer: shape.Layer, kept: shape.Kept}
	switch shape.Kind {
	case scene.Obstruction, scene.SoftObstacle, scene.HardObstacle, scene.Skeleton:
		if !s.layered || s.fault != layout.NoLayer || shape.Kind == scene.Skeleton {
			c.layer = layout.NoLayer
		}
		return c, s.shown[shape.Layer] && (s.fault == layout.NoLayer || s.atFault(shape.Layer))
	case scene.ViaPoint, scene.Pin:
		c.layer = layout.NoLayer
	}
	switch c.focused = shape.Net != layout.NoNet && slices.Contains(s.focus, shape.Net); {
	case c.focused:
		c.net = shape.Net
		if c.kind == scene.Power {
			c.kind = scene.Metal
		}
		if s.fault != layout.NoLayer && !s.atFault(shape.Layer) {
			c.layer = -1
		}
	case s.byNet && !s.faint && shape.Net != layout.NoNet:
		c.net = (shape.Net-1)%namedNets + 1
	}
	return c, s.shown[shape.Layer]
}

func (s *styler) atFault(layer layout.LayerID) bool {
	return layer == s.fault || layer == layout.NoLayer
}

// The orders of what lies above all layers.
const (
	focusOrder = 1 << 20
	pointOrder = 1 << 22
)

func (s *styler) lookOf(c class) look {
	l := look{kind: c.kind, order: int(c.kind) - 100, rank: pointOrder - int(c.kind)}
	switch c.kind {
	case scene.Cell:
		l.label, l.color, l.fill, l.width = "cell", theme.Rule, 0.17, 0.35
	case scene.Obstruction:
		l.label, l.color, l.fill, l.width, l.hatch = "cell obstruction", theme.Quiet, 0.16, 0.4, 1
		if s.faint && !s.obstructed {
			l.fill, l.hatch, l.pale = 0.08, 0, 0.65
		}
	case scene.HardObstacle:
		l.label, l.color, l.fill, l.width, l.hatch, l.least = "obstacle", theme.Quiet, 0.3, 0.6, 1, 0.3
		if s.design.Obstacles.Len() > 1000 {
			l.width, l.pale = 0.3, 0.3
		}
		if len(s.design.Skeletons) > 0 {
			l.fill, l.hatch = 0.18, 0
		}
	case scene.SoftObstacle:
		l.label, l.color, l.fill, l.width, l.dashed, l.least = "soft obstacle", theme.Soft, 0.15, 0.8, true, 0.3
	case scene.GraphEdge:
		l.label, l.color, l.width, l.order = "edge of the graph", paint.Mix(theme.Rule, theme.Grey, 0.25), 0.35, -200
	case scene.Searched:
		l.label, l.color, l.width = "searched", theme.Searched, 0.8
	case scene.Skeleton:
		l.label, l.color, l.width = "skeleton", theme.Skeleton, 1.2
		if len(s.design.Skeletons) > 300 {
			l.width = 0.5
		}
	case scene.Node:
		l.label, l.color, l.width, l.order = "Steiner node", theme.Series(0), 2.2*s.size, pointOrder
	case scene.ViaPoint, scene.Pin:
		return keptLook(c, s.pointLook(c))
	default:
		return keptLook(c, s.wiringLook(c))
	}
	if c.kind.IsArea() && c.kind != scene.Cell && c.layer != layout.NoLayer {
		// Where the obstacles of neighbouring layers overlap, their hatching crosses.
		l.label, l.color = l.label+" on "+s.design.Layers.At(c.layer).Name, s.colors[c.layer]
		l.rank, l.fill, l.hatch = l.rank-focusOrder+int(c.layer), 0.06, l.hatch*float64(c.layer%2*2-1)
		if s.design.Obstacles.Len() > 100 {
			l.width, l.pale = 0.3, 0.45
		}
	}
	return l
}

// keptLook pales the wiring that a router found there, so that what it added stands out.
func keptLook(c class, l look) look {
	if !c.kept {
		return l
	}
	if l.label != "" {
		l.label += ", kept"
	}
	l.order, l.color = l.order-1, paint.Mix(l.color, theme.White, 0.6)
	return l
}

func (s *styler) pointLook(c class) look {
	l := look{kind: c.kind, order: pointOrder + int(c.kind), rank: focusOrder, label: "pin", color: theme.Ink, width: 2.6 * s.size}
	if c.kind == scene.ViaPoint {
		l.label, l.width = "via", s.stroke
	} else if s.design.Graph != nil {
		l.label = "terminal"
	}
	if s.faint && !c.focused {
		l.label, l.color, l.width, l.order = "", theme.Grey, l.width*0.7, focusOrder-1
	}
	return l
}

func (s *styler) wiringLook(c class) look {
	l := look{kind: c.kind, order: 16*int(c.layer) + int(c.kind), rank: int(c.layer), fill: s.strength, least: 0.4}
	if c.layer >= 0 {
		l.label, l.color = s.design.Layers.At(c.layer).Name, s.colors[c.layer]
	}
	if s.byNet {
		l.label, l.color = s.netLabel(c), theme.Series(max(int(c.net)-1, 0))
		l.rank = int(c.net)
		if c.net == layout.NoNet && !s.faint && s.design.Graph == nil && s.design.Nets.Len() > 0 {
			l.label, l.color, l.rank = "on no net", theme.Grey, namedNets+1
		}
	}
	switch {
	case c.focused:
		return s.focusLook(c, l)
	case s.faint:
		l.fill, l.pale = 0.13, 0.6
		if s.fault != layout.NoLayer && c.layer == s.fault {
			l.fill, l.width = 0.2, 0.3
		} else if s.fault != layout.NoLayer {
			l.fill = 0.08
		}
		if s.byNet {
			l.color = theme.Grey
		}
	case c.kind == scene.Power:
		l.fill, l.order = 0.25*s.strength, -50
	}
	if s.underLines && c.kind == scene.Metal && !s.faint {
		l.fill, l.width, l.pale, l.rank = 0.25, 0.4, 0.2, l.rank+pointOrder
		if c.layer > 0 {
			l.label = "metal on " + l.label
		}
	}
	if c.kind == scene.CentreLine {
		if l.width = s.stroke * s.size; s.underLines {
			l.order, l.width = l.order+focusOrder/2, 1.3*l.width
		}
	} else if s.design.Layers.At(c.layer).Kind == layout.CutLayer {
		l.least = 0
	}
	return l
}

func (s *styler) netLabel(c class) string {
	switch {
	case s.design.Graph != nil:
		return "tree"
	case s.faint && !c.focused:
		return "other nets"
	case c.net == layout.NoNet || !c.focused && s.design.Nets.Len() > namedNets:
		return ""
	}
	return s.netName(c.net)
}

// netName writes "net clk", and "net" for a net that has no other name.
func (s *styler) netName(net layout.NetID) string {
	if name := s.design.Nets.At(net).Name; name != "net" {
		return review.Join(" ", "net", name)
	}
	return "net"
}

func (s *styler) focusLook(c class, l look) look {
	rank := slices.Index(s.focus, c.net)
	l.order, l.fill, l.width, l.least = focusOrder+l.order, 0.75, 0.6, 1
	if c.kind == scene.CentreLine {
		l.width = 2
	}
	if s.byNet || s.fault != layout.NoLayer {
		l.color = theme.Series(rank)
	}
	if s.byNet {
		return l
	}
	if s.fault == layout.NoLayer {
		// The net's layers lie over one another, and each must show.
		l.fill, l.width = 0.4, max(l.width, 0.9)
		return l
	}
	name := s.design.Nets.At(c.net).Name
	if l.rank = rank - 200; c.layer < 0 {
		l.rank += 100
		l.label, l.order, l.fill, l.dashed = name+" on other layers", focusOrder-100+rank, 0.1, true
		return l
	}
	l.label, l.order, l.width = name+" on "+s.design.Layers.At(s.fault).Name, focusOrder+rank, max(l.width, 0.9)
	return l
}
