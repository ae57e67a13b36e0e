package extremal

import (
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/layout"
)

// solidPieces takes a hull apart where it has no width. It draws the wires that
// are forced there, and returns sorted pin sets whose shortest trees complete a
// shortest tree for all pins. The hull of each is a simple polygon with a pin
// on every convex corner. The sorted pins that it is given are overwritten.
func solidPieces(pins []layout.Point, forced *drawing) [][]layout.Point {
	var solid [][]layout.Point
	for todo := [][]layout.Point{pins}; len(todo) > 0; {
		piece := trimLonePins(todo[len(todo)-1], forced)
		todo = todo[:len(todo)-1]
		if len(piece) < 2 {
			continue
		}
		if parts := splitAtCutPoints(piece); parts != nil {
			todo = append(todo, parts...)
		} else {
			solid = append(solid, piece)
		}
	}
	return solid
}

// trimLonePins shrinks the pins' bounding box while one of its sides holds a
// single pin. That pin moves inwards with the side and leaves a wire behind.
// It returns the sorted pins that remain.
func trimLonePins(pins []layout.Point, forced *drawing) []layout.Point {
	if len(pins) < 2 {
		return pins
	}
	bounds := layout.Polygon(pins).Bounds()
	if !hasLonePin(pins, bounds) {
		return pins
	}
	box := [2]extent{{bounds.Min.X, bounds.Max.X}, {bounds.Min.Y, bounds.Max.Y}}
	byY := make([]layout.Point, len(pins))
	for i, p := range pins {
		byY[i] = layout.Pt(p.Y, p.X)
	}
	byY = sortedSet(byY)
	boxSides := [...]boxSide{
		{plane.Horizontal, pins, 0, 1, nowhere}, {plane.Horizontal, pins, len(pins) - 1, -1, nowhere},
		{plane.Vertical, byY, 0, 1, nowhere}, {plane.Vertical, byY, len(pins) - 1, -1, nowhere},
	}
	for moved := true; moved; {
		moved = false
		for i := range boxSides {
			for boxSides[i].advance(&box, forced) {
				moved = true
			}
		}
	}
	for i, p := range pins {
		pins[i] = layout.Pt(box[plane.Horizontal].clamp(p.X), box[plane.Vertical].clamp(p.Y))
	}
	return sortedSet(pins)
}

// hasLonePin reports whether a side of the sorted pins' box holds only one of them.
func hasLonePin(pins []layout.Point, box layout.Rect) bool {
	var bottom, top int
	for _, p := range pins {
		if p.Y == box.Min.Y {
			bottom++
		}
		if p.Y == box.Max.Y {
			top++
		}
	}
	return bottom == 1 || top == 1 || pins[1].X != box.Min.X || pins[len(pins)-2].X != box.Max.X
}

// boxSide is a side of a shrinking box, which pushes the pins that it meets.
type boxSide struct {
	axis plane.Axis
	// pins are sorted, with the coordinate along axis as X.
	pins []layout.Point
	// next is the first pin that the side has not met, going by step.
	next, step int
	// met is the range across axis of the pins that it has met.
	met extent
}

// advance moves the side to the next pin if all the pins that it pushes have
// become one, and reports whether it did.
func (j *boxSide) advance(box *[2]extent, forced *drawing) bool {
	along, across := &box[j.axis], box[j.axis.Across()]
	if along.lo == along.hi {
		return false
	}
	at := &along.lo
	if j.step < 0 {
		at = &along.hi
	}
	for ; j.pins[j.next].X == *at; j.next += j.step {
		j.met = j.met.with(j.pins[j.next].Y)
	}
	line := across.clamp(j.met.lo)
	if line != across.clamp(j.met.hi) {
		return false
	}
	to := j.pins[j.next].X
	forced.add(j.axis.Point(*at, line), j.axis.Point(to, line))
	*at = to
	return true
}

// splitAtCutPoints cuts sorted pins at each point that has all of them in two
// opposite closed quadrants, and gives that point to both parts. It returns nil
// if there is no such point.
func splitAtCutPoints(pins []layout.Point) [][]layout.Point {
	if parts := splitRising(pins); parts != nil {
		return parts
	}
	mirror(pins)
	parts := splitRising(pins)
	mirror(pins)
	for _, part := range parts {
		mirror(part)
	}
	return parts
}

// splitRising is [splitAtCutPoints] for the lower left and upper right quadrants.
// Each part has fewer pins than the whole.
func splitRising(pins []layout.Point) [][]layout.Point {
	var parts [][]layout.Point
	var cutPoint []layout.Point // the last cut, once there is one
	tails, top, start := tailHeights(pins), pins[0].Y, 0
	for i := 2; i+2 <= len(pins); i++ {
		if top = max(top, pins[i-1].Y); top <= tails[i].lo {
			cut := []layout.Point{{X: pins[i-1].X, Y: top}}
			parts = append(parts, slices.Compact(slices.Concat(cutPoint, pins[start:i], cut)))
			cutPoint, start = cut, i
		}
	}
	if parts == nil {
		return nil
	}
	return append(parts, slices.Compact(slices.Concat(cutPoint, pins[start:])))
}

// mirror negates every Y of the sorted pins, and keeps them sorted.
func mirror(pins []layout.Point) {
	for i, j := 0, 0; i < len(pins); i = j {
		for ; j < len(pins) && pins[j].X == pins[i].X; j++ {
			pins[j].Y = -pins[j].Y
		}
		slices.Reverse(pins[i:j])
	}
}
