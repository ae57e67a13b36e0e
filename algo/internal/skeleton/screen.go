package skeleton

import "math/bits"

// never is beyond every coordinate, and far from overflow.
const never = 1 << 61

// screen answers most horizontal legs from one look-up, with no multiplication.
// It cuts the heights into equal strips, and records where the skeleton is in each.
type screen struct {
	base  int64
	shift uint
	// The first and the last strip are empty, and stand for all heights beyond.
	strips []strip
}

// strip says that a leg enters the obstacle if it covers sureLeft to sureRight,
// and misses the skeleton unless it reaches into left to right.
type strip struct{ sureLeft, sureRight, left, right int64 }

// newScreen makes at most count strips.
func newScreen(cs crossings, count int) screen {
	low, high := cs[0].low, cs[len(cs)-1].highest
	s := screen{shift: uint(bits.Len64(uint64((high - low) / int64(count))))}
	height := int64(1) << s.shift
	s.base, s.strips = low-height, make([]strip, (high-low)>>s.shift+3)
	for i := range s.strips {
		s.strips[i] = strip{-never, never, never, -never}
	}
	for _, c := range cs {
		for i := (c.low - s.base) >> s.shift; s.base+i*height <= c.high; i++ {
			s.strips[i].add(c, s.base+i*height, s.base+(i+1)*height-1)
		}
	}
	return s
}

// add records a crossing in the strip of the heights from low to high.
func (s *strip) add(c crossing, low, high int64) {
	left, right := c.left, c.right
	if c.low < c.high {
		from, to := ordered(c.along.atY(max(low, c.low)).X, c.along.atY(min(high, c.high)).X)
		left, right = from.Floor(), to.Ceil()
	}
	s.left, s.right = min(s.left, left), max(s.right, right)
	if c.low > low || c.high < high || c.low == c.high {
		return
	}
	// Where the crossing is on the boundary, the leg must also reach inside.
	for _, b := range c.contacts[search(c.contacts, func(b band) bool { return b.high >= low }):] {
		if b.low > high {
			break
		}
		left, right = min(left, b.right-1), max(right, b.left+1)
	}
	if right-left < s.sureRight-s.sureLeft {
		s.sureLeft, s.sureRight = left, right
	}
}

// test says whether a leg surely enters the obstacle, and whether it may touch
// the skeleton. A negative number is no: signs combine without a branch.
func (s *screen) test(y, left, right int64) (sure, maybe int64) {
	t := &s.strips[min(max((y-s.base)>>(s.shift&63), 0), int64(len(s.strips)-1))]
	return (t.sureLeft - left) | (right - t.sureRight), (t.right - left) | (right - t.left)
}
