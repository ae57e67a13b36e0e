// Package grid turns rectilinear nets among obstacles into graphs, and trees
// in those graphs back into wires.
//
// It builds the escape graph and sparser ones by shooting rays from pins and
// corners. Start at grid.go, then window.go.
package grid

import (
	"math"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Grid is a graph whose edges are horizontal or vertical wires.
type Grid struct {
	*graph.Graph
	// At gives each node's place.
	At []layout.Point
	// Terminals are the nodes of the pins, in their order.
	Terminals []int32
}

// Lines collects horizontal and vertical segments, which may overlap.
type Lines struct{ rows, columns []geom.Stretch }

// Add adds segments. A point counts as both horizontal and vertical, so it
// becomes a node.
func (l *Lines) Add(segments ...layout.Segment) {
	for _, s := range segments {
		b := s.Bounds()
		if b.Dy() == 0 {
			l.rows = append(l.rows, geom.Stretch{At: b.Min.Y, Low: b.Min.X, High: b.Max.X})
		}
		if b.Dx() == 0 {
			l.columns = append(l.columns, geom.Stretch{At: b.Min.X, Low: b.Min.Y, High: b.Max.Y})
		}
	}
}

// Within returns the parts of the lines in a box, and the box's sides.
func (l *Lines) Within(box layout.Rect) *Lines {
	cut := func(runs []geom.Stretch, first, last, low, high int64) []geom.Stretch {
		kept := []geom.Stretch{{At: first, Low: low, High: high}, {At: last, Low: low, High: high}}
		for _, r := range runs {
			if first < r.At && r.At < last && r.Low <= high && r.High >= low {
				kept = append(kept, geom.Stretch{At: r.At, Low: max(r.Low, low), High: min(r.High, high)})
			}
		}
		return kept
	}
	return &Lines{
		rows:    cut(l.rows, box.Min.Y, box.Max.Y, box.Min.X, box.Max.X),
		columns: cut(l.columns, box.Min.X, box.Max.X, box.Min.Y, box.Max.Y),
	}
}

// Arrange returns the graph with a node at each pin and wherever a horizontal
// line meets a vertical one, or nil if that makes more than limit nodes. Its
// edges meet only at nodes, so a tree in it is also a tree as drawn. Nodes are
// numbered by x, then y.
func (l *Lines) Arrange(pins []layout.Point, limit int) *Grid {
	for _, p := range pins {
		l.Add(layout.Segment{A: p, B: p})
	}
	l.rows, l.columns = geom.MergeStretches(l.rows), geom.MergeStretches(l.columns)
	nodes := 0
	geom.Crossings(l.rows, l.columns, func(_, _ int) bool { nodes++; return nodes <= limit })
	if nodes > limit {
		return nil
	}
	g := &Grid{At: make([]layout.Point, 0, nodes)}
	edges := make([]graph.Edge, 0, 2*nodes)
	lastInRow := slices.Repeat([]int32{graph.None}, len(l.rows))
	lastColumn := graph.None
	geom.Crossings(l.rows, l.columns, func(row, column int) bool {
		v, p := int32(len(g.At)), layout.Pt(l.columns[column].At, l.rows[row].At)
		if u := lastInRow[row]; u != graph.None {
			edges = append(edges, graph.Edge{U: u, V: v, Weight: p.X - g.At[u].X})
		}
		if column == lastColumn {
			edges = append(edges, graph.Edge{U: v - 1, V: v, Weight: p.Y - g.At[v-1].Y})
		}
		g.At, lastInRow[row], lastColumn = append(g.At, p), v, column
		return true
	})
	g.Graph = graph.New(nodes, edges)
	g.Terminals = make([]int32, len(pins))
	for i, p := range pins {
		g.Terminals[i] = g.node(p)
	}
	return g
}

// FromWires returns the grid that wires and pins make by themselves.
func FromWires(wires []layout.Segment, pins []layout.Point) *Grid {
	var lines Lines
	lines.Add(wires...)
	return lines.Arrange(pins, math.MaxInt)
}

// node returns the node at p, in a grid that Arrange made.
func (g *Grid) node(p layout.Point) int32 {
	v, _ := slices.BinarySearchFunc(g.At, p, geom.ComparePoints)
	return int32(v)
}

// Tree returns a tree without stubs in the union of wires, which must join the
// pins and be among the lines that Arrange made this grid from.
func (g *Grid) Tree(wires []layout.Segment) []int32 {
	var edges []int32
	for _, w := range wires {
		box := w.Bounds()
		for v := g.node(box.Min); int(v) < len(g.At) && box.Contains(g.At[v]); {
			arcs := g.Arcs(v)
			i := slices.IndexFunc(arcs, func(a graph.Arc) bool { return a.To > v && box.Contains(g.At[a.To]) })
			if i < 0 {
				break
			}
			v, edges = arcs[i].To, append(edges, arcs[i].Edge)
		}
	}
	return g.Trim(edges, g.Terminals)
}

// Wires returns the union of edges as maximal segments, horizontal ones first.
func (g *Grid) Wires(edges []int32) []layout.Segment {
	wires := make([]layout.Segment, len(edges))
	for i, e := range edges {
		wires[i] = layout.Segment{A: g.At[g.Edges[e].U], B: g.At[g.Edges[e].V]}
	}
	return plane.Merge(wires)
}
