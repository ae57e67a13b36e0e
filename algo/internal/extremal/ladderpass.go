package extremal

import "github.com/keepout-eda/keepout/layout"

// rails says which rails carry a wire at some depth of a ladder.
type rails uint8

const (
	only0 rails = iota
	only1
	// linked rails both carry a wire, and the two are joined farther out.
	linked
	// apart rails both carry a wire, and a rung must still join the two.
	apart
)

func (r rails) carries(rail int) bool { return r >= linked || int(r) == rail }

// choice says how the rails after a level came about. Its low bits are the rails
// before that level.
type choice uint8

const (
	railsMask choice = 3
	// withRung says that the level has a rung.
	withRung choice = 4
	// enteringLate says that the pass starts at the level.
	enteringLate choice = 8
)

// level is a depth at which a rail has a pin or the ladder ends, with the best
// choice for each value of rails.
type level struct {
	depth   int64
	choices [4]choice
}

// entry is a kept subtree that a pass can start with.
type entry struct {
	cost    int64
	subtree int32
}

// stub is a wire from a rail's pin at some level to its nearest pin. From that
// level on, the other rail runs alone to the near end. The cost is that of the
// whole wiring.
type stub struct {
	cost  int64
	level int
}

// ladderPass finds the best wirings of a ladder in one pass from its far end, which
// has depth 0, to its near end.
type ladderPass struct {
	// origin holds the far ends of the rails, and step is a unit step along them.
	origin [2]layout.Point
	step   layout.Point
	length int64
	// pins holds the pins by rail, in counter-clockwise order.
	pins [2][]layout.Point
	// starts holds by rail the subtree at its far end that has all items beyond.
	starts [2]entry
	// late holds by rail a subtree that has that rail's farthest pin, and the far
	// end of the other rail. A wire down the other rail is then linked to the pin.
	late [2]entry

	levels []level
	// cost holds by rails the best cost just after the last level.
	cost [4]int64
	// stubs holds by rail the best wiring that ends with a stub on it.
	stubs [2]stub
}

// depth returns the depth of a rail's pin, counted from the farthest. It is
// infinite past the nearest.
func (c *ladderPass) depth(rail, i int) int64 {
	pins := c.pins[rail]
	if i >= len(pins) {
		return infinite
	}
	if rail == 0 {
		i = len(pins) - 1 - i
	}
	return c.origin[rail].Manhattan(pins[i])
}

// nearest returns the depth of the nearest pin of a rail that has pins.
func (c *ladderPass) nearest(rail int) int64 { return c.depth(rail, len(c.pins[rail])-1) }

// run passes all levels.
func (c *ladderPass) run() {
	c.cost = [4]int64{c.starts[0].cost, c.starts[1].cost, infinite, infinite}
	c.stubs = [2]stub{{cost: infinite}, {cost: infinite}}
	c.levels = make([]level, 0, len(c.pins[0])+len(c.pins[1])+1)
	var passed [2]int
	for at := int64(0); at < c.length; {
		next := [2]int64{c.depth(0, passed[0]), c.depth(1, passed[1])}
		to := min(next[0], next[1], c.length)
		hasPin := [2]bool{next[0] == to, next[1] == to}
		for rail, has := range hasPin {
			if has {
				if cost := c.cost[1-rail] + c.length - at + c.nearest(rail) - to; cost < c.stubs[rail].cost {
					c.stubs[rail] = stub{cost, len(c.levels)}
				}
				passed[rail]++
			}
		}
		c.pass(to, to-at, hasPin)
		for rail, has := range hasPin {
			if has && passed[rail] == 1 {
				c.enterLate(rail)
			}
		}
		at = to
	}
}

// pass moves the costs by a distance to the level at depth, and through it.
func (c *ladderPass) pass(depth, distance int64, hasPin [2]bool) {
	in := [4]int64{c.cost[only0] + distance, c.cost[only1] + distance, c.cost[linked] + 2*distance, c.cost[apart] + 2*distance}
	loose := apart // the cheapest rails that are not linked
	for r := range linked {
		if in[r] < in[loose] {
			loose = r
		}
	}
	link, how := in[linked], choice(linked)
	if cost := in[loose] + c.origin[0].Manhattan(c.origin[1]); cost < link {
		link, how = cost, choice(loose)|withRung
	}
	c.cost = [4]int64{link, link, link, in[loose]}
	next := level{depth, [4]choice{how, how, how, choice(loose)}}
	for r := range linked {
		if !hasPin[1-r] && in[r] <= link {
			c.cost[r], next.choices[r] = in[r], choice(r)
		}
	}
	c.levels = append(c.levels, next)
}

// enterLate tries the late start of a rail, whose farthest pin is at the last level.
func (c *ladderPass) enterLate(rail int) {
	last := &c.levels[len(c.levels)-1]
	cost := c.late[rail].cost + last.depth
	for r := range apart {
		if cost < c.cost[r] {
			c.cost[r], last.choices[r] = cost, choice(1-rail)|enteringLate
		}
	}
}

func (c *ladderPass) point(rail int, depth int64) layout.Point {
	return c.origin[rail].Add(layout.Pt(c.step.X*depth, c.step.Y*depth))
}

// depthBefore returns the depth of the level before level i.
func (c *ladderPass) depthBefore(i int) int64 {
	if i == 0 {
		return 0
	}
	return c.levels[i-1].depth
}

// drawStub draws the wiring that ends with a stub on a rail, and returns the
// subtree that it starts with.
func (c *ladderPass) drawStub(rail int, d *drawing) int32 {
	i, other := c.stubs[rail].level, 1-rail
	d.add(c.point(rail, c.levels[i].depth), c.point(rail, c.nearest(rail)))
	d.add(c.point(other, c.depthBefore(i)), c.point(other, c.length))
	return c.draw(i, rails(other), d)
}

// draw draws the wiring that has the given rails after so many levels, and
// returns the subtree that it starts with.
func (c *ladderPass) draw(levels int, r rails, d *drawing) int32 {
	// Each rail has a drawing of its own, where its wires merge as they come.
	var wires [2]drawing
	defer func() { *d = append(append(*d, wires[0]...), wires[1]...) }()
	for i := levels - 1; i >= 0; i-- {
		depth, how := c.levels[i].depth, c.levels[i].choices[r]
		r = rails(how & railsMask)
		if how&enteringLate != 0 {
			d.add(c.point(int(r), depth), c.origin[r])
			return c.late[1-r].subtree
		}
		if how&withRung != 0 {
			d.add(c.point(0, depth), c.point(1, depth))
		}
		for rail := range wires {
			if r.carries(rail) {
				wires[rail].add(c.point(rail, c.depthBefore(i)), c.point(rail, depth))
			}
		}
	}
	return c.starts[r].subtree
}
