package derive

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// maxNodes is the size of the largest escape graph that is built.
const maxNodes = 10_000_000

// EscapeGraph returns a graph, with coordinates, whose Steiner problem has the
// same optimum as a planar instance of one net under its seam convention. Its
// edges lie on the lines that run from each pin, and along each side of an
// obstacle or the boundary, until something blocks them. Its nodes are where
// those lines meet, numbered row by row. Wires are left out.
//
// The nodes are counted first, and a graph of more than maxNodes is refused
// with its size.
func EscapeGraph(d *layout.Design) (*layout.Design, error) {
	pins, obstacles, err := rectilinearInstance(d)
	if err != nil {
		return nil, err
	}
	space := geom.NewSpace(obstacles, d.Boundary, d.Seams)
	for _, pin := range d.Pins.All() {
		if !space.Free(pin.At) {
			return nil, fmt.Errorf("pin %s at %s, %s is inside an obstacle or outside the boundary",
				pin.Name, d.Grid.Format(pin.At.X), d.Grid.Format(pin.At.Y))
		}
	}
	rows, columns := escapeLines(space, pins, false), escapeLines(space, pins, true)
	if n := countCrossings(rows, columns); n > maxNodes {
		return nil, fmt.Errorf("the escape graph would have %d nodes, more than the limit of %d", n, maxNodes)
	}
	out := &layout.Design{
		Name: d.Name, Format: d.Format, Unit: d.Unit, Grid: d.Grid,
		Graph: crossingGraph(rows, columns, pins), Warnings: slices.Clone(d.Warnings),
	}
	out.Graph.Grid = d.Grid
	copySources(out, d)
	return out, nil
}

// rectilinearInstance returns the pins and obstacles of a design, or the reason
// that no graph stands for it.
func rectilinearInstance(d *layout.Design) (pins []layout.Point, obstacles []layout.Shape, err error) {
	nets, layers := map[layout.NetID]bool{}, map[layout.LayerID]bool{layout.NoLayer: true}
	chip, soft, slanted := d.Instances.Len() > 0, false, !geom.Rectilinear(d.Boundary)
	for _, pin := range d.Pins.All() {
		if pin.Unplaced {
			return nil, nil, fmt.Errorf("pin %s is not placed", pin.Name)
		}
		nets[pin.Net], layers[pin.Layer], chip = true, true, chip || pin.Ports != nil
		pins = append(pins, pin.At)
	}
	for _, o := range d.Obstacles.All() {
		layers[o.Layer], soft, slanted = true, soft || o.Soft, slanted || !geom.Rectilinear(o.Polygon)
		obstacles = append(obstacles, o.Shape)
	}
	switch {
	case d.Graph != nil:
		err = errors.New("the design is a graph already")
	case chip:
		err = errors.New("a chip is no planar instance: cut one net out of it with CutOptions.Nets")
	case len(pins) == 0:
		err = errors.New("the design has no pins")
	case len(nets) > 1:
		err = fmt.Errorf("a graph holds one net, and the design has %d: choose one with CutOptions.Nets", len(nets))
	case len(layers) > 2:
		err = fmt.Errorf("a graph holds one layer, and the design has %d: choose one with CutOptions.Layer", len(layers)-1)
	case soft:
		err = errors.New("no graph has the same optimum as an instance with soft obstacles")
	case d.Metric == layout.Octilinear:
		err = errors.New("an escape graph is rectilinear, and the design is octilinear")
	case slanted:
		err = errors.New("an escape graph needs obstacles and a boundary with only horizontal and vertical sides")
	}
	return pins, obstacles, err
}

