package check

import (
	"math"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// The sides of a diagonal wire lie between grid points and are rounded
// outwards. On the file's own grid, that could flag wires that keep their rules.
const (
	// fineWidth is a width, in ticks, at which the rounding does no harm.
	fineWidth = 200_000
	// fineExtent is the size, in ticks, up to which slanted outlines stay precise.
	fineExtent = 1 << 34
)

// onFineGrid returns d on a grid that is fine enough for its diagonal wires, and
// how many times finer that is. It copies d only if it must.
func onFineGrid(d *layout.Design) (*layout.Design, int64) {
	narrowest := int64(math.MaxInt64)
	for _, w := range d.Wires.All() {
		if w.Width > 0 && w.Style == 0 && !geom.Axial(w.Segment) {
			narrowest = min(narrowest, w.Width)
		}
	}
	if narrowest >= fineWidth {
		return d, 1
	}
	box, factor := d.Bounds(), int64(1)
	room := min(fineExtent/max(box.Dx(), box.Dy()), layout.MaxCoordinate/max(-box.Min.X, -box.Min.Y, box.Max.X, box.Max.Y, d.Grid.Ticks()))
	for narrowest*factor < fineWidth && 10*factor <= room {
		factor *= 10
	}
	if factor == 1 {
		return d, 1
	}
	if fine := d.Clone(); fine.Refine(factor) == nil {
		return fine, factor
	}
	return d, 1
}

// coarsen moves a finding to a grid that is factor times coarser.
func coarsen(f *finding.Finding, factor int64) {
	f.Box = coarsened(f.Box, factor)
	for i := range f.Former {
		f.Former[i].Box = coarsened(f.Former[i].Box, factor)
	}
}

// coarsened returns the smallest box around r on a grid that is factor times coarser.
func coarsened(r layout.Rect, factor int64) layout.Rect {
	down := func(v int64) int64 { return (v - (v%factor+factor)%factor) / factor }
	return layout.Box(down(r.Min.X), down(r.Min.Y), -down(-r.Max.X), -down(-r.Max.Y))
}
