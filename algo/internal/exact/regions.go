package exact

import (
	"math"

	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/internal/container"
)

// widen returns the potentials, each with the nearest nodes added at 0. It
// returns nil if that makes more than limit values, or if the counter stops.
func (d *dual) widen(m *workCounter, spread, limit int) [][]nodePotential {
	regions := make([][]nodePotential, len(d.terminals))
	for v := range int32(d.g.Nodes()) {
		for _, h := range d.heights.Of(int(v)) {
			regions[h.terminal] = append(regions[h.terminal], nodePotential{v, h.value})
		}
	}
	holder := make([]int, d.g.Nodes())
	var queue container.Heap[int64, int32]
	for i, region := range regions {
		if int32(i) == d.root {
			continue
		}
		queue.Clear()
		queue.Push(0, d.terminals[i])
		leave := func(v int32, distance int64) {
			for _, a := range d.g.Arcs(v) {
				if holder[a.To] != i+1 {
					queue.Push(min(distance+a.Weight, graph.Infinity), a.To)
				}
			}
		}
		holder[d.terminals[d.root]] = i + 1
		for _, s := range region {
			holder[s.node] = i + 1
		}
		for _, s := range region {
			leave(s.node, 0)
		}
		for size := spread * (len(region) + d.g.Nodes()/len(d.terminals)); len(region) < size && queue.Len() > 0; {
			if distance, v := queue.Pop(); holder[v] != i+1 {
				holder[v], region = i+1, append(region, nodePotential{node: v})
				leave(v, distance)
			}
		}
		regions[i] = region
		if limit -= len(region); !m.spend(4*searchWork*len(region)) || limit < 0 {
			return nil
		}
	}
	return regions
}

func (r *relaxation) makeSlots(heights container.Groups[height]) {
	r.histories = []potentialHistory{{}}
	for v := range r.g.Nodes() {
		r.first = append(r.first, int32(len(r.histories)))
		for _, h := range heights.Of(v) {
			if r.terminals[h.terminal] == int32(v) {
				r.sinks = append(r.sinks, int32(len(r.histories)))
			}
			r.histories = append(r.histories, potentialHistory{potential: int64(float64(h.value) * r.scale)})
		}
	}
	r.first, r.slots = append(r.first, int32(len(r.histories))), make([]slot, len(r.histories))
}

// makeFlows gives an edge a flow for each region that holds one of its ends.
func (r *relaxation) makeFlows(heights container.Groups[height]) {
	terminalOf := func(list []height, i int32) int32 {
		if int(i) < len(list) {
			return list[i].terminal
		}
		return math.MaxInt32
	}
	for _, e := range r.g.Edges {
		us, vs := heights.Of(int(e.U)), heights.Of(int(e.V))
		for i, j := int32(0), int32(0); int(i+j) < len(us)+len(vs); {
			var f flow
			u, v := terminalOf(us, i), terminalOf(vs, j)
			if u <= v {
				f.from, i = r.first[e.U]+i, i+1
			}
			if v <= u {
				f.to, j = r.first[e.V]+j, j+1
			}
			r.flows = append(r.flows, f)
		}
		r.edges = append(r.edges, flowEdge{end: int32(len(r.flows))})
	}
}

// setPaces lets flows on light edges change faster. A node's step is then the
// largest with which the iteration converges: half the inverse of its edges' sum.
func (r *relaxation) setPaces() {
	var total float64
	for _, e := range r.g.Edges {
		total += float64(e.Weight)
	}
	r.rates = make([]int64, r.g.Nodes())
	for i, e := range r.g.Edges {
		pace := int32(min(max(256*math.Sqrt(total/float64(len(r.edges))/float64(e.Weight)), 16), 4096))
		r.edges[i].pace, r.edges[i].weight = pace, int64(min(float64(e.Weight)*r.scale*float64(pace)/256, graph.Infinity))
		r.rates[e.U] += int64(pace)
		r.rates[e.V] += int64(pace)
	}
	for v, paces := range r.rates {
		r.rates[v] = 256 << 19 / max(paces, 1)
	}
}
