package centre

import (
	"cmp"
	"context"
	"slices"

	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Crossing is a place where two nets cross.
type Crossing struct {
	Nets  [2]layout.NetID
	Layer layout.LayerID
	// Box surrounds what the nets share there: a point, or a common stretch.
	Box layout.Rect
	Pos layout.Pos
}

// touch is a pair of runs of two nets that share a point.
type touch struct {
	other layout.NetID
	layer layout.LayerID
	runs  [2]*Run
}

// Crossings returns the places where no small shift of the wires would part
// two nets. Nets that touch, or run together and leave on their own sides, do
// not cross. The runs are sorted by net.
func Crossings(ctx context.Context, runs []Run) ([]Crossing, error) {
	if len(runs) == 0 || runs[0].Net == runs[len(runs)-1].Net {
		return nil, nil
	}
	index := geom.NewEnvelopeIndex(len(runs), func(i int) geom.Envelope { return runs[i].Envelope() })
	var found []Crossing
	var touches []touch
	for i := range runs {
		a := &runs[i]
		for j := range index.Near(a.Envelope()) {
			b := &runs[j]
			if b.Net > a.Net && a.A != a.B && b.A != b.B && SameLayer(a.Layer, b.Layer) && geom.SegmentsTouch(a.Segment, b.Segment) {
				touches = append(touches, touch{b.Net, max(a.Layer, b.Layer), [2]*Run{a, b}})
			}
		}
		if i+1 == len(runs) || runs[i+1].Net != a.Net {
			found, touches = appendCrossings(found, touches), touches[:0]
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return found, nil
}

// appendCrossings judges all the touches of one net.
func appendCrossings(found []Crossing, touches []touch) []Crossing {
	order := func(a, b touch) int { return cmp.Or(cmp.Compare(a.other, b.other), cmp.Compare(a.layer, b.layer)) }
	slices.SortStableFunc(touches, order)
	// Wires that are on every layer take part on each.
	var everywhere []touch
	for here := range container.Runs(touches, func(a, b *touch) bool { return order(*a, *b) == 0 }) {
		t := here[0]
		if t.layer == layout.NoLayer {
			everywhere = here
		} else if everywhere != nil && everywhere[0].other == t.other {
			here = slices.Concat(here, everywhere)
		}
		for _, piece := range sharedPieces(here) {
			if !slices.ContainsFunc(piece, func(k *sharedPoint) bool { return k.layer == t.layer }) || !piece.crosses() {
				continue
			}
			c := Crossing{Nets: [2]layout.NetID{t.runs[0].Net, t.other}, Layer: t.layer, Box: piece[0].at.Bounds(), Pos: piece[0].pos}
			for _, k := range piece {
				c.Box = c.Box.Union(k.at.Bounds())
			}
			found = append(found, c)
		}
	}
	return found
}

// owners says which of two nets, 0 and 1, use an arm.
type owners uint8

const both owners = 3

// sharedPoint is a point that two nets share, where one of them ends, turns or meets the other.
type sharedPoint struct {
	at  Spot
	pos layout.Pos
	// layer is NoLayer only if all the wires here are on every layer.
	layer layout.LayerID
	// arms are sorted counter-clockwise.
	arms    []arm
	visited bool
}

// arm is a direction in which wire leaves a shared point.
type arm struct {
	direction layout.Point
	owners    owners
	// next is the following shared point along the arm. A shared arm always has one.
	next *sharedPoint
}

// sharedPiece is a connected piece of what two nets share.
type sharedPiece []*sharedPoint

// sharedPieces builds the pieces from all the touches of two nets.
func sharedPieces(touches []touch) []sharedPiece {
	runs, spots := sharedPointsOnRuns(touches)
	var places []Spot
	for _, r := range runs {
		places = append(places, spots[r]...)
	}
	places = sortedSpots(places)
	sharedPoints := make([]sharedPoint, len(places))
	find := func(at Spot) *sharedPoint {
		i, _ := slices.BinarySearchFunc(places, at, Spot.Compare)
		return &sharedPoints[i]
	}
	for _, r := range runs {
		owner := owners(1)
		if r.Net == touches[0].other {
			owner = 2
		}
		for i, at := range spots[r] {
			k := find(at)
			k.at, k.pos, k.layer = at, r.Pos(Span{from: at}), max(k.layer, r.Layer)
			if at != geom.Exact(r.A) {
				k.addArm(arm{direction: r.A.Sub(r.B), owners: owner, next: find(spots[r][max(i-1, 0)])})
			}
			if at != geom.Exact(r.B) {
				k.addArm(arm{direction: r.B.Sub(r.A), owners: owner, next: find(spots[r][min(i+1, len(spots[r])-1)])})
			}
		}
	}
	var pieces []sharedPiece
	for i := range sharedPoints {
		if !sharedPoints[i].visited {
			pieces = append(pieces, gather(&sharedPoints[i]))
		}
	}
	return pieces
}

// sharedPointsOnRuns returns the runs of the touches, and the sorted shared points on each.
func sharedPointsOnRuns(touches []touch) ([]*Run, map[*Run][]Spot) {
	var runs []*Run
	own := map[*Run][]Spot{}
	for _, t := range touches {
		s := shared(t.runs[0].Segment, t.runs[1].Segment)
		for _, r := range t.runs {
			if own[r] == nil {
				runs = append(runs, r)
			}
			own[r] = append(own[r], s.from, s.to)
		}
	}
	all := make(map[*Run][]Spot, len(runs))
	for _, r := range runs {
		own[r] = sortedSpots(own[r])
		all[r] = slices.Clone(own[r])
	}
	// A branch of one net, in the middle of a common stretch, is a shared point on both runs.
	for _, t := range touches {
		s := shared(t.runs[0].Segment, t.runs[1].Segment)
		for side, r := range t.runs {
			from, _ := slices.BinarySearchFunc(own[r], s.from, Spot.Compare)
			to, _ := slices.BinarySearchFunc(own[r], s.to, Spot.Compare)
			all[t.runs[1-side]] = append(all[t.runs[1-side]], own[r][from:to]...)
		}
	}
	for _, r := range runs {
		all[r] = sortedSpots(all[r])
	}
	return runs, all
}

func sortedSpots(spots []Spot) []Spot {
	slices.SortFunc(spots, Spot.Compare)
	return slices.CompactFunc(spots, func(a, b Spot) bool { return a.Compare(b) == 0 })
}

func (k *sharedPoint) armTowards(direction layout.Point) (int, bool) {
	return slices.BinarySearchFunc(k.arms, direction, func(a arm, d layout.Point) int { return compareAngles(a.direction, d) })
}

func (k *sharedPoint) addArm(a arm) {
	if i, found := k.armTowards(a.direction); found {
		k.arms[i].owners |= a.owners
	} else {
		k.arms = slices.Insert(k.arms, i, a)
	}
}

func gather(start *sharedPoint) sharedPiece {
	start.visited = true
	piece := sharedPiece{start}
	for i := 0; i < len(piece); i++ {
		for _, a := range piece[i].arms {
			if a.owners == both && !a.next.visited {
				a.next.visited, piece = true, append(piece, a.next)
			}
		}
	}
	return piece
}
