package steinlib

import (
	"strconv"
	"strings"

	"github.com/keepout-eda/keepout/internal/decimal"
	"github.com/keepout-eda/keepout/layout"
)

// finish checks what the sections say of each other, and makes the design a
// point set or a graph. Text is the whole instance.
func (r *reader) finish(text []byte) error {
	if r.nodes.line == 0 {
		return r.lines.Errorf("the instance has no SECTION Graph with a count of Nodes")
	}
	if r.graph.Solution == nil && r.length.Text != "" {
		r.Verbatim.Add(r.length)
	}
	edgeless := r.graph.Edges.Len() == 0 && r.edges.count == 0 && (r.edges.line == 0 || !r.seen[terminalsSection])
	var err error
	switch {
	case edgeless && r.otherPoints > 0:
		r.vary("non-planar point set")
		r.Graph, r.graph.Nodes = &r.graph, r.nodes.count
		err = r.compare(r.nodes, r.otherPoints+len(r.points), "point")
	case edgeless && (r.seen[coordinatesSection] || r.obstacles.line != 0):
		return r.finishPoints()
	default:
		err = r.finishGraph()
	}
	if r.graph.Variant != "" {
		r.keepWhole(text)
	}
	return err
}

// compare holds a count against the entries, if the file states it.
func (r *reader) compare(d declared, found int, thing string) error {
	if d.line == 0 {
		return nil
	}
	return r.CompareCount(d.line, "the file", d.count, found, thing)
}

func (r *reader) finishPoints() error {
	if err := r.compare(r.nodes, len(r.points), "point"); err != nil {
		return err
	}
	if err := r.compare(r.obstacles, r.Obstacles.Len(), "obstacle"); err != nil {
		return err
	}
	if len(r.listed) > 0 && len(r.listed) != len(r.points) || r.graph.Variant != "" || r.graph.Solution != nil {
		return r.Errorf(r.nodes.line, "the instance has no edges, yet its other sections are those of a graph")
	}
	for _, p := range r.points {
		r.AddPoint(p.at, p.line)
	}
	r.Seams, r.Metric = layout.SeamsOpen, metricOf(r.problem)
	if strings.Contains(r.problem, "euclid") {
		r.Warnf(r.problemLine, "the file poses the Euclidean problem, which keepout does not solve: "+
			"only its points are read, and lengths of rectilinear or octilinear trees do not compare with its optimum")
	}
	return nil
}

// metricOf returns the metric that a Problem line, in lower case, names.
func metricOf(problem string) layout.Metric {
	switch {
	case strings.Contains(problem, "rectilinear"):
		return layout.Rectilinear
	case strings.Contains(problem, "octilinear"):
		return layout.Octilinear
	}
	return ""
}

func (r *reader) finishGraph() error {
	r.Graph, r.graph.Nodes = &r.graph, r.nodes.count
	edges := r.graph.Edges.Len()
	if r.edges.count > edges {
		edges += r.twoWay
	}
	if err := r.compare(r.edges, edges, "edge"); err != nil {
		return err
	}
	r.joinArcs()
	r.varyByProblem()
	if !r.seen[terminalsSection] && r.graph.Variant == "" {
		return r.lines.Errorf("the graph has no SECTION Terminals: the file may be cut short")
	}
	if r.Obstacles.Len() > 0 {
		return r.Errorf(int(r.Obstacles.At(1).Pos.Line), "obstacles come before the edges of a graph: put SECTION Graph first")
	}
	if err := r.finishTerminals(); err != nil {
		return err
	}
	if err := r.finishPlaces(); err != nil {
		return err
	}
	return r.finishSolution()
}

func (r *reader) checkNode(n nodeLine) (layout.NodeID, error) {
	if n.node < 1 || n.node > r.nodes.count {
		return 0, r.badNode(n.line, strconv.Itoa(n.node))
	}
	return layout.NodeID(n.node), nil
}

// finishTerminals lists each terminal once. A root is one, counted or not.
func (r *reader) finishTerminals() error {
	count, all := len(r.listed), r.listed
	if r.root.line != 0 {
		all = append(all, r.root)
		if count < r.terminals.count {
			count++
		}
	}
	seen := make(map[layout.NodeID]bool, len(all))
	for _, t := range all {
		node, err := r.checkNode(t)
		if err != nil {
			return err
		}
		if !seen[node] {
			r.graph.Terminals = append(r.graph.Terminals, node)
		} else if t != r.root {
			r.Warnf(t.line, "terminal %d is listed twice", node)
		}
		seen[node] = true
	}
	if r.graph.Variant == keywordVariants["groups"] {
		return nil // its terminals are on the lines of its groups
	}
	return r.compare(r.terminals, count, "terminal")
}

func (r *reader) finishPlaces() error {
	if len(r.points) == 0 {
		return nil
	}
	r.graph.Places = make(map[layout.NodeID]layout.Point, len(r.points))
	for _, p := range r.points {
		node, err := r.checkNode(p)
		if err != nil {
			return err
		}
		before := len(r.graph.Places)
		if r.graph.Places[node] = p.at; len(r.graph.Places) == before {
			r.Warnf(p.line, "node %d has coordinates twice; the last are used", node)
		}
	}
	return nil
}

// finishSolution gives a tree its claimed length, and compares the weights that
// it repeats with the graph's.
func (r *reader) finishSolution() (err error) {
	tree := r.graph.Solution
	if tree == nil {
		return nil
	}
	if r.length.Text != "" {
		tree.Pos = r.length.Pos
		if tree.Claimed, err = decimal.Plain(strings.Fields(r.length.Text)[1]); err != nil {
			return r.Errorf(int(tree.Pos.Line), "%w", err)
		}
	}
	weights := linkWeights(&r.graph)
	for i, link := range tree.Links {
		stated, err := decimal.Parse(r.linkWeights[i])
		if weight := weights[endsOf(link.U, link.V)]; err == nil && weight != noEdge && r.Weights.Ticks(stated) != weight {
			r.Warnf(int(link.Pos.Line), "the tree gives edge %d-%d the weight %s; the graph's %s counts",
				link.U, link.V, r.linkWeights[i], r.Weights.Grid().Format(weight))
		}
	}
	return nil
}
