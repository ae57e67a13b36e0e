package metal

import (
	"sync/atomic"

	"github.com/keepout-eda/keepout/internal/chip"
)

// connectivity is a partition of the nodes that, unlike container.Sets, goroutines may
// change together. An entry says how far back a node's parent is, so the zero
// value has every node alone. The root of a set is its least node, whatever the
// order of the joins.
type connectivity []atomic.Int32

func (j connectivity) root(n chip.Node) chip.Node {
	for {
		step := j[n].Load()
		if step == 0 {
			return n
		}
		more := j[n-chip.Node(step)].Load()
		if more != 0 {
			j[n].Store(step + more)
		}
		n -= chip.Node(step + more)
	}
}

func (j connectivity) join(a, b chip.Node) {
	for {
		a, b = j.root(a), j.root(b)
		if a == b || j[max(a, b)].CompareAndSwap(0, int32(max(a, b)-min(a, b))) {
			return
		}
	}
}
