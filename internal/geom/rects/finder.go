package rects

import (
	"context"
	"math/bits"
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Finder finds the boxes that are near each other or near a window. It is made
// to be filled thousands of times, and reuses its storage. Goroutines may not
// share it.
//
// It cuts the frame into strips along the direction that most boxes run in, and
// sorts each strip, so filling it takes linear time. A strip that is too crowded
// to scan goes to an R-tree.
type Finder struct {
	boxes []layout.Rect
	gap   int64
	frame layout.Rect
	// Coordinates are shifted right by coarse to fit an entry. A strip is
	// 1<<height of those high. With flip, strips are vertical.
	coarse, height int
	flip           bool
	// Strip s is entries[start[s]:start[s+1]], sorted by x0.
	entries, sorted, spare []entry
	start                  []int32
	// longer gives, for each entry, the last one before it in its strip that
	// ends further on, or else the last before the strip. It is empty until a search.
	longer []int32
	tree   *geom.Index
}

// entry is a box, with the gap added to its upper sides, on a coarse grid.
type entry struct {
	x0, x1, y0, y1 uint16
	id             int32
}

const (
	// few boxes are compared without any preparation.
	few = 12
	// crowded is the most entries that one search may scan in a strip.
	crowded = 512
)

// Fill makes f search boxes, which it keeps. Pairs will report those at most
// gap apart. Boxes may reach out of focus, where searches are right but slower.
func (f *Finder) Fill(boxes []layout.Rect, gap int64, focus layout.Rect) {
	f.boxes, f.gap, f.tree, f.longer = boxes, gap, nil, f.longer[:0]
	if len(boxes) <= few {
		return
	}
	f.frame = geom.BoundsOf(boxes)
	if f.frame.Touches(focus) {
		f.frame = f.frame.Intersect(focus)
	}
	f.coarse = max(bits.Len64(uint64(max(f.frame.Dx(), f.frame.Dy())))-16, 0)
	f.flip = false
	f.sorted = slices.Grow(f.sorted[:0], len(boxes))[:len(boxes)]
	var wide, high int
	for i := range boxes {
		e := f.entry(&boxes[i], gap)
		e.id = int32(i)
		wide, high = wide+int(e.x1-e.x0), high+int(e.y1-e.y0)
		f.sorted[i] = e
	}
	if f.flip = high > wide; f.flip {
		for i, e := range f.sorted {
			f.sorted[i] = entry{e.y0, e.y1, e.x0, e.x1, e.id}
		}
	}
	top := int(f.entry(&f.frame, 0).y1)
	f.height = bits.Len(uint(max(min(wide, high), 2*top) / len(boxes)))
	f.sort()
	f.deal(top>>f.height + 1)
}

func (f *Finder) entry(b *layout.Rect, gap int64) entry {
	lo, hi, shift := f.frame.Min, f.frame.Max, uint(f.coarse)&63
	x0 := uint16((min(max(b.Min.X, lo.X), hi.X) - lo.X) >> shift)
	x1 := uint16((min(max(b.Max.X+gap, lo.X), hi.X) - lo.X) >> shift)
	y0 := uint16((min(max(b.Min.Y, lo.Y), hi.Y) - lo.Y) >> shift)
	y1 := uint16((min(max(b.Max.Y+gap, lo.Y), hi.Y) - lo.Y) >> shift)
	if f.flip {
		return entry{x0: y0, x1: y1, y0: x0, y1: x1}
	}
	return entry{x0: x0, x1: x1, y0: y0, y1: y1}
}

// sort orders f.sorted by x0, a byte at a time.
func (f *Finder) sort() {
	f.spare = slices.Grow(f.spare[:0], len(f.sorted))[:len(f.sorted)]
	for _, shift := range [...]uint{0, 8} {
		var next [256]int32
		for _, e := range f.sorted {
			next[uint8(e.x0>>shift)]++
		}
		var sum int32
		for digit, n := range next {
			next[digit], sum = sum, sum+n
		}
		for _, e := range f.sorted {
			at := &next[uint8(e.x0>>shift)]
			f.spare[*at] = e
			*at++
		}
		f.sorted, f.spare = f.spare, f.sorted
	}
}

func (f *Finder) strip(y uint16) int { return int(y) >> (uint(f.height) & 63) }

// deal copies each entry into the strips that it reaches.
func (f *Finder) deal(strips int) {
	start := slices.Grow(f.start[:0], strips+2)[:strips+2]
	clear(start)
	for _, e := range f.sorted {
		for s := f.strip(e.y0); s <= f.strip(e.y1); s++ {
			start[s+2]++
		}
	}
	for s := 2; s < len(start); s++ {
		start[s] += start[s-1]
	}
	total := int(start[strips+1])
	f.entries = slices.Grow(f.entries[:0], total)[:total]
	for _, e := range f.sorted {
		for s := f.strip(e.y0); s <= f.strip(e.y1); s++ {
			f.entries[start[s+1]] = e
			start[s+1]++
		}
	}
	f.start = start[:strips+1]
}

func (f *Finder) near(i, j int32) bool {
	a, b := &f.boxes[i], &f.boxes[j]
	return max(a.Min.X-b.Max.X, b.Min.X-a.Max.X, a.Min.Y-b.Max.Y, b.Min.Y-a.Max.Y) <= f.gap
}

// Pairs visits once each pair of boxes that are at most the gap apart in both
// x and y. visit may call Touching. If ctx ends, it may leave pairs out.
func (f *Finder) Pairs(ctx context.Context, visit func(i, j int32)) {
	if n := int32(len(f.boxes)); n <= few {
		for i := range n {
			for j := i + 1; j < n; j++ {
				if f.near(i, j) {
					visit(i, j)
				}
			}
		}
		return
	}
	for s := range len(f.start) - 1 {
		f.scan(ctx, s, visit)
	}
}

// scan visits the pairs whose overlap begins in strip s.
func (f *Finder) scan(ctx context.Context, s int, visit func(i, j int32)) {
	strip := f.entries[f.start[s]:f.start[s+1]]
	budget := crowded/4*len(strip) + crowded*crowded
	for i, a := range strip {
		if budget < 0 {
			f.scanByTree(ctx, s, strip[i:], visit)
			return
		}
		for _, b := range strip[i+1:] {
			if b.x0 > a.x1 {
				break
			}
			budget--
			if y := max(a.y0, b.y0); y <= min(a.y1, b.y1) && f.strip(y) == s && f.near(a.id, b.id) {
				visit(a.id, b.id)
			}
		}
	}
}

func (f *Finder) scanByTree(ctx context.Context, s int, strip []entry, visit func(i, j int32)) {
	boxes := make([]layout.Rect, len(strip))
	for i, e := range strip {
		boxes[i] = f.boxes[e.id]
	}
	tree := geom.NewIndex(boxes)
	for i, a := range strip {
		if ctx.Err() != nil {
			return
		}
		for j := range tree.Touching(boxes[i].Grow(f.gap)) {
			if b := strip[j]; int(j) > i && f.strip(max(a.y0, b.y0)) == s {
				visit(a.id, b.id)
			}
		}
	}
}

// Touching appends to found each box that shares a point with window.
func (f *Finder) Touching(found []int32, window layout.Rect) []int32 {
	if len(f.boxes) <= few {
		for i := range f.boxes {
			if f.boxes[i].Touches(window) {
				found = append(found, int32(i))
			}
		}
		return found
	}
	if len(f.longer) == 0 {
		f.findLonger()
	}
	w, had := f.entry(&window, 0), len(found)
	entries, longer := f.entries, f.longer
	for s := f.strip(w.y0); s <= f.strip(w.y1); s++ {
		first, misses := f.start[s], 0
		for i := first + beginningBy(entries[first:f.start[s+1]], w.x1) - 1; i >= first; {
			e := entries[i]
			if e.x1 < w.x0 {
				i = longer[i]
			} else if i--; max(e.y0, w.y0) <= min(e.y1, w.y1) && f.strip(max(e.y0, w.y0)) == s && f.boxes[e.id].Touches(window) {
				found = append(found, e.id)
				continue
			}
			if misses++; misses > crowded {
				return f.touchingByTree(found[:had], window)
			}
		}
	}
	return found
}

// beginningBy counts the entries of a strip that begin at x or before.
func beginningBy(strip []entry, x uint16) int32 {
	if len(strip) == 0 {
		return 0
	}
	// The steps are arithmetic, since no processor could predict them as branches.
	at := 0
	for n := len(strip); n > 1; n -= n / 2 {
		at += n / 2 & ((int(strip[at+n/2].x0) - int(x) - 1) >> 31)
	}
	return int32(at - (int(strip[at].x0)-int(x)-1)>>31)
}

func (f *Finder) findLonger() {
	f.longer = slices.Grow(f.longer, len(f.entries))[:len(f.entries)]
	for s, first := range f.start[:len(f.start)-1] {
		for i := first; i < f.start[s+1]; i++ {
			j := i - 1
			for j >= first && f.entries[j].x1 <= f.entries[i].x1 {
				j = f.longer[j]
			}
			f.longer[i] = j
		}
	}
}

func (f *Finder) touchingByTree(found []int32, window layout.Rect) []int32 {
	if f.tree == nil {
		f.tree = geom.NewIndex(f.boxes)
	}
	return slices.AppendSeq(found, f.tree.Touching(window))
}
