package steinlib

import (
	"cmp"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/layout"
)

// strayLine judges a line between sections. One that looks like data would be
// missing from the instance, so it is an error.
func (r *reader) strayLine() error {
	l := &r.lines
	for _, keyword := range []string{"E", "A", "T", "TP", "DD", "RR"} {
		if l.Is(0, keyword) && l.Numeric(1) {
			return l.Errorf("found %.60q outside any section", l.Text)
		}
	}
	r.Warnf(l.Line, "%.60q is outside any section, and is not interpreted", l.Text)
	return nil
}

func (r *reader) commentLine() (understood bool) {
	value := strings.Trim(r.lines.From(1), `"`)
	switch {
	case r.lines.Is(0, "Name"):
		r.Name = cmp.Or(value, r.Name)
		return true
	case r.lines.Is(0, "Problem"):
		r.problem, r.problemLine = strings.ToLower(value), r.lines.Line
	}
	return false
}

// unknownLine notes a line that the open section does not have.
func (r *reader) unknownLine() {
	if variant, ok := keywordVariants[strings.ToLower(string(r.lines.Word(0)))]; ok {
		r.vary(variant)
		return
	}
	r.Warnf(r.lines.Line, "%.60q in SECTION %s is not interpreted", r.lines.Text, r.section)
}

func (r *reader) declare(d *declared) (err error) {
	l := &r.lines
	if err := l.Want(2, string(l.Word(0))+" and a count"); err != nil {
		return err
	}
	if d == &r.nodes && d.line != 0 {
		return l.Errorf("Nodes is stated again, after line %d", d.line)
	}
	count, err := l.Int(1, 0, build.MaxCount, "a count")
	*d = declared{min(d.count+count, build.MaxCount), l.Line}
	return err
}

func (r *reader) graphLine() (understood bool, err error) {
	switch l := &r.lines; {
	case l.Is(0, "E"), l.Is(0, "A"), l.Is(0, "AA"):
		return true, r.edge()
	case l.Is(0, "Nodes"):
		return true, r.declare(&r.nodes)
	case l.Is(0, "Edges"), l.Is(0, "Arcs"):
		return true, r.declare(&r.edges)
	case l.Is(0, "Obstacles"):
		return true, r.declare(&r.obstacles)
	case !l.Is(0, "Optimal"):
		r.unknownLine()
	}
	return false, nil
}

// node reads word i as a node of the graph.
func (r *reader) node(i int) (layout.NodeID, error) {
	if r.nodes.line == 0 {
		return 0, r.lines.Errorf("found %.60q before the count of Nodes", r.lines.Text)
	}
	n, err := r.lines.Int(i, 1, r.nodes.count, "a node")
	if err != nil {
		return 0, r.badNode(r.lines.Line, string(r.lines.Word(i)))
	}
	return layout.NodeID(n), nil
}

func (r *reader) badNode(line int, found string) error {
	return r.Errorf(line, "found %.40q, want a node from 1 to %d (Nodes, line %d)", found, r.nodes.count, r.nodes.line)
}

func (r *reader) edge() (err error) {
	l := &r.lines
	directed := !l.Is(0, "E")
	switch {
	case l.Len() == 4:
	case l.Len() == 5 && directed:
		r.twoWay++
	case l.Len() == 3 && r.nodeWeighted():
	default:
		return l.Unexpected(`"` + string(l.Word(0)) + ` u v weight"`)
	}
	e := layout.Edge{Pos: build.At(l.Line)}
	if e.U, err = r.node(1); err != nil {
		return err
	}
	if e.V, err = r.node(2); err != nil {
		return err
	}
	if l.Len() > 3 {
		err = l.Ticks(3, r.Weights, &e.Weight)
	}
	back := int64(oneWay)
	if l.Len() == 5 && err == nil {
		err = l.Ticks(4, r.Weights, &back)
	}
	if e.Weight < 0 || back < 0 && back != oneWay {
		r.vary("negative-weight")
	}
	if id := r.graph.Edges.Add(e); directed {
		r.backWeights[id] = back
	}
	return err
}