// escapeLines returns, in order, the longest free stretches of rows (or of
// columns) that touch a pin or a side. A pin on none is a stretch of its own.
func escapeLines(space *geom.Space, pins []layout.Point, vertical bool) (found []geom.Stretch) {
	view := func(r layout.Rect) layout.Rect {
		if vertical {
			return layout.Box(r.Min.Y, r.Min.X, r.Max.Y, r.Max.X)
		}
		return r
	}
	blocks, index := space.Blocks()
	frame, bounded := space.Frame()
	sides := slices.Clone(blocks)
	if bounded {
		sides = append(sides, frame)
	}
	for _, p := range pins {
		sides = append(sides, geom.PointBox(p))
		at := view(geom.PointBox(p)).Min
		found = append(found, geom.Stretch{At: at.Y, Low: at.X, High: at.X})
	}
	if !bounded {
		frame = geom.BoundsOf(sides)
	}
	frame = view(frame)
	var seeds, blocked []geom.Stretch
	for _, r := range sides {
		r = view(r)
		seeds = append(seeds, geom.Stretch{At: r.Min.Y, Low: r.Min.X, High: r.Max.X}, geom.Stretch{At: r.Max.Y, Low: r.Min.X, High: r.Max.X})
	}
	for seeds = geom.MergeStretches(seeds); len(seeds) > 0; {
		level := seeds[0].At
		blocked = blocked[:0]
		for i := range index.Touching(view(layout.Box(frame.Min.X, level, frame.Max.X, level))) {
			if b := view(blocks[i]); b.Dx() > 0 && (b.Dy() == 0 || b.Min.Y < level && level < b.Max.Y) {
				blocked = append(blocked, geom.Stretch{At: level, Low: b.Min.X, High: b.Max.X})
			}
		}
		n, _ := slices.BinarySearchFunc(seeds, level+1, func(s geom.Stretch, above int64) int { return cmp.Compare(s.At, above) })
		if frame.Min.Y <= level && level <= frame.Max.Y {
			found = appendSeeded(found, geom.Stretch{At: level, Low: frame.Min.X, High: frame.Max.X}, geom.MergeStretches(blocked), seeds[:n])
		}
		seeds = seeds[n:]
	}
	return geom.MergeStretches(found)
}

// appendSeeded appends the parts of a line that lie between the blocked
// stretches and touch a seed. Both lists are merged.
func appendSeeded(found []geom.Stretch, line geom.Stretch, blocked, seeds []geom.Stretch) []geom.Stretch {
	low := line.Low
	for _, b := range append(blocked, geom.Stretch{Low: line.High}) {
		for len(seeds) > 0 && seeds[0].High < low {
			seeds = seeds[1:]
		}
		if high := min(b.Low, line.High); low < high && len(seeds) > 0 && seeds[0].Low <= high {
			found = append(found, geom.Stretch{At: line.At, Low: low, High: high})
		}
		low = max(low, b.High)
	}
	return found
}

// countCrossings counts the points that a row and a column share, by a sweep
// upwards with a Fenwick tree over the columns, in O(n log n) time.
func countCrossings(rows, columns []geom.Stretch) (total int64) {
	type event struct {
		y      int64
		column int
		change int64
	}
	var events []event
	for i, c := range columns {
		events = append(events, event{c.Low, i, 1}, event{c.High + 1, i, -1})
	}
	slices.SortFunc(events, func(a, b event) int { return cmp.Compare(a.y, b.y) })
	tree := make([]int64, len(columns)+1)
	leftOf := func(x int64) (n int64) {
		i, _ := slices.BinarySearchFunc(columns, x, func(c geom.Stretch, x int64) int { return cmp.Compare(c.At, x) })
		for ; i > 0; i &= i - 1 {
			n += tree[i]
		}
		return n
	}
	for _, row := range rows {
		for ; len(events) > 0 && events[0].y <= row.At; events = events[1:] {
			for i := events[0].column + 1; i < len(tree); i += i & -i {
				tree[i] += events[0].change
			}
		}
		total += leftOf(row.High+1) - leftOf(row.Low)
	}
	return total
}

func crossingGraph(rows, columns []geom.Stretch, pins []layout.Point) *layout.Graph {
	g := &layout.Graph{Places: map[layout.NodeID]layout.Point{}}
	boxes := make([]layout.Rect, len(columns))
	for i, c := range columns {
		boxes[i] = layout.Box(c.At, c.Low, c.At, c.High)
	}
	index := geom.NewIndex(boxes)
	terminals := map[layout.Point]layout.NodeID{}
	for _, p := range pins {
		terminals[p] = 0
	}
	below := make([]layout.NodeID, len(columns))
	for _, row := range rows {
		var left layout.NodeID
		for _, i := range slices.Sorted(index.Touching(layout.Box(row.Low, row.At, row.High, row.At))) {
			g.Nodes++
			node, at := layout.NodeID(g.Nodes), layout.Pt(columns[i].At, row.At)
			g.Places[node] = at
			for _, other := range [2]layout.NodeID{left, below[i]} {
				if other != 0 {
					g.Edges.Add(layout.Edge{U: other, V: node, Weight: at.Manhattan(g.Places[other])})
				}
			}
			if _, isPin := terminals[at]; isPin {
				terminals[at] = node
			}
			left, below[i] = node, node
		}
	}
	for _, p := range pins {
		if node := terminals[p]; node != 0 {
			g.Terminals, terminals[p] = append(g.Terminals, node), 0
		}
	}
	return g
}
