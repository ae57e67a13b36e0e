// Package salt reads the nets and the trees of the SALT program, in which FLUTE's
// results are written too. Each is a header line and then a line for each node.
// Start at [Read].
package salt

import (
	"bytes"
	"cmp"
	"context"

	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/formats/internal/syntax"
	"github.com/keepout-eda/keepout/layout"
)

// Format is the format of a design that [Read] made.
const Format = "salt"

// Opens reports whether the current line starts a file of nets or trees.
func Opens(lines syntax.Lines) bool {
	for isPreamble(&lines) {
		lines.NextWords()
	}
	return isHeader(&lines) && lines.Len() >= 4 && lines.Len() <= 5 && isCount(lines.Word(1)) && isCount(lines.Word(3))
}

func isCount(word []byte) bool { return len(bytes.Trim(word, "-0123456789")) == 0 }

func isHeader(l *syntax.Lines) bool { return l.Is(0, "Net") || l.Is(0, "Tree") }

func isPreamble(l *syntax.Lines) bool {
	return l.Len() == 1 && (l.Is(0, "PARAMETERS") || l.Is(0, "NETS")) || !isHeader(l) && bytes.ContainsRune(l.Text, ':')
}

// Read reads all nets or trees of a file as one design. A tree that is merged
// into a design with pins brings only its wires, so it is judged by those pins.
func Read(ctx context.Context, text []byte, in build.Input) (*layout.Design, error) {
	return build.Design(in, Format, func(b *build.Builder) error {
		b.Metric = layout.Rectilinear
		r := reader{Builder: b, lines: in.Lines(text), hostHasPins: in.Host != nil && in.Host.Pins.Len() > 0}
		for r.lines.NextWords(); isPreamble(&r.lines); r.lines.NextWords() {
			b.Leave("PARAMETERS", &r.lines)
		}
		for r.lines.Len() > 0 {
			if err := r.net(ctx); err != nil {
				return err
			}
		}
		return nil
	})
}

type reader struct {
	*build.Builder
	lines       syntax.Lines
	hostHasPins bool
	// hasLoads is set once a pin has had a capacitance.
	hasLoads bool
}

// node is a pin, or a Steiner point of a tree.
type node struct {
	at           layout.Point
	parent, line int
}

// net reads a header and its nodes, and stops at the next header.
func (r *reader) net(ctx context.Context) error {
	l := &r.lines
	if !isHeader(l) || l.Len() != 4 && (l.Len() != 5 || !l.Is(4, "-cap")) {
		return l.Unexpected(`"Net id name pins" or "Tree id name pins", perhaps with "-cap"`)
	}
	isTree, loaded, name, line := l.Is(0, "Tree"), l.Len() == 5, string(l.Word(2)), l.Line
	pins, err := l.Int(3, 0, build.MaxCount, "a count of pins")
	if err != nil {
		return err
	}
	net, err := r.AddNet(name, line)
	if err != nil {
		return err
	}
	var nodes []node
	for l.NextWords() && !isHeader(l) {
		n, err := r.node(len(nodes), isTree, loaded && (!isTree || len(nodes) < pins))
		if err := cmp.Or(r.Halt(ctx), err); err != nil {
			return err
		}
		nodes = append(nodes, n)
	}
	listed := nodes
	if isTree {
		listed = nodes[:min(pins, len(nodes))]
	}
	if err := r.CompareCount(line, "net "+name, pins, len(listed), "pin"); err != nil {
		return err
	}
	if !isTree || !r.hostHasPins {
		for _, n := range listed {
			r.Pins.Add(layout.Pin{Net: net, At: n.at, Pos: build.At(n.line)})
		}
	}
	if isTree {
		return r.addTree(net, nodes)
	}
	return nil
}

// node reads the line of the node with the given number.
func (r *reader) node(number int, hasParent, hasLoad bool) (n node, err error) {
	l := &r.lines
	form, words := `"number x y`, 3
	if hasParent {
		form, words = form+" parent", words+1
	}
	if hasLoad {
		form, words = form+" capacitance", words+1
	}
	if err := l.Want(words, form+`"`); err != nil {
		return n, err
	}
	if _, err := l.Int(0, number, number, ""); err != nil {
		return n, l.Errorf("found node %.40q, want %d: nodes count from 0, in order", l.Word(0), number)
	}
	if hasLoad && !r.hasLoads {
		r.hasLoads = true
		r.Leave("the pins' capacitances", l)
	}
	if n.line = l.Line; hasParent {
		n.parent, err = l.Int(3, noParent, build.MaxCount, "a parent")
	}
	return n, cmp.Or(l.Ticks(1, r.Ruler, &n.at.X, &n.at.Y), err)
}
