package metal

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// Where every shape is near every other, as among cells on one site, the work
// grows with the square of their number. So each layer of a tile has a budget. A tile that spends
// one is checked again as a crowd, in which equal shapes count once. If that
// spends a larger budget too, the design is refused.

// budget counts the shapes that the searches on a layer of a tile may still return.
type budget struct {
	layer *tileLayer
	left  int64
	// crowd says that this is the second try.
	crowd bool
}

// pairCost is what a pair with a routed shape costs, which is kept and judged by each rule.
const pairCost = 32

// budgetExceeded is the panic that unwinds the rules of a tile.
type budgetExceeded struct{ error }

// spend pays for a search at a place. Now and then it looks whether the check was cancelled.
func (b *budget) spend(cost int, at *layout.Rect) {
	const pollShift = 20
	had := b.left
	if b.left -= int64(cost); had>>pollShift != b.left>>pollShift && b.layer != nil {
		b.poll(at)
	}
}

func (b *budget) poll(at *layout.Rect) {
	if err := b.layer.ctx.Err(); err != nil || b.left < 0 {
		panic(budgetExceeded{cmp.Or(err, b.layer.crowdError(b.layer.rules, *at))})
	}
}

// visitLayers visits the layers of a gathered tile. It returns an error if that
// overspends, and then leaves no marker.
func (t *tile) visitLayers(ids []layout.LayerID, visit func(*tileLayer), crowd bool) (err error) {
	for i := range t.layers {
		l := &t.layers[i]
		b := budget{layer: l, left: 1e6 + 1000*int64(len(l.shapes))}
		if crowd {
			l.dropCopies()
			b.left, b.crowd = 5e7+2000*int64(len(l.shapes)), true
		}
		l.drawn.budget, l.wide.budget = b, b
	}
	defer func(had int) {
		cause := recover()
		if over, ok := cause.(budgetExceeded); ok {
			t.markers, err = t.markers[:had], over.error
		} else if cause != nil {
			panic(cause)
		}
	}(len(t.markers))
	for _, id := range ids {
		if visit(&t.layers[id]); t.ctx.Err() != nil {
			break
		}
	}
	return t.ctx.Err()
}

// mostMarkers is the number of places at which a design may break its rules.
func (c *checker) mostMarkers() int64 { return 3e6 + 4*int64(c.FirstCell) }

// refuseHugeSpacing fails at once if a sample of the wires has so many other
// nets within the spacing that the tiles would give up after long work.
func (c *checker) refuseHugeSpacing() error {
	const samples, usualWidths = 63, 10
	if c.options.Independent || !c.options.runs(finding.Spacing) || c.Wires.Len() < samples {
		return nil
	}
	type probe struct {
		layout.Wire
		nets map[layout.NetID]bool
	}
	gap := func(r *layerRules) int64 { return max(r.least, r.clearance) }
	var probes []probe
	for k := range samples {
		w := c.Wires.At(layout.WireID(1 + k*(c.Wires.Len()/samples)))
		if r := &c.rules[w.Layer]; gap(r) > usualWidths*w.Width && (w.Width > 0 || r.clearance == gap(r)) && geom.Axial(w.Segment) {
			probes = append(probes, probe{w, map[layout.NetID]bool{}})
		}
	}
	if len(probes) <= samples/2 {
		return nil
	}
	for _, w := range c.Wires.All() {
		for i := range probes {
			if p, r := &probes[i], &c.rules[w.Layer]; p.Layer == w.Layer && p.Net != w.Net && r.within(p.Bounds(), w.Bounds(), gap(r)) && geom.Axial(w.Segment) {
				p.nets[w.Net] = true
			}
		}
	}
	slices.SortStableFunc(probes, func(a, b probe) int { return cmp.Compare(len(b.nets), len(a.nets)) })
	// Half of the wires have at least the median's neighbours, and each pair is seen from both sides.
	if median := probes[samples/2]; int64(len(median.nets))*int64(c.Wires.Len())/4 > c.mostMarkers() {
		return c.crowdError(&c.rules[median.Layer], median.Bounds())
	}
	return nil
}

func (c *checker) crowdError(r *layerRules, at layout.Rect) error {
	where := fmt.Sprintf("around (%s, %s)", c.Grid.Format(at.Min.X), c.Grid.Format(at.Min.Y))
	if r.Name != "" {
		where += " on " + r.Name
	}
	if gap := max(r.least, r.clearance); gap > 0 {
		_, text := c.inUnits(float64(gap), inTicks)
		return fmt.Errorf("too many shapes to check lie within the spacing of %s of each other %s: is that spacing in the right unit, or are they heaped on one spot?", text, where)
	}
	return fmt.Errorf("too many shapes to check are heaped on one spot %s", where)
}

func compareShapes(a, b *chip.Shape) int {
	return cmp.Or(geom.ComparePoints(a.Box.Min, b.Box.Min), geom.ComparePoints(a.Box.Max, b.Box.Max), cmp.Compare(a.Traits, b.Traits),
		cmp.Compare(a.Spacing(), b.Spacing()), cmp.Compare(a.RuleWidth(), b.RuleWidth()), cmp.Compare(max(a.Owner, -1), max(b.Owner, -1)))
}

