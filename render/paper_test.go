package render_test

import (
	"io"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/layout"
	"github.com/keepout-eda/keepout/render"
)

func TestABareFigureHasOnlyTheNamesOfItsFile(t *testing.T) {
	var d layout.Design
	net := d.Nets.Add(layout.Net{Name: "clk"})
	d.Pins.Add(layout.Pin{Name: "p1", Net: net, At: layout.Pt(0, 0)})
	d.Pins.Add(layout.Pin{Name: "sink", Net: net, At: layout.Pt(50, 80)})
	d.Obstacles.Add(layout.Obstacle{Name: "o1", Shape: layout.Shape{Rect: layout.Box(10, 10, 90, 40)}})
	d.Obstacles.Add(layout.Obstacle{Name: "ram", Shape: layout.Shape{Rect: layout.Box(60, 60, 100, 100)}})
	r := checked(t, &d)
	full, bare := string(r.write(t, render.SVG, render.Options{})), string(r.write(t, render.SVG, render.Options{Bare: true}))
	for _, word := range []string{">p1<", ">o1<", ">VIOLATIONS<", ">1: open<"} {
		assert.Contains(t, full, word)
		assert.NotContains(t, bare, word)
	}
	for _, word := range []string{">sink<", ">ram<", ">open<"} {
		assert.Contains(t, bare, word)
	}
	assert.Equal(t, "p1", d.Pins.At(1).Name)
	assert.Len(t, regexp.MustCompile(`/Type /Page\n`).FindAll(r.write(t, render.PDF, render.Options{Bare: true}), -1), 1)
	for _, size := range []render.Size{{Width: 16}, {Width: 16, Height: 16}, {Width: 2000, Height: 16}, {Width: 16, Height: 2000}} {
		assert.NotEmpty(t, r.write(t, render.PNG, render.Options{Bare: true, Size: size}))
	}
	two := checked(t, &d, &d)
	require.ErrorContains(t, render.Write(t.Context(), io.Discard, render.PNG, two.result, two.designs, render.Options{Bare: true}), "one design")
}

func TestTheLaTeXTableKeepsNamesAsText(t *testing.T) {
	nets := []check.Net{{Length: 4, Route: &check.Route{LowerBound: 4}}, {Length: 6, Route: &check.Route{LowerBound: 4}}}
	r := run{result: &check.Result{Designs: []*check.Report{{File: `[a_b]&\50%--.stp`, Verdict: check.Clean, Length: 10, Nets: nets, Seconds: 1.5}}}}
	assert.Contains(t, string(r.write(t, render.LaTeX, render.Options{})), `\begin{tabular}{llrrlr}
\hline
design & verdict & length & lower bound & quality & seconds \\
\hline
{[}a\_b]\&\textbackslash{}50\%-{}-{}.stp & clean & 10 & 8 & within 25\% of optimal & 1.500 \\
\hline
\end{tabular}
`)
}
