package exact

import (
	"math"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/graph"
)

// oneFlow is the flow that each terminal draws. The iteration uses whole
// numbers, so that it gives the same result on every machine.
const oneFlow = 1 << 20

// relaxation solves the flow relaxation roughly, by the primal-dual iteration
// of Chambolle and Pock. Each terminal draws its flow from the rim of a region
// around it. An edge is paid for by the largest flow in each direction.
type relaxation struct {
	*dual
	regions [][]nodePotential
	// scale turns weights into the units of the iteration.
	scale float64
	// slots has one entry for each node of each region, by node, and slots[0]
	// stands for all that lies outside.
	slots     []slot
	histories []potentialHistory
	first     []int32 // slot of each node
	sinks     []int32
	// rates are the step sizes of the nodes, times 2²⁰.
	rates []int64
	flows []flow
	edges []flowEdge
}

// flowEdge is an edge. Its flows follow those of the edge before it, up to end.
type flowEdge struct {
	end int32
	// pace is the step size, times 256, and weight is scaled by that step.
	pace   int32
	weight int64
}

// slot is one potential at one node. It holds only what the flows touch.
type slot struct {
	// ahead is the potential, extrapolated.
	ahead, inflow int32
}

// potentialHistory is the rest of a slot: its potential, and the sum of its latest values.
type potentialHistory struct{ potential, sum int64 }

// flow runs from one slot to another, or back if it is negative.
type flow struct {
	from, to int32
	amount   int32
}

// slotBytes is the rough size of a slot with its share of the flows.
const slotBytes = 96

// relax starts from the potentials of d, in regions of spread times their size.
// It returns nil if they do not fit the memory.
func (d *dual) relax(m *workCounter, spread int, memory int64) *relaxation {
	regions := d.widen(m, spread, int(memory/slotBytes))
	if regions == nil {
		return nil
	}
	// The scale balances the steps of flows and potentials. Potentials go by the
	// weight per terminal, and a flow is the thinner the more paths it spreads over.
	k := float64(len(d.terminals))
	thickness := min(8*math.Sqrt(k/float64(d.g.Nodes())), 2)
	r := &relaxation{dual: d, regions: regions, scale: thickness * oneFlow * k / float64(d.bound+1)}
	heights := byNode(d.g.Nodes(), regions)
	r.makeSlots(heights)
	r.makeFlows(heights)
	r.setPaces()
	m.spend(4 * r.stepWork())
	return r
}

// stepWork is the work of one iteration.
func (r *relaxation) stepWork() int { return len(r.flows) + len(r.slots) + len(r.edges) }

// iterate goes on, and returns a dual made from the mean of the last
// potentials. It returns nil if the counter stops.
func (r *relaxation) iterate(m *workCounter, iterations int) *dual {
	averaged := iterations/3 + 1
	for left := iterations; left > 0; left-- {
		if !m.spend(r.stepWork()) {
			return nil
		}
		if left == averaged {
			for i := range r.histories {
				r.histories[i].sum = 0
			}
		}
		r.raise()
		r.route()
	}
	next := slices.Clone(r.first)
	for _, region := range r.regions {
		for i, s := range region {
			value := float64(max(r.histories[next[s.node]].sum, 0)) / float64(averaged)
			region[i].value = int64(min(value/r.scale, graph.Infinity))
			next[s.node]++
		}
	}
	return r.newDual(m, r.root, r.fit(m, r.regions))
}

// usage returns the largest flow on each edge, up to oneFlow.
func (r *relaxation) usage() []int64 {
	usage, start := make([]int64, len(r.edges)), int32(0)
	for i, e := range r.edges {
		for _, f := range r.flows[start:e.end] {
			usage[i] = min(max(usage[i], int64(f.amount), -int64(f.amount)), oneFlow)
		}
		start = e.end
	}
	return usage
}

// overshoot lengthens a step, which speeds the iteration up.
func overshoot(step int64) int64 { return step * 7 / 4 }

// raise lifts each potential where its flow falls short.
func (r *relaxation) raise() {
	for _, sink := range r.sinks {
		r.slots[sink].inflow -= oneFlow
	}
	for v := range r.g.Nodes() {
		rate := r.rates[v]
		slots := r.slots[r.first[v]:r.first[v+1]]
		histories := r.histories[r.first[v]:][:len(slots)]
		for i, s := range slots {
			h := &histories[i]
			step := max(-int64(s.inflow)*rate>>20, -h.potential)
			slots[i] = slot{ahead: int32(h.potential + 2*step)}
			h.sum += h.potential + step
			h.potential += overshoot(step)
		}
	}
	r.slots[0] = slot{}
}

// route lets each flow follow its potential, as far as the rises along an edge exceed its weight.
func (r *relaxation) route() {
	slots, wanted, start := r.slots, make([]int64, len(r.terminals)), int32(0)
	for _, e := range r.edges {
		flows := r.flows[start:e.end]
		start = e.end
		wanted := wanted[:len(flows)]
		var forth, net, moving int64
		for i, f := range flows {
			w := int64(f.amount) + int64(slots[f.to].ahead-slots[f.from].ahead)*int64(e.pace)>>8
			wanted[i] = w
			forth += max(w, 0)
			net += w
			moving |= int64(f.amount)
		}
		var high, low int64
		if forth > e.weight {
			high = level(wanted, 1, e.weight)
		}
		if forth-net > e.weight {
			low = -level(wanted, -1, e.weight)
		}
		if moving|high|low == 0 {
			continue
		}
		for i := range flows {
			f := &flows[i]
			f.amount += int32(overshoot(min(max(wanted[i], low), high) - int64(f.amount)))
			slots[f.to].inflow += f.amount
			slots[f.from].inflow -= f.amount
		}
	}
}

// level returns the height above which the values, times sign, add up to volume.
func level(values []int64, sign, volume int64) int64 {
	var height int64
	for _, v := range values {
		height = max(height, sign*v-volume)
	}
	for before := int64(0); ; {
		var above, count int64
		for _, v := range values {
			over := max(sign*v-height, 0)
			above += over
			count += min(over, 1)
		}
		if count == before || above <= volume {
			return height
		}
		height, before = height+(above-volume)/count, count
	}
}
