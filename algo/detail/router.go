package detail

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// Options steer a [Router]. Distances are in ticks.
type Options struct {
	// Movable, if not nil, says which nets may change. Special, FIXED and COVER wiring never does.
	Movable func(layout.NetID) bool
	// Layers, if not empty, names the only layers that new wires may use.
	Layers []string
	// ViaCost is the length that a via costs. Nil is five track pitches.
	ViaCost *int64
	// Width and Spacing are further rules for every routing layer, or 0.
	Width, Spacing int64
	// Progress, if not nil, is told how many nets still wait for a turn.
	Progress func(waiting int)
}

// Router holds a design's wiring while it changes. It is for one goroutine, and
// the same calls give the same wiring.
type Router struct {
	design  *layout.Design
	options Options
	// chip holds the shapes that cannot move.
	chip *chip.Chip
	die  layout.Rect
	// offDie covers what a die that is no rectangle lacks of its box.
	offDie []layout.Rect
	// layers and nets are by ID, and nil for those that the router leaves alone.
	layers, metals []*layer
	nets           []*net
	styles         map[layout.WireRuleID]*style
	viaShapes      [][]area
	// quantum is the step of all new coordinates, and pitch the unit of margins and costs.
	quantum, pitch int64
	// farthestSpacing is the largest spacing that a fixed shape brings with it.
	farthestSpacing int64

	viaCost, presentCost, reservationCost int64
	// flawCost is for what breaks a rule within a net.
	flawCost  int64
	probeMode probeMode
	queue     []*net
	done      <-chan struct{}
	// work counts the steps of all searches.
	work int64

	// The rest is scratch space.
	search       search
	own, ownPins []layout.Rect
	// needSpare is set when a via that was tried may break a rule within its net.
	needSpare bool
	inTheWay  []*shape
	found     []chip.Shape
	gap       rects.Gap
	merger    rects.Merger
	sets      container.Sets
}

// New prepares to change the wiring of d, which it leaves as it is.
func New(ctx context.Context, d *layout.Design, o Options) (*Router, error) {
	if err := geom.Validate(d); err != nil {
		return nil, err
	}
	if o.Width < 0 || o.Spacing < 0 || o.ViaCost != nil && *o.ViaCost < 0 {
		return nil, errors.New("the width, the spacing and the via cost must not be negative")
	}
	r := &Router{design: d, options: o, styles: map[layout.WireRuleID]*style{}, quantum: quantumOf(d)}
	r.search.Router = r
	if r.die = d.Boundary.Bounds(); d.Boundary == nil {
		r.die = d.Bounds()
	} else if geom.Rectilinear(d.Boundary) {
		r.offDie = rects.Subtract(r.die, geom.Rectangles(d.Boundary))
	}
	if err := r.newLayers(); err != nil {
		return nil, err
	}
	if r.viaCost = 5 * r.pitch; o.ViaCost != nil {
		r.viaCost = min(*o.ViaCost, 1<<16*r.pitch)
	}
	r.presentCost, r.reservationCost, r.flawCost = 2*r.pitch, 2*r.pitch, 16*r.pitch
	r.chooseVias()
	var err error
	if r.chip, err = chip.New(ctx, r.newNets(), 1); err != nil {
		return nil, err
	}
	r.listNodes()
	for _, shapes := range r.chip.Masters() {
		for i := range shapes {
			r.farthestSpacing = max(r.farthestSpacing, shapes[i].Spacing())
		}
	}
	for _, rule := range d.WireRules.All() {
		for _, l := range rule.Layers {
			r.farthestSpacing = max(r.farthestSpacing, l.Spacing)
		}
	}
	for _, l := range r.layers {
		if l != nil {
			l.shapes = newIndex(r.die, r.metals[min(l.level, len(r.metals)-1)].pitch, r.fixedShapes(l))
		}
	}
	for _, n := range r.nets {
		if n != nil {
			r.add(n, n.original...)
		}
	}
	return r, ctx.Err()
}

// Repair routes the nets of anew from nothing, and reroutes what it takes to
// mend the faults. A net that it cannot place gets its old wiring back. If ctx
// ends, it stops soon, and keeps the nets that are in no conflict.
// It reports whether any wiring is other than before the call.
func (r *Router) Repair(ctx context.Context, anew []layout.NetID, faults []Fault) (changed bool) {
	r.done = ctx.Done()
	before := make([][]element, len(r.nets))
	for id, n := range r.nets {
		if n != nil {
			before[id] = n.wiring
		}
	}
	for _, id := range anew {
		if n := r.nets[id]; n != nil && !r.stopped() {
			r.takeOut(n)
		}
	}
	r.plan(faults)
	// Small nets have the fewest ways to go, so they choose first.
	sizes := make(map[*net]int64, len(r.queue))
	for _, n := range r.queue {
		sizes[n] = n.halfPerimeter()
	}
	slices.SortStableFunc(r.queue, func(a, b *net) int { return cmp.Compare(sizes[a], sizes[b]) })
	r.negotiate()
	r.settle()
	r.improve()
	for _, n := range r.nets {
		if n != nil && n.tries > 0 && !n.asked {
			r.giveBack(n)
		}
	}
	return slices.ContainsFunc(r.nets, func(n *net) bool { return n != nil && !slices.Equal(n.wiring, before[n.id]) })
}

func (n *net) halfPerimeter() int64 {
	var boxes []layout.Rect
	for _, t := range n.terminals {
		if t.metal != nil {
			boxes = append(boxes, t.bounds())
		}
	}
	if boxes == nil {
		return 0
	}
	return geom.BoundsOf(boxes).Dx() + geom.BoundsOf(boxes).Dy()
}

// Restore gives a net its old wiring back, and so too any net that has taken its place.
func (r *Router) Restore(id layout.NetID) {
	if n := r.nets[id]; n != nil {
		r.restore(n)
	}
}

// RestoreIfFree gives a changed net its old wiring back if no other has taken
// its place, and reports whether it did.
func (r *Router) RestoreIfFree(id layout.NetID) bool {
	return r.nets[id] != nil && r.giveBack(r.nets[id])
}

// Failure says why a net could not be rerouted and what would help, or is empty.
func (r *Router) Failure(id layout.NetID) string {
	if r.nets[id] == nil {
		return ""
	}
	return r.nets[id].failure
}

// Changed lists the nets whose wiring is not the input's.
func (r *Router) Changed() (ids []layout.NetID) {
	for _, n := range r.nets {
		if n != nil && n.changed() {
			ids = append(ids, n.id)
		}
	}
	return ids
}

// Unchanged reports whether a net has the input's wiring.
func (r *Router) Unchanged(id layout.NetID) bool { return r.nets[id] == nil || !r.nets[id].changed() }

// ChangedNear lists the changed nets that have or had wiring within a few tracks of a box.
func (r *Router) ChangedNear(box layout.Rect) []layout.NetID {
	place := area{nil, box.Grow(4 * r.pitch)}
	there := func(e element) bool { return r.touches(&e, place) }
	return slices.DeleteFunc(r.Changed(), func(id layout.NetID) bool {
		return !slices.ContainsFunc(r.nets[id].wiring, there) && !slices.ContainsFunc(r.nets[id].original, there)
	})
}

func (r *Router) stopped() bool {
	select {
	case <-r.done:
		return true
	default:
		return false
	}
}

func (r *Router) progress(waiting int) {
	if r.options.Progress != nil {
		r.options.Progress(waiting)
	}
}