// plainEdges reads the lines that come next for as long as each is "E u v w"
// with valid small integers. They are nearly all of a file, and this takes them
// in one scan; any other line is left to edge, which knows what to say.
func (r *reader) plainEdges() {
	text, line, nodes := r.lines.Rest, r.lines.Line, int64(r.nodes.count)
	for len(text) > 0 && text[0] == 'E' {
		u, at := integerAfterBlank(text, 1)
		v, at := integerAfterBlank(text, at)
		weight, at := integerAfterBlank(text, at)
		if at < len(text) && text[at] == '\r' {
			at++
		}
		if at >= len(text) || text[at] != '\n' || u < 1 || u > nodes || v < 1 || v > nodes {
			break
		}
		text = text[at+1:]
		line++
		r.graph.Edges.Add(layout.Edge{
			U: layout.NodeID(u), V: layout.NodeID(v), Weight: r.Weights.Int(weight), Pos: build.At(line),
		})
	}
	r.lines.Rest, r.lines.Line = text, line
}

// integerAfterBlank reads one blank and up to 14 digits at an offset, and
// returns where they end. Anything else ends at the end of text.
func integerAfterBlank(text []byte, at int) (n int64, end int) {
	if at >= len(text) || text[at] != ' ' && text[at] != '\t' {
		return 0, len(text)
	}
	for end = at + 1; end < len(text) && text[end]-'0' <= 9; end++ {
		n = n*10 + int64(text[end]-'0')
	}
	if digits := end - at - 1; digits == 0 || digits > 14 {
		return 0, len(text)
	}
	return n, end
}

func (r *reader) terminalLine() (understood bool, err error) {
	l := &r.lines
	switch {
	case l.Is(0, "Terminals"):
		return true, r.declare(&r.terminals)
	case l.Is(0, "T") && l.Len() == 2:
	case l.Is(0, "T") && l.Len() == 3 && r.nodeWeighted():
		r.vary(maximumWeight)
	case l.Is(0, "T"):
		return false, l.Unexpected(`"T node"`)
	case l.Is(0, "TP"), l.Is(0, "TF"):
		r.vary(prizeCollecting)
	case l.Is(0, "RootP"):
		r.graph.Variant = "rooted " + prizeCollecting
		fallthrough
	case l.Is(0, "Root"):
		r.root, err = r.nodeLine()
		return false, err
	default:
		r.unknownLine()
		return false, nil
	}
	terminal, err := r.nodeLine()
	r.listed = append(r.listed, terminal)
	return true, err
}

// nodeLine reads the node that a line is about. Its range is checked later,
// since Nodes may come later and point sets may count from 0.
func (r *reader) nodeLine() (nodeLine, error) {
	node, err := r.lines.Int(1, 0, build.MaxCount, "a node")
	return nodeLine{node: node, line: r.lines.Line}, err
}

func (r *reader) coordinateLine() (understood bool, err error) {
	l := &r.lines
	if !l.Is(0, "DD") {
		if strings.Trim(string(l.Word(0)), "Dd") == "" {
			r.otherPoints++
		} else {
			r.unknownLine()
		}
		return false, nil
	}
	if err := l.Want(4, `"DD node x y"`); err != nil {
		return false, err
	}
	point, err := r.nodeLine()
	if err != nil {
		return false, err
	}
	err = l.Ticks(2, r.Ruler, &point.at.X, &point.at.Y)
	r.points = append(r.points, point)
	return true, err
}

func (r *reader) obstacleLine() (understood bool, err error) {
	l := &r.lines
	if r.graph.Edges.Len() > 0 {
		return false, nil // the edges already avoid it
	}
	if l.Is(0, "Obstacles") && r.obstacles.line == 0 {
		return true, r.declare(&r.obstacles)
	}
	if !l.Is(0, "RR") || l.Len() != 5 {
		return false, l.Unexpected(`"RR x1 y1 x2 y2"`)
	}
	var s layout.Segment
	err = l.Ticks(1, r.Ruler, &s.A.X, &s.A.Y, &s.B.X, &s.B.Y)
	r.Obstacles.Add(layout.Obstacle{Shape: layout.Shape{Rect: r.Block(s, l.Line)}, Pos: build.At(l.Line)})
	return true, err
}

func (r *reader) solutionLine() (understood bool, err error) {
	l := &r.lines
	if !l.Is(0, "S") && !l.Is(0, "E") {
		r.unknownLine()
		return false, nil
	}
	if l.Len() != 3 && l.Len() != 4 {
		return false, l.Unexpected(`"S u v weight"`)
	}
	link, err := build.Link(l, 1)
	r.graph.Solution.Links = append(r.graph.Solution.Links, link)
	r.linkWeights = append(r.linkWeights, string(l.Word(3)))
	return true, err
}
