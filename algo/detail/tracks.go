package detail

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/layout"
)

// layTracks gives each routing layer its direction and its tracks: the DEF's,
// or else those of the LEF's pitch.
func (r *Router) layTracks() error {
	for i, l := range r.metals {
		l.vertical = l.Direction == layout.Vertical || l.Direction == layout.AnyDirection && i > 0 && !r.metals[i-1].vertical
		direction, span := layout.Horizontal, [2]int64{r.die.Min.Y, r.die.Max.Y}
		pitch, offset := l.Pitch.Y, l.Offset.Y
		if l.vertical {
			direction, span = layout.Vertical, [2]int64{r.die.Min.X, r.die.Max.X}
			pitch, offset = l.Pitch.X, l.Offset.X
		}
		sets := r.design.TracksOn(l.id, direction)
		if len(sets) == 0 {
			if pitch == 0 {
				pitch = r.ceil(l.Width + max(l.space, l.Width))
			}
			if !l.HasOffset {
				offset = pitch / 2
			}
			sets = []layout.Tracks{{Start: span[0] + offset, Step: pitch, Count: (span[1]-span[0])/pitch + 1}}
		}
		for _, t := range sets {
			if t.Count+int64(len(l.tracks)) > mostTracks {
				return fmt.Errorf("layer %s has over %d tracks", l.Name, mostTracks)
			}
			for k := range t.Count {
				if at := r.floor(t.Start + k*t.Step); span[0] <= at && at <= span[1] {
					l.tracks = append(l.tracks, at)
				}
			}
		}
		slices.Sort(l.tracks)
		l.tracks = slices.Compact(l.tracks)
		l.pitch = l.Width + l.space
		if n := int64(len(l.tracks)); n > 1 {
			l.pitch = max(l.pitch, (l.tracks[n-1]-l.tracks[0])/(n-1))
		}
	}
	for i, l := range r.metals {
		for _, step := range []int{-1, 1} {
			for k := i + step; 0 <= k && k < len(r.metals); k += step {
				if r.metals[k].vertical != l.vertical {
					l.crossed = append(l.crossed, r.metals[k])
					break
				}
			}
		}
	}
	r.pitch = r.metals[min(1, len(r.metals)-1)].pitch
	return nil
}

// priceLayers says where wires may go, and at what price.
func (r *Router) priceLayers() error {
	var names []string
	usable := 0
	for _, l := range r.metals {
		names = append(names, l.Name)
		if len(r.options.Layers) == 0 || slices.Contains(r.options.Layers, l.Name) {
			l.price, usable = plainPrice, usable+1
		}
	}
	for _, name := range r.options.Layers {
		if !slices.Contains(names, name) {
			return fmt.Errorf("there is no routing layer %q, want one of %s", name, strings.Join(names, ", "))
		}
	}
	// With three layers or fewer, the lowest cannot be spared.
	if lowest := r.metals[0]; lowest.price > 0 && usable > 3 && r.cellPinsOn(lowest) {
		lowest.price = pinLayerPrice
	}
	return nil
}

func (r *Router) cellPinsOn(l *layer) bool {
	for _, m := range r.design.Macros.All() {
		for _, p := range m.Pins {
			if p.Use == layout.Signal && slices.ContainsFunc(p.Shapes, func(s layout.Shape) bool { return s.Layer == l.id }) {
				return true
			}
		}
	}
	return false
}

// quantumOf returns the least step that is on both the manufacturing grid and the file's.
func quantumOf(d *layout.Design) int64 {
	unit := int64(1)
	if d.FileGrid > 0 {
		unit = d.Grid.Ticks() / d.FileGrid.Ticks()
	}
	grid := cmp.Or(d.Technology.ManufacturingGrid, 1)
	a, b := unit, grid
	for b > 0 {
		a, b = b, a%b
	}
	return unit / a * grid
}

// floor and ceil round to a place where a wire or a via may lie.
func (r *Router) floor(v int64) int64 { return v - (v%r.quantum+r.quantum)%r.quantum }
func (r *Router) ceil(v int64) int64  { return -r.floor(-v) }

// between returns the sorted values from lo to hi.
func between(sorted []int64, lo, hi int64) []int64 {
	from, _ := slices.BinarySearch(sorted, lo)
	to, _ := slices.BinarySearch(sorted, hi+1)
	return sorted[from:max(from, to)]
}

func has(sorted []int64, v int64) bool {
	_, found := slices.BinarySearch(sorted, v)
	return found
}

// lines returns the places from lo to hi, in x or in y, where the layer's graph
// has a line of its own accord: a track, or a stop along the tracks.
func (l *layer) lines(inX bool, lo, hi int64) []int64 {
	if inX == l.vertical {
		return between(l.tracks, lo, hi)
	}
	var stops []int64
	for _, c := range l.crossed {
		stops = append(stops, between(c.tracks, lo, hi)...)
	}
	slices.Sort(stops)
	return slices.Compact(stops)
}
