// Package paint draws areas, lines and text on a PNG, an SVG or a PDF page.
// Coordinates are in points, with y running down the page.
//
// Start at [Surface] and [Pen].
package paint

import (
	"image/color"
	"strconv"
)

// Color is a colour with an opacity.
type Color = color.NRGBA

// RGB returns the opaque colour 0xRRGGBB.
func RGB(hex uint32) Color {
	return Color{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 255}
}

// Fade returns c with an opacity from 0 to 1.
func Fade(c Color, opacity float64) Color {
	c.A = uint8(opacity*255 + 0.5)
	return c
}

// Mix returns the opaque colour that lies a share of the way from c to d.
func Mix(c, d Color, share float64) Color {
	mix := func(a, b uint8) uint8 { return uint8(float64(a) + (float64(b)-float64(a))*share + 0.5) }
	return Color{R: mix(c.R, d.R), G: mix(c.G, d.G), B: mix(c.B, d.B), A: 255}
}

// Hex writes c, without its opacity, as #rrggbb.
func Hex(c Color) string {
	return "#" + strconv.FormatUint(1<<24|uint64(c.R)<<16|uint64(c.G)<<8|uint64(c.B), 16)[1:]
}

// Style is the look of a text.
type Style struct {
	Size  float64
	Bold  bool
	Color Color
}

// Surface is something to draw on. What is drawn must lie on or near the page:
// callers clip.
type Surface interface {
	// Fill paints the union of the parts of a.
	Fill(a Area, c Color)
	// Stroke paints lines with round ends.
	Stroke(lines []Line, width float64, c Color)
	// Runs writes text from a point on its baseline.
	Runs(at Point, runs []Run, style Style)
	// Flatten lets draw paint box, from white, and keeps the outcome as pixels.
	// It bounds the size of a vector file whatever the number of shapes.
	Flatten(box Box, draw func(Surface))
}

// number writes v with at most two decimals.
func number(b []byte, v float64) []byte {
	// A tie rounds up whatever noise the grid's scale has put in its last bits.
	const half = 0.5 + 1e-6
	n := int64(v*100 + half)
	if v < 0 {
		n, b = int64(-v*100+half), append(b, '-')
	}
	b = strconv.AppendInt(b, n/100, 10)
	if cents := n % 100; cents%10 != 0 {
		b = append(b, '.', byte('0'+cents/10), byte('0'+cents%10))
	} else if cents != 0 {
		b = append(b, '.', byte('0'+cents/10))
	}
	return b
}

// numbers writes each value and a space after it.
func numbers(b []byte, values ...float64) []byte {
	for _, v := range values {
		b = append(number(b, v), ' ')
	}
	return b
}

// Nowhere is a surface that keeps nothing. Drawing on it measures a layout.
type Nowhere struct{}

// Fill implements [Surface].
func (Nowhere) Fill(Area, Color) {}

// Stroke implements [Surface].
func (Nowhere) Stroke([]Line, float64, Color) {}

// Runs implements [Surface].
func (Nowhere) Runs(Point, []Run, Style) {}

// Flatten implements [Surface].
func (Nowhere) Flatten(Box, func(Surface)) {}
