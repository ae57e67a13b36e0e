package exact

import (
	"context"
	"math"
)

// searchWork is the work of one arc in a search with a heap. A unit of work is
// about one step of a tight loop.
const searchWork = 12

// pollWork is the work between two looks at the context.
const pollWork = 1 << 16

// workCounter counts work, and says when to stop.
type workCounter struct {
	ctx context.Context
	// A limit of 0 is none.
	spent, limit, nextPoll int64
	stopped                bool
}

// spend counts work, and reports whether more may be done.
func (m *workCounter) spend(work int) bool {
	if m.spent += int64(work); m.spent >= m.nextPoll {
		m.nextPoll = m.spent + pollWork
		if m.limit > m.spent {
			m.nextPoll = min(m.nextPoll, m.limit)
		}
		m.stopped = m.ctx.Err() != nil || m.left() == 0
	}
	return !m.stopped
}

// left returns the work that the limit still allows.
func (m *workCounter) left() int64 {
	if m.limit == 0 {
		return math.MaxInt64
	}
	return max(m.limit-m.spent, 0)
}
