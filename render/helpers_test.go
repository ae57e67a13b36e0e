package render_test

import (
	"bytes"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/formats"
	"github.com/keepout-eda/keepout/layout"
	"github.com/keepout-eda/keepout/render"
)

var allFormats = []render.Format{
	render.PDF, render.PNG, render.SVG, render.HTML, render.XLSX, render.JSON,
	render.LYRDB, render.JUnit, render.Text, render.ViolationTable, render.SummaryTable, render.LaTeX,
}

// run is a result with its designs.
type run struct {
	result  *check.Result
	designs []*layout.Design
}

func checked(tb testing.TB, designs ...*layout.Design) run {
	tb.Helper()
	r := run{&check.Result{Schema: check.Schema, Version: "test", Command: "check", Options: map[string][]string{}}, designs}
	for _, d := range designs {
		report, err := check.Run(tb.Context(), d, check.Options{})
		require.NoError(tb, err)
		r.result.Designs = append(r.result.Designs, report)
	}
	return r
}

// withUnreadable adds a design that could not be read.
func (r run) withUnreadable() run {
	r.result.Designs = append(r.result.Designs, &check.Report{File: "bad.csv", Error: "bad.csv:3: found nothing, want a number"})
	return run{r.result, append(r.designs, nil)}
}

func (r run) write(tb testing.TB, f render.Format, o render.Options) []byte {
	tb.Helper()
	var out bytes.Buffer
	require.NoError(tb, render.Write(tb.Context(), &out, f, r.result, r.designs, o), "%s", f)
	return out.Bytes()
}

func (r run) text(tb testing.TB, f render.Format) string {
	tb.Helper()
	return string(r.write(tb, f, render.Options{}))
}

// small keeps pictures quick.
var small = render.Options{Size: render.Size{Width: 360}}

func read(tb testing.TB, path string, lefs ...string) *layout.Design {
	tb.Helper()
	var o formats.ReadOptions
	if len(lefs) > 0 {
		library, err := formats.ReadLibrary(tb.Context(), lefs...)
		require.NoError(tb, err)
		o.Library = library
	}
	designs, err := formats.ReadFile(tb.Context(), path, o)
	require.NoError(tb, err)
	return designs[0]
}

// board has a wire in an obstacle, an over-long piece, an open and a dangling end.
func board(tb testing.TB) *layout.Design { return read(tb, "testdata/board.csv") }

// chip has an open, a short and a dangling end.
func chip(tb testing.TB) *layout.Design { return read(tb, "testdata/chip.def", "testdata/chip.lef") }

// graph is a path of five nodes. Its solution uses an edge that it lacks and misses a terminal.
func graph(withCoordinates bool) *layout.Design {
	d := &layout.Design{Name: "path", Graph: &layout.Graph{Nodes: 5, Terminals: []layout.NodeID{1, 3, 5}, Places: map[layout.NodeID]layout.Point{}}}
	file := d.Sources.Add(layout.Source{File: "path.stp"})
	for n := range layout.NodeID(5) {
		if n > 0 {
			d.Graph.Edges.Add(layout.Edge{U: n, V: n + 1, Weight: 2})
		}
		if withCoordinates {
			d.Graph.Places[n+1] = layout.Pt(int64(n)*10, int64(n%2)*10+5)
		}
	}
	d.Graph.Solution = &layout.Solution{Links: []layout.Link{{U: 1, V: 3, Pos: layout.Pos{Source: file, Line: 2}}}}
	return d
}

// scattered returns n short wires at random on four layers, and a report that does not judge them.
func scattered(tb testing.TB, n int) run {
	tb.Helper()
	d := &layout.Design{Name: "scattered"}
	for i := range 4 {
		d.Layers.Add(layout.Layer{Name: "m" + strconv.Itoa(i+1), Width: 100})
	}
	random := rand.New(rand.NewPCG(1, 2))
	for i := range n {
		a, step := layout.Pt(random.Int64N(1e6), random.Int64N(1e6)), layout.Pt(random.Int64N(4000), 0)
		if i%2 == 1 {
			step.X, step.Y = step.Y, step.X
		}
		d.Wires.Add(layout.Wire{Segment: layout.Segment{A: a, B: a.Add(step)}, Width: 100, Layer: layout.LayerID(i%4 + 1)})
	}
	return run{&check.Result{Designs: []*check.Report{{Name: d.Name}}}, []*layout.Design{d}}
}

// unrouted returns a design of n two-pin nets with no wires.
func unrouted(n int) *layout.Design {
	d := &layout.Design{Name: "unrouted"}
	random := rand.New(rand.NewPCG(3, 4))
	for i := range n {
		net, at := d.Nets.Add(layout.Net{Name: "n" + strconv.Itoa(i)}), layout.Pt(random.Int64N(1e5), random.Int64N(1e5))
		d.Pins.Add(layout.Pin{Name: "a", Net: net, At: at})
		d.Pins.Add(layout.Pin{Name: "b", Net: net, At: at.Add(layout.Pt(500, 300))})
	}
	return d
}

// awkward are names that some format could take for more than text.
var awkward = []string{
	"=1+1", "</script><b id=x>&amp;", "\x1b[31mred\a", "it's \"q\" \\ %s (", "时钟\U0001F600\U0010FFFD", "\xff\x00\n\u202e\uffff", "_x0041_", strings.Repeat("long", 9000),
}

// awkwardRun has each awkward name in every place that takes a name.
func awkwardRun(tb testing.TB) run {
	tb.Helper()
	d := &layout.Design{Name: awkward[1], Unit: awkward[2]}
	for i, name := range awkward {
		y := int64(i) * 10
		pos := layout.Pos{Source: d.Sources.Add(layout.Source{File: name, SHA256: name}), Line: 1}
		layer, net := d.Layers.Add(layout.Layer{Name: name, Unchecked: []string{name}}), d.Nets.Add(layout.Net{Name: name})
		d.Obstacles.Add(layout.Obstacle{Name: name, Shape: layout.Shape{Rect: layout.Box(10, y, 50, y+8)}})
		d.Pins.Add(layout.Pin{Name: name, Net: net, At: layout.Pt(0, y+2)})
		d.Pins.Add(layout.Pin{Name: name, Net: net, At: layout.Pt(60, y+2)})
		d.Wires.Add(layout.Wire{Segment: layout.Segment{A: layout.Pt(0, y+2), B: layout.Pt(60, y+2)}, Net: net, Layer: layer, Pos: pos})
	}
	r := checked(tb, d)
	report := r.result.Designs[0]
	require.Len(tb, report.Violations, len(awkward))
	report.Notes, report.Violations[1].Waived = awkward, awkward[0]
	r.result.Skipped = []check.Skipped{{File: awkward[2], Reason: awkward[1]}}
	return r
}
