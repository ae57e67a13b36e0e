package csv

import (
	"math"
	"strconv"
	"strings"

	"github.com/keepout-eda/keepout/layout"
)

// The flags for each status and for each direction of a pin. The zero values have none.
var (
	statusFlags    = []string{layout.Fixed: "fixed", layout.Cover: "cover"}
	directionFlags = []string{layout.Input: "input", layout.Output: "output", layout.InOut: "inout", layout.Feedthrough: "feedthrough"}
)

// The flags of a via type that routers may use, and of a pin that needs no place.
const (
	flagDefault = "default"
	flagLogical = "logical"
)

// oneOf returns the index of the first of the flags that the row has, or 0.
func (r *reader) oneOf(flags []string) int {
	for i := 1; i < len(flags); i++ {
		if r.flag(flags[i]) {
			return i
		}
	}
	return 0
}

func (r *reader) status() layout.Status { return layout.Status(r.oneOf(statusFlags)) }

func (r *reader) pinDirection() layout.PinDirection {
	return layout.PinDirection(r.oneOf(directionFlags))
}

func (r *row) status(s layout.Status) { r.flag(statusFlags[s], s != layout.Movable) }

func (r *row) pinDirection(d layout.PinDirection) {
	r.flag(directionFlags[d], d != layout.UnknownDirection)
}

func (r *reader) fillBlockage() {
	o := r.obstacleTraits()
	for _, o.Shape = range r.metal() {
		r.FillBlockages.Add(o)
	}
}

// tracks reads a row of evenly spaced lines, on the layers that its name lists.
func (r *reader) tracks() {
	t := layout.Tracks{Layers: strings.Fields(r.name(colName)), Direction: layout.Horizontal, SameMask: r.flag(flagSameMask), Pos: r.pos()}
	if r.flag(flagVertical) {
		t.Direction, t.Start = layout.Vertical, r.Ruler.Ticks(r.number(colX1))
	} else {
		r.flag(flagHorizontal)
		t.Start = r.Ruler.Ticks(r.number(colY1))
	}
	t.Step, t.Count = r.length(colSpacing), int64(r.whole(colValue, 0, math.MaxInt32, "the number of tracks"))
	if t.Step > 0 && t.Count > layout.MaxCoordinate/t.Step {
		r.failf("the tracks reach past the largest coordinate")
	}
	if r.has(colStyle) {
		t.Mask = r.whole(colStyle, 0, math.MaxInt32, "a mask")
	}
	r.Tracks.Add(t)
}

// floorplan writes what guides routers and fillers, and is no obstacle to a wire.
func (w *writer) floorplan() {
	for _, t := range w.d.Tracks.All() {
		w.put(tracksKind, strings.Join(t.Layers, " "), func(r *row) {
			start, direction := colY1, flagHorizontal
			if t.Direction == layout.Vertical {
				start, direction = colX1, flagVertical
			}
			r[start], r[colSpacing], r[colValue] = w.number(t.Start), w.number(t.Step), strconv.FormatInt(t.Count, 10)
			if t.Mask != 0 {
				r[colStyle] = strconv.Itoa(t.Mask)
			}
			r.flag(direction, true)
			r.flag(flagSameMask, t.SameMask)
		})
	}
	for _, o := range w.d.FillBlockages.All() {
		w.put(fillBlockageKind, o.Name, func(r *row) { w.obstacle(r, o) })
	}
}
