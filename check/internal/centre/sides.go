package centre

import (
	"slices"

	"github.com/keepout-eda/keepout/layout"
)

// crosses reports whether the two nets cross in the piece.
//
// To part them, each shared arm becomes two that lie side by side, and round
// each shared point either net's arms must follow each other. Three shared arms at a
// shared point rule that out. So the piece is a path or a cycle, and one net must keep
// to the left along all of it.
func (p sharedPiece) crosses() bool {
	start := p[0]
	for _, k := range p {
		if n := k.sharedArms(); n > 2 {
			return true
		} else if n < 2 {
			start = k
		}
	}
	return !p.parts(start, 1) && !p.parts(start, 2)
}

// parts walks the piece from an end, or from any shared point of a cycle, and reports
// whether the nets are apart at every shared point with one of them on the left.
func (p sharedPiece) parts(k *sharedPoint, left owners) bool {
	out := k.sharedArm(-1)
	for range p {
		if k.changes(out, left) > 2 {
			return false
		}
		if out >= 0 {
			a := k.arms[out]
			in, _ := a.next.armTowards(layout.Point{}.Sub(a.direction))
			k, out = a.next, a.next.sharedArm(in)
		}
	}
	return true
}

// changes counts how often the net changes on the way round k, when a walk
// leaves by the arm out, if any, and has the given net on its left.
func (k *sharedPoint) changes(out int, left owners) int {
	var round []owners
	for i, a := range k.arms {
		switch {
		case a.owners != both:
			round = append(round, a.owners)
		case i == out:
			round = append(round, both-left, left)
		default:
			round = append(round, left, both-left)
		}
	}
	return len(slices.Compact(append(round, round[0]))) - 1
}

func (k *sharedPoint) sharedArms() (n int) {
	for _, a := range k.arms {
		if a.owners == both {
			n++
		}
	}
	return n
}

// sharedArm returns the first shared arm other than except, or -1.
func (k *sharedPoint) sharedArm(except int) int {
	for i, a := range k.arms {
		if a.owners == both && i != except {
			return i
		}
	}
	return -1
}