// isCopy reports whether two shapes are the same, and on the same net or on none.
func isCopy(a, b *chip.Shape) bool {
	return compareShapes(a, b) == 0 && a.Slanted() == b.Slanted() && (!a.Slanted() || slices.Equal(a.Ring(), b.Ring()))
}

// dropCopies keeps the first of the same routed shapes or supply pins of a net,
// and joins the others to it.
func (l *tileLayer) dropCopies() {
	slices.SortFunc(l.shapes, func(a, b chip.Shape) int { return cmp.Or(compareShapes(&a, &b), cmp.Compare(a.Node, b.Node)) })
	kept := l.shapes[:0]
	for _, s := range l.shapes {
		if n := len(kept); n > 0 && s.Owner >= 0 && s.Is(chip.Routed|chip.Supply) && isCopy(&kept[n-1], &s) {
			l.connected.join(kept[n-1].Node, s.Node)
		} else {
			kept = append(kept, s)
		}
	}
	l.shapes = kept
}

// crowdPairs visits the pairs that have a routed shape or a port. Of the others
// it visits enough to join those of one owner, the obstacles, and the supply pins.
func (p *shapeIndex) crowdPairs(reach int64, visit func(i, j int32)) {
	judged := func(s *chip.Shape) bool {
		return s.Is(chip.Routed) || p.budget.layer.FirstPort <= s.Node && s.Node < p.budget.layer.FirstCellPin
	}
	var routed, obstacles, supplies, pins []int32
	for i := range int32(len(p.shapes)) {
		switch s := &p.shapes[i]; {
		case judged(s):
			routed = append(routed, i)
		case s.Is(chip.Blocking):
			obstacles = append(obstacles, i)
		default:
			if pins = append(pins, i); s.Is(chip.Supply) {
				supplies = append(supplies, i)
			}
		}
	}
	near := func(i int32) []int32 {
		window := p.shapes[i].Envelope().Grow(reach)
		window.Box = p.shapes[i].Box.Grow(p.gap)
		return p.touching(window)
	}
	p.giveUpEarly(routed, near)
	for _, i := range routed {
		for _, j := range slices.Clone(near(i)) {
			if j > i || !judged(&p.shapes[j]) {
				visit(i, j)
			}
		}
	}
	var finder rects.Finder
	p.joinGroup(&finder, obstacles, visit)
	p.joinGroup(&finder, supplies, visit)
	slices.SortFunc(pins, func(i, j int32) int { return cmp.Compare(p.shapes[i].Owner, p.shapes[j].Owner) })
	for own := range container.Runs(pins, func(i, j *int32) bool { return p.shapes[*i].Owner == p.shapes[*j].Owner }) {
		p.joinGroup(&finder, own, visit)
	}
}

// giveUpEarly spends the budget at once if the median of a sample of the shapes
// has so many neighbours that all their pairs would.
func (p *shapeIndex) giveUpEarly(ids []int32, near func(int32) []int32) {
	const samples = 63
	if len(ids) < samples {
		return
	}
	var counts [samples]int
	for k := range counts {
		counts[k] = len(near(ids[k*(len(ids)/samples)]))
	}
	slices.Sort(counts[:])
	if int64(counts[samples/2])*int64(len(ids))/4*pairCost > p.budget.left {
		p.budget.left = -1
		p.budget.poll(&p.shapes[ids[len(ids)/2]].Box)
	}
}

// joinGroup visits each shape of a group with its first copy, and those first ones that touch.
func (p *shapeIndex) joinGroup(finder *rects.Finder, group []int32, visit func(i, j int32)) {
	slices.SortFunc(group, func(i, j int32) int { return compareShapes(&p.shapes[i], &p.shapes[j]) })
	var firsts []int32
	var boxes []layout.Rect
	for _, i := range group {
		if n := len(firsts); n > 0 && isCopy(&p.shapes[firsts[n-1]], &p.shapes[i]) {
			visit(firsts[n-1], i)
		} else {
			firsts, boxes = append(firsts, i), append(boxes, p.shapes[i].Box)
		}
	}
	finder.Fill(boxes, 0, rects.Everywhere)
	finder.Pairs(p.budget.layer.ctx, func(i, j int32) { visit(firsts[i], firsts[j]) })
}

// ownedAround is around for the shapes of two owners, which may be the same.
func (p *shapeIndex) ownedAround(found []*chip.Shape, window layout.Rect, a, b chip.Owner) []*chip.Shape {
	from := len(found)
	if p.budget.crowd && p.byOwner == nil {
		p.byOwner = map[chip.Owner][]int32{}
		for i := range p.shapes {
			p.byOwner[p.shapes[i].Owner] = append(p.byOwner[p.shapes[i].Owner], int32(i))
		}
	}
	if p.byOwner == nil || len(p.byOwner[a])+len(p.byOwner[b]) > 4*chip.ManyShapes {
		found = p.around(found, window)
		return found[:from+len(slices.DeleteFunc(found[from:], func(s *chip.Shape) bool { return s.Owner != a && s.Owner != b }))]
	}
	for _, o := range slices.Compact([]chip.Owner{a, b}) {
		for _, i := range p.byOwner[o] {
			if s := &p.shapes[i]; s.Box.Touches(window) && (!s.Slanted() || s.Envelope().Touches(geom.RectEnvelope(window))) {
				found = append(found, s)
			}
		}
	}
	return found
}
