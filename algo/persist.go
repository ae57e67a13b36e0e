package algo

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/algo/internal/steiner"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/parallel"
	"github.com/keepout-eda/keepout/layout"
)

// unprovenNet is a net whose rectilinear Steiner tree more time may shorten or prove.
type unprovenNet struct {
	*net
	space *geom.Space
	// step is how much coarser the space's grid is than the design's.
	step int64
	// tree is the net's route before the cost of vias is added to its bound.
	tree plane.Route
}

// persists reports whether the search is to use all of the time limit.
func (o Options) persists() bool { return o.TimeLimit > 0 && o.Effort == Best }

// worthMoreTime returns nil unless the search of a net that m has just routed can go on.
func (r *routing) worthMoreTime(n *net, m method) *unprovenNet {
	step := int64(1)
	if c, ok := m.(coarse); ok {
		m, step = c.method, c.step
	}
	plain, ok := m.(*rectilinear)
	if !ok || !r.persists() || !r.wantsSteiner() || r.Algorithm != "" || len(n.points) < 3 || n.failure != "" || n.route.Optimal {
		return nil
	}
	return &unprovenNet{n, plain.space, step, n.route}
}

// persist goes on with the search, until the tree is proven or the context ends.
func (n *unprovenNet) persist(ctx context.Context, s plane.Search) (err error) {
	c := coarse{step: n.step}
	start := plane.Route{Algorithm: n.tree.Algorithm, LowerBound: n.tree.LowerBound / float64(n.step)}
	for _, w := range n.tree.Segments {
		ends := coarsen(n.step, w.A, w.B)
		start.Segments = append(start.Segments, layout.Segment{A: ends[0], B: ends[1]})
	}
	route, err := steiner.PersistRectilinear(ctx, n.space, coarsen(n.step, n.points...), start, c.watch(s))
	n.tree = c.restoreRoute(route)
	return err
}

// useTimeLeft shares the rest of the time limit evenly among the nets, which
// may be nil. What a proof leaves over goes to those that are still unproven.
func (r *routing) useTimeLeft(nets []*unprovenNet, onlyNet bool) error {
	deadline, _ := r.improve.Deadline()
	for {
		nets = slices.DeleteFunc(nets, func(n *unprovenNet) bool { return n == nil || n.failure != "" || n.tree.Optimal })
		if len(nets) == 0 || r.improve.Err() != nil {
			break
		}
		search := r.search()
		if search.Jobs = max(r.Jobs/len(nets), 1); onlyNet {
			search.Progress = r.reportLength(r.design.Grid)
		}
		err := parallel.Each(r.improve, r.Jobs, len(nets), func(_, i int) error {
			n, turns := nets[i], (len(nets)-i+r.Jobs-1)/r.Jobs
			turn, cancel := context.WithTimeout(r.improve, time.Until(deadline)/time.Duration(turns))
			defer cancel()
			err := n.persist(turn, search)
			n.route, n.wires, n.vias = n.tree, nil, nil
			r.layOnPlane(n.net)
			return err
		})
		if err != nil && !errors.Is(err, r.improve.Err()) {
			return err
		}
	}
	for _, n := range nets {
		n.route.Stopped = true
	}
	return nil
}
