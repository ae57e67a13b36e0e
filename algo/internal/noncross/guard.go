package noncross

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/path"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// guard keeps a walk from crossing other wirings. While the walk runs along
// one, its mark says on which side that wiring has branched off, and the walk
// may pass no branch on the other side. The walk's own ends do not count.
type guard struct {
	from, to layout.Point
	others   []*wiring
	// barred are the headings that the walk may not start with, and
	// barredBefore those that it may not take from the nodes next to its end.
	barred       arms
	barredBefore map[layout.Point]arms
	// goal, if not nil, takes the place of to.
	goal *path.Goal
	// beside, if not nil, is a wiring that the walk must stay close to.
	beside *wiring
	// staysBeside keeps the walk beside the others, or level with one of its ends.
	staysBeside bool
	// via, if not empty, are points of which the walk must pass one, and
	// lastSteps are the ways to the end that it may take only afterwards.
	via       []layout.Point
	lastSteps map[layout.Point]arms
	bans      map[layout.Point][]ban

	// all is the segments of the others, and owners says whose each is.
	all    *wiring
	owners []uint32
	// contacts are those at the point that was last asked for.
	contacts   []contact
	contactsOf layout.Point
	// sides lists what each mark stands for, and marks is its inverse.
	sides   [][]side
	marks   map[string]path.Mark
	scratch []side
	key     []byte
}

// passedVia is the lowest bit of a mark. The others index guard.sides.
const passedVia path.Mark = 1

type contact struct {
	other uint32
	arms  arms
}

// side says that one of the others lies to the left or the right of the walk.
type side struct {
	other uint32
	left  bool
}

// ban forbids one way of coming to a point, or with except, all other ways.
type ban struct {
	step   path.Step
	except bool
}

func newGuard(from, to layout.Point, others ...*wiring) *guard {
	g := &guard{from: from, to: to, bans: map[layout.Point][]ban{}, sides: [][]side{nil}, marks: map[string]path.Mark{"": 0}}
	g.avoid(others...)
	return g
}

// avoid adds wirings that the walk must not cross.
func (g *guard) avoid(others ...*wiring) {
	g.others, g.owners = append(g.others, others...), nil
	var segments []layout.Segment
	for i, w := range g.others {
		segments, g.owners = append(segments, w.segments...), append(g.owners, slices.Repeat([]uint32{uint32(i)}, len(w.segments))...)
	}
	g.all = newWiring(segments)
	g.findContacts(g.contactsOf)
}

// stepsInto returns the heading from each neighbour of p that leads to p along
// one of p's given arms.
func stepsInto(g *path.Graph, p layout.Point, along arms) map[layout.Point]arms {
	steps := map[layout.Point]arms{}
	for _, q := range g.Neighbours(p) {
		if along.has(path.HeadingOf(p, q)) {
			steps[q] = 1 << path.HeadingOf(q, p)
		}
	}
	return steps
}

// requireVia makes the walk pass one of the points.
func (g *guard) requireVia(graph *path.Graph, points []layout.Point) *guard {
	if !slices.Contains(points, g.to) {
		g.via, g.lastSteps = points, stepsInto(graph, g.to, allArms)
	}
	return g
}

// Pass implements path.Guard.
func (g *guard) Pass(p layout.Point, in, out path.Heading, mark path.Mark) (path.Mark, bool) {
	for _, b := range g.bans[p] {
		if (b.step == path.Step{At: p, Heading: in, Mark: mark}) != b.except {
			return 0, false
		}
	}
	via := mark & passedVia
	if slices.Contains(g.via, p) {
		via = passedVia
	}
	if g.barredBefore[p].has(out) || via == 0 && g.lastSteps[p].has(out) {
		return 0, false
	}
	if in == path.Still {
		return via, !g.barred.has(out)
	}
	if g.beside != nil && !g.beside.within(p, 2) {
		return 0, false
	}
	if g.staysBeside && p.X != g.from.X && p.Y != g.from.Y && p.X != g.to.X && p.Y != g.to.Y && !g.all.within(p, 1) {
		return 0, false
	}
	next, ok := g.keepSides(p, in.Reverse(), out, g.sides[mark>>1])
	return next<<1 | via, ok
}

// keepSides returns the number of the sides that hold after p.
func (g *guard) keepSides(p layout.Point, back, out path.Heading, before []side) (path.Mark, bool) {
	if p != g.contactsOf {
		g.findContacts(p)
	}
	if len(g.contacts) == 0 {
		return 0, true
	}
	var leftArms arms
	for h := (out + 1) % 4; h != back; h = (h + 1) % 4 {
		leftArms |= 1 << h
	}
	rightArms := allArms &^ (leftArms | 1<<back | 1<<out)
	g.scratch, g.key = g.scratch[:0], g.key[:0]
	for _, c := range g.contacts {
		left := c.arms&leftArms != 0 || slices.Contains(before, side{c.other, true})
		right := c.arms&rightArms != 0 || slices.Contains(before, side{c.other, false})
		if left && right {
			return 0, false
		}
		if (left || right) && c.arms.has(out) {
			code := 2 * c.other
			if left {
				code++
			}
			g.scratch, g.key = append(g.scratch, side{c.other, left}), binary.BigEndian.AppendUint32(g.key, code)
		}
	}
	mark, known := g.marks[string(g.key)]
	if !known {
		mark = path.Mark(len(g.sides))
		g.sides, g.marks[string(g.key)] = append(g.sides, slices.Clone(g.scratch)), mark
	}
	return mark, true
}

func (g *guard) findContacts(p layout.Point) {
	g.contacts, g.contactsOf = g.contacts[:0], p
	for id := range g.all.index.Touching(geom.PointBox(p)) {
		i := slices.IndexFunc(g.contacts, func(c contact) bool { return c.other == g.owners[id] })
		if i < 0 {
			i, g.contacts = len(g.contacts), append(g.contacts, contact{other: g.owners[id]})
		}
		g.contacts[i].arms |= armsOf(g.all.segments[id], p)
	}
	slices.SortFunc(g.contacts, func(a, b contact) int { return cmp.Compare(a.other, b.other) })
}
