package render_test

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/internal/shared"
	"github.com/keepout-eda/keepout/layout"
	"github.com/keepout-eda/keepout/render"
)

func TestPictureSize(t *testing.T) {
	r := checked(t, board(t))
	for _, size := range []render.Size{{Width: 500, Height: 300}, {Width: 16, Height: 900}, {Width: 900, Height: 16}, {Width: 333}} {
		o := render.Options{Size: size}
		img, err := png.Decode(bytes.NewReader(r.write(t, render.PNG, o)))
		require.NoError(t, err)
		got := img.Bounds().Size()
		if size.Height == 0 {
			size.Height = got.Y
		}
		assert.Equal(t, image.Pt(size.Width, size.Height), got)
		assert.Contains(t, string(r.write(t, render.SVG, o)), fmt.Sprintf(`width="%d" height="%d"`, size.Width, size.Height))
	}
}

func TestPictureNamesWhatItShows(t *testing.T) {
	d := board(t)
	d.Routing = &layout.Routing{Nets: []layout.NetRouting{{Net: 1, Explored: []layout.Segment{{B: layout.Pt(9, 0)}}}}}
	d.Skeletons = []layout.Skeleton{{Segments: [][4]*big.Rat{{big.NewRat(41, 2), big.NewRat(20, 1), big.NewRat(40, 1), big.NewRat(60, 1)}}}}
	svg := checked(t, d).text(t, render.SVG)
	for _, text := range []string{"VIOLATIONS", "1: obstacle", "2: length 50, limit 25", "rom, limit 25", "soft obstacle", "missing connection", "skeleton", "searched", "net clk"} {
		assert.Contains(t, svg, ">"+text+"</text>")
	}
}

func TestACrowdedPictureNumbersWhatItsListNames(t *testing.T) {
	r := checked(t, board(t))
	report := r.result.Designs[0]
	report.Violations = nil
	for i := range 500 {
		x, y := float64(i%25), float64(i/25)
		report.Violations = append(report.Violations, check.Violation{Rule: "spacing", Severity: check.Error, BBox: [4]float64{x, y, x + 1, y + 1}})
	}
	report.Violations[476].Rule, report.Violations[476].BBox = "short", [4]float64{60, 60, 61, 61}
	assert.Equal(t, 2, strings.Count(r.text(t, render.SVG), ">477</text>"), "in the list and at the marker")
}

func TestSheetTellsDesignsOfOneNameApart(t *testing.T) {
	r := checked(t, board(t), board(t), chip(t))
	for i, file := range []string{"/runs/old/board.csv", "/runs/new/board.csv", "/runs/chip.def"} {
		r.result.Designs[i].File = file
	}
	svg := r.text(t, render.SVG)
	for _, text := range []string{"old/board.csv", "new/board.csv", r.result.Designs[2].Name} {
		assert.Contains(t, svg, ">"+text+"</text>")
	}
}

func TestSelection(t *testing.T) {
	r := checked(t, chip(t))
	const open, short = ">1: open</text>", ">2: short</text>"
	for name, c := range map[string]struct {
		options    render.Options
		has, lacks []string
	}{
		"all":    {render.Options{}, []string{open, short, ">m1<", ">m2<"}, nil},
		"window": {render.Options{Window: &[4]float64{9, 4, 5, 2.5}}, []string{short, "have a place in this picture"}, []string{">m2<"}},
		"net":    {render.Options{Nets: []string{"back"}}, []string{open, "u1/A"}, []string{short}},
		"layer":  {render.Options{Layers: []string{"m2"}}, []string{">m2<"}, []string{short, ">m1<"}},
	} {
		svg := string(r.write(t, render.SVG, c.options))
		// A selection never changes the verdict.
		for _, text := range append(c.has, "2 errors") {
			assert.Contains(t, svg, text, name)
		}
		for _, text := range c.lacks {
			assert.NotContains(t, svg, text, name)
		}
	}
}

func TestDensePicturesStaySmall(t *testing.T) {
	r := scattered(t, 250_000)
	// Each close-up has a few hundred wires in sight.
	for i := range 300 {
		at := float64(i) * 3000
		r.result.Designs[0].Violations = append(r.result.Designs[0].Violations, check.Violation{Rule: "loop", BBox: [4]float64{at, at, at + 25_000, at + 25_000}})
	}
	size := len(r.write(t, render.PDF, render.Options{}))
	t.Log(size)
	assert.Less(t, size, 10_000_000)
	assert.Less(t, len(r.write(t, render.SVG, small)), 1<<20)
}

// BenchmarkMillionShapes reports processor time and file size for a million wires.
func BenchmarkMillionShapes(b *testing.B) {
	r := scattered(b, 1_000_000)
	for _, f := range []render.Format{render.PNG, render.SVG, render.PDF, render.HTML} {
		b.Run(string(f), func(b *testing.B) {
			start := shared.CPUTime()
			var file bytes.Buffer
			for b.Loop() {
				file.Reset()
				require.NoError(b, render.Write(b.Context(), &file, f, r.result, r.designs, render.Options{}))
			}
			b.ReportMetric((shared.CPUTime()-start).Seconds()/float64(b.N), "cpu-s/op")
			b.ReportMetric(float64(file.Len())/1e6, "MB")
		})
	}
}
