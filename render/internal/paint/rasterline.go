package paint

import "math"

// strokeSlanted draws lines with round ends, in time linear in the pixels that
// they cover. The general rasteriser would take the square of the lines on a
// row, and a hatched area has hundreds. It returns the number of pixels tried.
func (r *Raster) strokeSlanted(lines []Line, width float64, c Color) (tried int) {
	size, stride := r.image.Rect.Size(), r.image.Rect.Dx()+2
	width *= r.sx
	reach := width/2 + 0.5
	pixel := func(p Point) Point { return Point{(p.X-r.page.X0)*r.sx - 0.5, (p.Y-r.page.Y0)*r.sy - 0.5} }
	within := func(v float64, n int) int { return int(min(max(v, 0), float64(n))) }
	var touched []int32
	for _, l := range lines {
		a, b := pixel(l.A), pixel(l.B)
		dx, dy := b.X-a.X, b.Y-a.Y
		square := dx*dx + dy*dy
		if dy == 0 { // the slant was lost in rounding
			dy, square = 1e-9, square+1e-18
		}
		// On a row, the line's band reaches this far to each side of its centre.
		half := reach * math.Sqrt(square) / math.Abs(dy)
		left, right := min(a.X, b.X)-reach, max(a.X, b.X)+reach
		for y := within(min(a.Y, b.Y)-reach, size.Y); y < within(max(a.Y, b.Y)+reach+1, size.Y); y++ {
			py := float64(y) - a.Y
			centre := a.X + py*dx/dy
			for x, end := within(max(centre-half, left), size.X), within(min(centre+half, right)+1, size.X); x < end; x++ {
				px := float64(x) - a.X
				along := min(max((px*dx+py*dy)/square, 0), 1)
				ox, oy := px-along*dx, py-along*dy
				covered, at := int32(min(reach-math.Sqrt(ox*ox+oy*oy), width, 1)*full), y*stride+x
				if tried++; covered > r.deltas[at] {
					if r.deltas[at] == 0 {
						touched = append(touched, int32(at))
					}
					r.deltas[at] = covered
				}
			}
		}
	}
	for _, at := range touched {
		r.blend(int(at)%stride, int(at)/stride, c, uint32(r.deltas[at]))
		r.deltas[at] = 0
	}
	return tried
}
