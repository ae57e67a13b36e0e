package paint

import (
	"bytes"
	"cmp"
	"image"
	"image/png"
	"math"
	"slices"

	"github.com/tdewolff/canvas"
	"github.com/tdewolff/canvas/renderers/rasterizer"
)

// Raster is a surface of pixels.
type Raster struct {
	image *image.RGBA
	// page is the part of the page that the image shows.
	page   Box
	sx, sy float64
	paths  *rasterizer.Rasterizer
	// deltas is scratch space for fillBoxes and strokeSlanted, and all zero between calls.
	deltas []int32
}

// NewRaster returns a white image of a part of the page.
func NewRaster(page Box, width, height int) *Raster {
	img := image.NewRGBA(image.Rect(0, 0, width, height))
	for i := range img.Pix {
		img.Pix[i] = 255
	}
	return &Raster{
		image: img, page: page, sx: float64(width) / page.W(), sy: float64(height) / page.H(),
		paths:  rasterizer.FromImage(img, canvas.DPMM(1), canvas.LinearColorSpace{}),
		deltas: make([]int32, (width+2)*(height+2)),
	}
}

// Crop drops what lies below a y. Nothing may be drawn afterwards.
func (r *Raster) Crop(y float64) {
	r.image.Rect.Max.Y = min(r.image.Rect.Max.Y, int(math.Ceil((y-r.page.Y0)*r.sy)))
}

// PNG returns the image as a PNG file.
func (r *Raster) PNG() []byte {
	var file bytes.Buffer
	_ = png.Encode(&file, r.image) // fails only for an empty image or a failing writer
	return file.Bytes()
}

// Flatten implements [Surface].
func (r *Raster) Flatten(_ Box, draw func(Surface)) { draw(r) }

// Fill implements [Surface].
func (r *Raster) Fill(a Area, c Color) {
	r.fillBoxes(a.Boxes, c)
	// The rasteriser's time grows with the square of the rings on a row.
	for batch := range slices.Chunk(a.Rings, 256) {
		r.fillRings(batch, c)
	}
}

// Stroke implements [Surface].
func (r *Raster) Stroke(lines []Line, width float64, c Color) {
	var boxes []Box
	var slanted []Line
	for _, l := range joined(lines) {
		if l.A.X == l.B.X || l.A.Y == l.B.Y {
			boxes = append(boxes, Span(l.A, l.B).Grow(width/2))
		} else {
			slanted = append(slanted, l)
		}
	}
	r.fillBoxes(boxes, c)
	r.strokeSlanted(slanted, width, c)
}

// joined merges horizontal and vertical lines that continue each other, whose
// ends would show as beads where their partly covered pixels add up.
func joined(lines []Line) (out []Line) {
	if len(lines) > 100_000 {
		return lines
	}
	var level, upright []Box
	for _, l := range lines {
		switch b := Span(l.A, l.B); {
		case b.H() == 0:
			level = append(level, b)
		case b.W() == 0:
			upright = append(upright, b)
		default:
			out = append(out, l)
		}
	}
	slices.SortFunc(level, func(a, b Box) int { return cmp.Or(cmp.Compare(a.Y0, b.Y0), cmp.Compare(a.X0, b.X0)) })
	slices.SortFunc(upright, func(a, b Box) int { return cmp.Or(cmp.Compare(a.X0, b.X0), cmp.Compare(a.Y0, b.Y0)) })
	for _, boxes := range [][]Box{level, upright} {
		for i := 0; i < len(boxes); {
			run := boxes[i]
			for i++; i < len(boxes) && run.Touches(boxes[i]); i++ {
				run = run.Union(boxes[i])
			}
			out = append(out, Ln(run.X0, run.Y0, run.X1, run.Y1))
		}
	}
	return out
}

// Runs implements [Surface].
func (r *Raster) Runs(at Point, runs []Run, style Style) {
	for _, run := range runs {
		r.fillRings(run.outline(at, style.Size), style.Color)
		at.X += run.width * style.Size
	}
}

func (r *Raster) fillRings(rings []Ring, c Color) {
	var data []float64
	for _, ring := range rings {
		if ring = ring.Clip(r.page); len(ring) < 3 {
			continue
		}
		command := canvas.MoveToCmd
		for i := range len(ring) + 1 {
			p := ring[i%len(ring)]
			data = append(data, command, (p.X-r.page.X0)*r.sx, (r.page.Y1-p.Y)*r.sy, command)
			command = canvas.LineToCmd
		}
	}
	if len(data) > 0 {
		red, green, blue, alpha := c.RGBA()
		var style canvas.Style
		style.Fill.Color.R, style.Fill.Color.G = uint8(red>>8), uint8(green>>8)
		style.Fill.Color.B, style.Fill.Color.A = uint8(blue>>8), uint8(alpha>>8)
		r.paths.RenderPath(canvas.NewPathFromData(data), style, canvas.Identity)
	}
}

// Boxes are placed to a 64th of a pixel.
const (
	subBits = 6
	sub     = 1 << subBits
	full    = sub * sub
)

// fillBoxes takes constant time for a box of any size, plus one pass over the
// pixels around all boxes. Each corner adds to a table of differences, whose
// running sums in x and y are the covered share of each pixel.
func (r *Raster) fillBoxes(boxes []Box, c Color) {
	stride := r.image.Rect.Dx() + 2
	corner := func(x, y int, sign int32) {
		i, fx, fy := (y>>subBits)*stride+x>>subBits, int32(x%sub), int32(y%sub)
		r.deltas[i] += sign * (sub - fx) * (sub - fy)
		r.deltas[i+1] += sign * fx * (sub - fy)
		r.deltas[i+stride] += sign * (sub - fx) * fy
		r.deltas[i+stride+1] += sign * fx * fy
	}
	var dirty image.Rectangle
	for _, b := range boxes {
		if !b.Touches(r.page) {
			continue
		}
		b = b.Intersect(r.page)
		x0, x1 := int(math.Round((b.X0-r.page.X0)*r.sx*sub)), int(math.Round((b.X1-r.page.X0)*r.sx*sub))
		y0, y1 := int(math.Round((b.Y0-r.page.Y0)*r.sy*sub)), int(math.Round((b.Y1-r.page.Y0)*r.sy*sub))
		corner(x0, y0, 1)
		corner(x1, y0, -1)
		corner(x0, y1, -1)
		corner(x1, y1, 1)
		dirty = dirty.Union(image.Rect(x0>>subBits, y0>>subBits, x1>>subBits+2, y1>>subBits+2))
	}
	covered := make([]int32, dirty.Dx())
	for y := dirty.Min.Y; y < dirty.Max.Y; y++ {
		row := r.deltas[y*stride+dirty.Min.X:][:len(covered)]
		var sum int32
		for x, delta := range row {
			sum += delta
			if covered[x] += sum; covered[x] != 0 {
				r.blend(dirty.Min.X+x, y, c, min(uint32(covered[x]), full))
			}
		}
		clear(row)
	}
}

func (r *Raster) blend(x, y int, c Color, covered uint32) {
	const one = full * 255
	alpha := covered * uint32(c.A)
	pixel := r.image.Pix[y*r.image.Stride+4*x:][:3]
	pixel[0] = uint8((uint32(pixel[0])*(one-alpha) + uint32(c.R)*alpha + one/2) / one)
	pixel[1] = uint8((uint32(pixel[1])*(one-alpha) + uint32(c.G)*alpha + one/2) / one)
	pixel[2] = uint8((uint32(pixel[2])*(one-alpha) + uint32(c.B)*alpha + one/2) / one)
}
