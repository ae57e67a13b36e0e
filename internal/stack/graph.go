package stack

import (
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

// Arrange turns the lines into a graph. More lines may be added afterwards.
func (l *Lines) Arrange() *Graph {
	n := l.net
	free, points := make([][2][]geom.Stretch, len(n.Levels)), make([][]layout.Point, len(n.Levels))
	for level := range free {
		free[level] = l.freeParts(level)
		points[level] = n.junctions(int32(level), free[level])
	}
	carry := func(from, to int) {
		for _, p := range points[from] {
			if rows.find(free[to][rows], p) >= 0 || columns.find(free[to][columns], p) >= 0 {
				points[to] = append(points[to], p)
			}
		}
		slices.SortFunc(points[to], geom.ComparePoints)
		points[to] = slices.Compact(points[to])
	}
	for level := 1; level < len(points); level++ {
		carry(level-1, level)
	}
	for level := len(points) - 1; level > 0; level-- {
		carry(level, level-1)
	}
	places := 0
	for _, level := range points {
		places += len(level)
	}
	g := &Graph{Net: n, exits: l.exits, Nodes: n.Pieces, Places: make([]Place, 0, places), Edges: make([][2]int32, 0, 2*places)}
	below := 0
	for level := range points {
		first := len(g.Places)
		g.addLevel(int32(level), points[level], free[level])
		g.addVias(below, first)
		below, points[level] = first, nil
	}
	return g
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

// addLevel adds the sorted points of a level, and the wires between them.
func (g *Graph) addLevel(level int32, points []layout.Point, lines [2][]geom.Stretch) {
	var last [2][]int32
	for _, a := range axes {
		last[a] = slices.Repeat([]int32{-1}, len(lines[a]))
	}
	for _, p := range points {
		place, node := int32(len(g.Places)), int32(g.Nodes)
		g.touching(level, geom.PointBox(p), func(s *shape) bool {
			node = s.piece
			return false
		})
		if g.Places = append(g.Places, Place{p, level, node}); int(node) == g.Nodes {
			g.Nodes++
		}
		for _, a := range axes {
			if line := a.find(lines[a], p); line >= 0 && g.Levels[level].Wires {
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
