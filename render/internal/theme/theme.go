// Package theme holds the colours of every picture and report.
//
// Neighbouring layers alternate between dark and light, so they differ in grey
// and under each kind of colour blindness. Red is kept for faults.
package theme

import (
	"strconv"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/layout"
	"github.com/keepout-eda/keepout/render/internal/paint"
	"github.com/keepout-eda/keepout/render/internal/review"
)

// The colours of text, rules and backgrounds, and of what is no layer's metal.
var (
	White    = paint.Color{R: 0xff, G: 0xff, B: 0xff, A: 0xff}
	Ink      = paint.Color{R: 0x1c, G: 0x21, B: 0x28, A: 0xff}
	Quiet    = paint.Color{R: 0x59, G: 0x63, B: 0x6e, A: 0xff}
	Grey     = paint.Color{R: 0x8c, G: 0x95, B: 0x9f, A: 0xff}
	Rule     = paint.Color{R: 0xd0, G: 0xd7, B: 0xde, A: 0xff}
	Panel    = paint.Color{R: 0xf3, G: 0xf5, B: 0xf7, A: 0xff}
	Fault    = paint.Color{R: 0xc8, G: 0x10, B: 0x1e, A: 0xff}
	Soft     = paint.Color{R: 0xb0, G: 0x86, B: 0x00, A: 0xff}
	Skeleton = paint.Color{R: 0x88, G: 0x22, B: 0x88, A: 0xff}
	Searched = paint.Color{R: 0x5c, G: 0xc2, B: 0xa8, A: 0xff}
)

var series = [...]uint32{0x0b5cad, 0xeda012, 0x00694f, 0xe08fc4, 0x43268c, 0x56b4e9, 0x7a4a12, 0x8fc45a, 0x7d1f5e, 0x4cc7c0}

// Series returns colour i of a cycle, for layers, nets or solvers.
func Series(i int) paint.Color { return paint.RGB(series[i%len(series)]) }

// Layers returns a colour for each layer ID of d. A cut has a darker shade of
// the metal below it.
func Layers(d *layout.Design) []paint.Color {
	colors := make([]paint.Color, d.Layers.Len()+1)
	colors[layout.NoLayer] = Series(0)
	metals := 0
	for id, layer := range d.Layers.All() {
		switch layer.Kind {
		case layout.RoutingLayer:
			colors[id] = Series(metals)
			metals++
		case layout.CutLayer:
			colors[id] = paint.Mix(Series(max(metals-1, 0)), Ink, 0.55)
		default:
			colors[id] = Grey
		}
	}
	return colors
}

// Standing returns the colour of a violation's marker. White text is legible on it.
func Standing(s review.Standing) paint.Color {
	return [...]paint.Color{
		review.Failing: Fault, review.Warned: paint.RGB(0xa86400), review.Foreign: paint.RGB(0x6639ba),
		review.Unchanged: paint.RGB(0x5c3a21), review.Waived: paint.RGB(0x6e7781),
	}[s]
}

// Status returns the colour of a design's status. White text is legible on it.
func Status(status string) paint.Color {
	switch check.Verdict(status) {
	case check.Clean:
		return paint.RGB(0x14733c)
	case check.Incomplete:
		return Standing(review.Warned)
	case "":
		return Quiet
	}
	return Fault
}

// NamedColor is a colour as a style sheet knows it.
type NamedColor struct {
	Name  string
	Color paint.Color
}

// Named lists the colours for the HTML report.
func Named() []NamedColor {
	colors := []NamedColor{
		{"ink", Ink}, {"quiet", Quiet}, {"grey", Grey}, {"rule", Rule}, {"panel", Panel},
		{"soft", Soft}, {"skeleton", Skeleton}, {"searched", Searched}, {"clean", Status(string(check.Clean))},
		{"removed", Removed}, {"added", Added},
	}
	for s := review.Failing; s <= review.Waived; s++ {
		colors = append(colors, NamedColor{s.String(), Standing(s)})
	}
	for i := range series {
		colors = append(colors, NamedColor{"series" + strconv.Itoa(i), Series(i)})
	}
	return colors
}
