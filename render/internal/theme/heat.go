package theme

import "github.com/keepout-eda/keepout/render/internal/paint"

// The colours of what an earlier revision had alone, and of what a later one has
// alone. One is light and the other dark.
var (
	Removed = paint.RGB(0xf5822a)
	Added   = paint.RGB(0x00703c)
)

// Heat returns the colour of a heat map's tile, from 0 to 1. It darkens all the
// way, so it reads in grey too, and it has no red, which marks faults.
func Heat(share float64) paint.Color {
	stops := [...]uint32{0xffffe5, 0xc7e9b4, 0x41b6c4, 0x225ea8, 0x10205c}
	at := min(max(share, 0), 1) * float64(len(stops)-1)
	i := min(int(at), len(stops)-2)
	return paint.Mix(paint.RGB(stops[i]), paint.RGB(stops[i+1]), at-float64(i))
}
