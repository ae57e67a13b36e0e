package stack

import (
	"cmp"
	"context"
	"slices"

	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Graph is a net's lines with a node wherever they meet, and a via wherever two
// levels have a line at a node. All places on one piece of metal are one node,
// which has the piece's number.
type Graph struct {
	*Net
	Nodes  int
	Places []Place
	// Edges join two places on different nodes, the lower one first.
	Edges [][2]int32

	exits [2][]geom.Stretch
}

// Place is a point on a level, and its node.
type Place struct {
	layout.Point
	Level, Node int32
}

// Arrange turns the lines into a graph. More lines may be added afterwards. It fails only if ctx ends.
func (l *Lines) Arrange(ctx context.Context) (*Graph, error) {
	n, lines := l.net, 0
	for _, drawn := range l.drawn {
		lines += len(drawn[rows]) + len(drawn[columns])
	}
	levels := make([]levelGraph, len(n.Levels))
	err := cmp.Or(
		n.each(ctx, lines, len(levels), func(i int) { levels[i].lines = l.freeParts(i) }),
		n.each(ctx, lines, len(levels), func(i int) { levels[i].points = n.junctions(int32(i), levels[i].lines) }),
	)
	for i := 1; i < len(levels) && ctx.Err() == nil; i++ {
		levels[i].adopt(levels[i-1].points)
	}
	for i := len(levels) - 1; i > 0 && ctx.Err() == nil; i-- {
		levels[i-1].adopt(levels[i].points)
	}
	if err := cmp.Or(err, n.each(ctx, lines, len(levels), func(i int) { levels[i].locate(n, int32(i)) })); err != nil {
		return nil, err
	}
	places := 0
	for _, level := range levels {
		places += len(level.points)
	}
	g := &Graph{Net: n, exits: l.exits, Nodes: n.Pieces, Places: make([]Place, 0, places), Edges: make([][2]int32, 0, 2*places)}
	below := 0
	for i := range levels {
		first := len(g.Places)
		g.addLevel(int32(i), &levels[i])
		g.addVias(below, first)
		below, levels[i] = first, levelGraph{}
	}
	return g, nil
}

// levelGraph is the part of a graph on one level.
type levelGraph struct {
	lines [2][]geom.Stretch
	// points are sorted, and on says for each what it lies on.
	points []layout.Point
	on     []incidence
}

// incidence holds a piece of metal, and a line of each axis. Each may be -1 for none.
type incidence struct {
	piece int32
	line  [2]int32
}

// adopt adds those of a neighbouring level's sorted points that lie on a line, as places for vias.
func (l *levelGraph) adopt(points []layout.Point) {
	own, all := l.points, make([]layout.Point, 0, len(l.points)+len(points)/2)
	for _, p := range points {
		for len(own) > 0 && geom.ComparePoints(own[0], p) < 0 {
			all, own = append(all, own[0]), own[1:]
		}
		if (len(own) == 0 || own[0] != p) && (columns.find(l.lines[columns], p) >= 0 || rows.find(l.lines[rows], p) >= 0) {
			all = append(all, p)
		}
	}
	l.points = append(all, own...)
}

func (l *levelGraph) locate(n *Net, level int32) {
	l.on = make([]incidence, len(l.points))
	for i, p := range l.points {
		on := &l.on[i]
		*on = incidence{-1, [2]int32{int32(rows.find(l.lines[rows], p)), int32(columns.find(l.lines[columns], p))}}
		n.touching(level, geom.PointBox(p), func(s *shape) bool {
			on.piece = s.piece
			return false
		})
	}
}

// freeParts returns the merged rows and columns of a level, less what is blocked.
func (l *Lines) freeParts(level int) (free [2][]geom.Stretch) {
	var scratch []geom.Stretch
	for _, a := range axes {
		l.drawn[level][a] = geom.MergeStretches(l.drawn[level][a])
		for _, line := range l.drawn[level][a] {
			free[a] = l.net.appendFree(free[a], level, a, line, &scratch)
		}
		free[a] = geom.MergeStretches(append(free[a], l.exits[a]...))
	}
	return free
}

// junctions returns, in order, the points where lines cross, or enter or leave the net's metal.
func (n *Net) junctions(level int32, lines [2][]geom.Stretch) (points []layout.Point) {
	geom.Crossings(lines[rows], lines[columns], func(row, column int) bool {
		points = append(points, layout.Pt(lines[columns][column].At, lines[rows][row].At))
		return true
	})
	var covered []geom.Stretch
	for _, a := range axes {
		for _, line := range lines[a] {
			covered = covered[:0]
			n.touching(level, a.box(line), func(s *shape) bool {
				covered = append(covered, a.stretch(s.Intersect(a.box(line))))
				return true
			})
			for _, c := range geom.MergeStretches(covered) {
				points = append(points, a.point(c.At, c.Low), a.point(c.At, c.High))
			}
		}
	}
	slices.SortFunc(points, geom.ComparePoints)
	return slices.Compact(points)
}

// addLevel adds the points of a level, and the wires between them.
func (g *Graph) addLevel(level int32, l *levelGraph) {
	var last [2][]int32
	for _, a := range axes {
		last[a] = slices.Repeat([]int32{-1}, len(l.lines[a]))
	}
	for i, p := range l.points {
		place, node := int32(len(g.Places)), l.on[i].piece
		if node < 0 {
			node = int32(g.Nodes)
			g.Nodes++
		}
		g.Places = append(g.Places, Place{p, level, node})
		for a, line := range l.on[i].line {
			if line >= 0 && g.Levels[level].Wires {
				g.join(last[a][line], place)
				last[a][line] = place
			}
		}
	}
}

// addVias joins the places from first on to those of the level that starts at below.
func (g *Graph) addVias(below, first int) {
	for upper := first; below < first && upper < len(g.Places); {
		order := geom.ComparePoints(g.Places[below].Point, g.Places[upper].Point)
		if order == 0 {
			g.join(int32(below), int32(upper))
		}
		if order <= 0 {
			below++
		} else {
			upper++
		}
	}
}

func (g *Graph) join(a, b int32) {
	if a >= 0 && g.Places[a].Node != g.Places[b].Node {
		g.Edges = append(g.Edges, [2]int32{a, b})
	}
}

// Ends returns the nodes of an edge.
func (g *Graph) Ends(edge int32) (u, v int32) {
	return g.Places[g.Edges[edge][0]].Node, g.Places[g.Edges[edge][1]].Node
}

// Step returns the wire or via of an edge.
func (g *Graph) Step(edge int32) Window {
	a, b := g.Places[g.Edges[edge][0]], g.Places[g.Edges[edge][1]]
	return Window{layout.Rect{Min: a.Point, Max: b.Point}, a.Level, b.Level}
}

// Blocked reports whether an edge lies on an exit of a [Net.Whole] graph, and is not legal.
func (g *Graph) Blocked(edge int32) bool {
	step := g.Step(edge)
	for _, a := range axes {
		if slices.ContainsFunc(g.exits[a], func(exit geom.Stretch) bool { return a.box(exit).Touches(step.Rect) }) {
			return !g.Legal(Wiring{step})
		}
	}
	return false
}

// Components returns the partition of the nodes into connected parts.
func (g *Graph) Components() *container.Sets {
	parts := container.NewSets(g.Nodes)
	for e := range int32(len(g.Edges)) {
		parts.Union(g.Ends(e))
	}
	return parts
}
