package steinlib

import (
	"math"

	"github.com/keepout-eda/keepout/layout"
)

// oneWay is the weight back along an arc that has none.
const oneWay = math.MinInt64

// arc is a direction between two nodes.
type arc struct{ from, to layout.NodeID }

// joinArcs makes edges of the arcs, if the cheapest way between any two
// neighbours costs the same in both directions. Otherwise the instance is directed.
func (r *reader) joinArcs() {
	if len(r.backWeights) == 0 {
		return
	}
	cheapest := map[arc]int64{}
	offer := func(a arc, weight int64) {
		if known, ok := cheapest[a]; !ok || weight < known {
			cheapest[a] = weight
		}
	}
	var edges layout.Table[layout.EdgeID, layout.Edge]
	for id, e := range r.graph.Edges.All() {
		back, isArc := r.backWeights[id]
		offer(arc{e.U, e.V}, e.Weight)
		if !isArc {
			back = e.Weight
		}
		if back != oneWay {
			offer(arc{e.V, e.U}, back)
		}
		// The cheapest way up from the lower node stands for both.
		if e.U > e.V {
			e.Weight = back
		}
		if e.Weight != oneWay {
			edges.Add(e)
		}
	}
	for a, weight := range cheapest {
		if back, ok := cheapest[arc{a.to, a.from}]; !ok || back != weight {
			r.vary("directed")
			return
		}
	}
	r.graph.Edges = edges
}
