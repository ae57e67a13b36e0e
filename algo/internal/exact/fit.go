package exact

import (
	"math/bits"

	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/internal/container"
)

// fitter makes any potentials feasible, in exact arithmetic. Nothing that is
// proven depends on how they were found.
type fitter struct {
	*instance
	// asked is the sum of the wanted rises on each arc, and left is the weight
	// that no potential has taken or been promised.
	asked, left []int64
	// wanted and value are the potential in hand, and 0 outside its region.
	wanted, value []int64
	queue         container.Heap[int64, int32]
}

// fit returns feasible potentials near the wanted ones, which must not be
// negative nor name the root. An arc that is asked for too much is shared out
// in proportion. Then each potential in turn is lowered until it fits its
// shares and whatever is left over. If the counter stops, some are left out.
func (in *instance) fit(m *workCounter, wanted [][]nodePotential) [][]nodePotential {
	n := in.g.Nodes()
	f := fitter{instance: in, asked: make([]int64, 2*len(in.g.Edges)), left: in.g.ArcWeights(), wanted: make([]int64, n), value: make([]int64, n)}
	for _, region := range wanted {
		load(f.wanted, region)
		f.rises(region, f.wanted, func(arc int32, rise int64) { f.asked[arc] = min(f.asked[arc]+rise, graph.Infinity) })
		unload(f.wanted, region)
	}
	for _, region := range wanted {
		load(f.wanted, region)
		f.rises(region, f.wanted, func(arc int32, rise int64) { f.left[arc] -= f.share(arc, rise) })
		unload(f.wanted, region)
	}
	fitted := make([][]nodePotential, len(wanted))
	for i, region := range wanted {
		if !m.spend(8 * searchWork * len(region)) {
			break
		}
		load(f.wanted, region)
		f.rises(region, f.wanted, func(arc int32, rise int64) { f.left[arc] += f.share(arc, rise) })
		f.lower(region, in.terminals[i])
		f.rises(region, f.value, func(arc int32, rise int64) { f.left[arc] -= rise })
		for _, s := range region {
			if f.value[s.node] > 0 {
				fitted[i] = append(fitted[i], nodePotential{s.node, f.value[s.node]})
			}
		}
		unload(f.wanted, region)
		unload(f.value, region)
	}
	return fitted
}

func load(values []int64, potential []nodePotential) {
	for _, s := range potential {
		values[s.node] = s.value
	}
}

func unload(values []int64, potential []nodePotential) {
	for _, s := range potential {
		values[s.node] = 0
	}
}

// rises visits the arcs along which values go up, into the nodes of a region.
func (in *instance) rises(region []nodePotential, values []int64, visit func(arc int32, rise int64)) {
	for _, s := range region {
		for _, a := range in.g.Arcs(s.node) {
			if rise := values[s.node] - values[a.To]; rise > 0 {
				visit(graph.ArcIndex(a.Edge, a.To, s.node), rise)
			}
		}
	}
}

// share returns the part of a wanted rise that an arc can promise.
func (f *fitter) share(arc int32, rise int64) int64 {
	weight, asked := f.g.Edges[arc/2].Weight, f.asked[arc]
	if asked == graph.Infinity {
		return 0
	}
	if asked <= weight {
		return rise
	}
	high, low := bits.Mul64(uint64(rise), uint64(weight))
	share, _ := bits.Div64(high, low, uint64(asked))
	return int64(share)
}

// lower finds the highest potential, up to the wanted one, that rises by no
// more than is left and is highest at its terminal.
func (f *fitter) lower(region []nodePotential, terminal int32) {
	load(f.value, region)
	for _, s := range region {
		for _, a := range f.g.Arcs(s.node) {
			f.limit(s.node, f.value[a.To]+f.left[graph.ArcIndex(a.Edge, a.To, s.node)])
		}
	}
	for f.queue.Len() > 0 {
		if value, v := f.queue.Pop(); value == f.value[v] {
			for _, a := range f.g.Arcs(v) {
				f.limit(a.To, value+f.left[graph.ArcIndex(a.Edge, v, a.To)])
			}
		}
	}
	for _, s := range region {
		f.value[s.node] = min(f.value[s.node], f.value[terminal])
	}
}

func (f *fitter) limit(v int32, value int64) {
	if value < f.value[v] {
		f.value[v] = value
		f.queue.Push(value, v)
	}
}
