package algo_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/internal/gridtest"
	"github.com/keepout-eda/keepout/layout"
)

// field is a small planar instance, with brute forces in floating point that
// share no geometry with the router or the checker.
type field struct {
	obstacles []layout.Obstacle
	boundary  layout.Polygon
	seams     layout.Seams
	metric    layout.Metric
	pins      []layout.Point
}

const fieldSize = 12

func (f field) design() *layout.Design {
	d := designOf(gridtest.Scene{Boundary: f.boundary, Seams: f.seams}, f.pins)
	d.Metric = f.metric
	for _, o := range f.obstacles {
		d.Obstacles.Add(o)
	}
	return d
}

// hardened returns f with its soft obstacles made hard.
func (f field) hardened() field {
	f.obstacles = slices.Clone(f.obstacles)
	for i := range f.obstacles {
		f.obstacles[i].Soft = false
	}
	return f
}

func (f field) String() string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s, seams %s, boundary %v, pins %v\n", f.metric, f.seams, f.boundary, f.pins)
	for _, o := range f.obstacles {
		fmt.Fprintf(&b, "%v soft %v %d\n", o.Outline(), o.Soft, o.Limit)
	}
	return b.String()
}

// The shapes of a random field include all kinds up to the given one.
const (
	rectangles = iota + 1
	rectilinearShapes
	octilinearShapes
	anyShapes
)

func randomField(r *rand.Rand, kinds, pins int) field {
	f := field{seams: []layout.Seams{layout.SeamsOpen, layout.SeamsClosed}[r.IntN(2)], metric: layout.Octilinear}
	for range 1 + r.IntN(6) {
		f.obstacles = append(f.obstacles, layout.Obstacle{Shape: randomShape(r, 1+r.IntN(kinds))})
	}
	switch kind := r.IntN(8); {
	case kind == 0:
		f.boundary = layout.Box(0, 0, fieldSize, fieldSize).Polygon()
	case kind == 1 && kinds >= octilinearShapes:
		f.boundary = layout.Polygon{{X: 0, Y: 0}, {X: 4, Y: 0}, {X: 7, Y: 3}, {X: 10, Y: 0}, {X: 12, Y: 2}, {X: 12, Y: 12}, {X: 2, Y: 12}, {X: 0, Y: 10}}
	}
	f.placePins(r, pins)
	return f
}

// placePins puts pins on distinct points that are inside no hard obstacle.
func (f *field) placePins(r *rand.Rand, count int) {
	for f.pins = nil; len(f.pins) < count; {
		p := layout.Pt(r.Int64N(fieldSize+1), r.Int64N(fieldSize+1))
		leaves := slices.ContainsFunc([]vec{1, -1, 1i, -1i}, func(step vec) bool { return f.sees(vecOf(p), vecOf(p)+step/64) })
		if leaves && !slices.Contains(f.pins, p) {
			f.pins = append(f.pins, p)
		}
	}
}

func randomShape(r *rand.Rand, kind int) layout.Shape {
	x, y, w, h := r.Int64N(fieldSize-2), r.Int64N(fieldSize-2), 1+r.Int64N(6), 1+r.Int64N(6)
	var ring layout.Polygon
	switch kind {
	case rectangles:
		return layout.Shape{Rect: layout.Box(x, y, x+w, y+h)}
	case rectilinearShapes:
		return layout.Shape{Polygon: gridtest.Polygon(r, fieldSize, 4+r.IntN(16))}
	case octilinearShapes:
		w, h = (w+1)/2, (h+1)/2
		ring = []layout.Polygon{
			{{}, {X: 2 * w}, {Y: 2 * w}},
			{{}, {X: w, Y: -w}, {X: w + h, Y: h - w}, {X: h, Y: h}},
			{{}, {X: w}, {X: w + h, Y: h}, {X: h, Y: h}},
			{{}, {X: w, Y: w}, {X: 2 * w}, {X: 2 * w, Y: h}, {X: w, Y: w + h}, {Y: h}},
		}[r.IntN(4)]
	default:
		ring = layout.Polygon{{}, {X: w, Y: -r.Int64N(3)}, {X: r.Int64N(w + 1), Y: h}}
	}
	flip, swap := 1-2*r.Int64N(2), r.IntN(2) == 0
	for i, p := range ring {
		if swap {
			p.X, p.Y = p.Y, p.X
		}
		ring[i] = layout.Pt(x+1+flip*p.X, y+1+p.Y)
	}
	return layout.Shape{Polygon: ring}
}

type vec = complex128

func vecOf(p layout.Point) vec { return complex(float64(p.X), float64(p.Y)) }

func cross(u, v vec) float64 { return real(u)*imag(v) - imag(u)*real(v) }

func encloses(ring layout.Polygon, p vec) bool {
	inside := false
	for i := range ring {
		a, b := vecOf(ring[i]), vecOf(ring[(i+1)%len(ring)])
		if (imag(a) > imag(p)) != (imag(b) > imag(p)) && (cross(b-a, p-a) > 0) == (imag(b) > imag(a)) {
			inside = !inside
		}
	}
	return inside
}

// sees cuts the segment from p to q at all sides, and looks left and right of each part.
func (f field) sees(p, q vec) bool {
	var hard []layout.Polygon
	for _, o := range f.obstacles {
		if !o.Soft {
			hard = append(hard, o.Outline())
		}
	}
	cuts := []float64{0, 1}
	for _, ring := range append(hard, f.boundary) {
		for i := range ring {
			a, b := vecOf(ring[i]), vecOf(ring[(i+1)%len(ring)])
			if t := cross(a-p, b-a) / cross(q-p, b-a); t > 0 && t < 1 {
				cuts = append(cuts, t)
			}
		}
	}
	slices.Sort(cuts)
	for i := 1; i < len(cuts); i++ {
		middle, aside := p+(q-p)*complex((cuts[i-1]+cuts[i])/2, 0), (q-p)*1e-9i
		if cuts[i]-cuts[i-1] > 1e-9 && f.blocks(hard, middle+aside, middle-aside) {
			return false
		}
	}
	return true
}

func (f field) blocks(hard []layout.Polygon, left, right vec) bool {
	var anyLeft, anyRight bool
	for _, ring := range hard {
		l, r := encloses(ring, left), encloses(ring, right)
		if anyLeft, anyRight = anyLeft || l, anyRight || r; l && r {
			return true
		}
	}
	return f.seams != layout.SeamsOpen && anyLeft && anyRight || f.boundary != nil && !encloses(f.boundary, left) && !encloses(f.boundary, right)
}

func (f field) norm(d vec) float64 {
	x, y := math.Abs(real(d)), math.Abs(imag(d))
	if f.metric == layout.Rectilinear {
		return x + y
	}
	return max(x, y) + (math.Sqrt2-1)*min(x, y)
}

// distances returns the distances among the pins, which come first, and the
// vertices, in the visibility graph of the hard obstacles.
func (f field) distances() [][]float64 {
	points := slices.Concat(f.pins, f.boundary)
	for _, o := range f.obstacles {
		points = append(points, o.Outline()...)
	}
	d := make([][]float64, len(points))
	for i, p := range points {
		d[i] = make([]float64, len(points))
		for j, q := range points[:i] {
			if d[i][j] = f.norm(vecOf(q) - vecOf(p)); p != q && !f.sees(vecOf(p), vecOf(q)) {
				d[i][j] = math.Inf(1)
			}
			d[j][i] = d[i][j]
		}
	}
	for k := range d {
		for i := range d {
			for j := range d {
				d[i][j] = min(d[i][j], d[i][k]+d[k][j])
			}
		}
	}
	return d
}

func (f field) latticeSteps() []layout.Point {
	steps := []layout.Point{{X: 1}, {X: -1}, {Y: 1}, {Y: -1}}
	if f.metric == layout.Rectilinear {
		return steps
	}
	return append(steps, layout.Pt(1, 1), layout.Pt(1, -1), layout.Pt(-1, 1), layout.Pt(-1, -1))
}

// latticeTree returns the length of the best tree of unit steps among the hard
// obstacles, by Dreyfus and Wagner. The best tree of all is no longer.
func (f field) latticeTree() float64 {
	const low, side = -4, fieldSize + 10
	number := func(p layout.Point) int { return int((p.X-low)*side + p.Y - low) }
	type step struct {
		from, to int
		length   float64
	}
	var steps []step
	for v := range side * side {
		p := layout.Pt(int64(v/side+low), int64(v%side+low))
		for _, s := range f.latticeSteps() {
			if q := p.Add(s); min(q.X, q.Y) >= low && max(q.X, q.Y) < low+side && f.sees(vecOf(p), vecOf(q)) {
				steps = append(steps, step{v, number(q), f.norm(vecOf(s))})
			}
		}
	}
	best := make([][]float64, 1<<(len(f.pins)-1))
	for set := 1; set < len(best); set++ {
		row := slices.Repeat([]float64{math.Inf(1)}, side*side)
		for i, p := range f.pins[1:] {
			if set == 1<<i {
				row[number(p)] = 0
			}
		}
		for part := (set - 1) & set; part > 0; part = (part - 1) & set {
			for v := range row {
				row[v] = min(row[v], best[part][v]+best[set^part][v])
			}
		}
		for changed := true; changed; {
			changed = false
			for _, s := range steps {
				if d := row[s.from] + s.length; d < row[s.to]-1e-9 {
					row[s.to], changed = d, true
				}
			}
		}
		best[set] = row
	}
	return best[len(best)-1][number(f.pins[0])]
}

// covers lists the obstacles that hold a point that is on no side.
func (f field) covers(p vec) (set uint) {
	for i, o := range f.obstacles {
		if encloses(o.Outline(), p) {
			set |= 1 << i
		}
	}
	return set
}

// latticePath returns the length of the best path of half steps between the first
// two pins, among up to eight rectilinear obstacles. The best path of all is no longer.
func (f field) latticePath() float64 {
	type state struct {
		at, step layout.Point
		length   float64
		// used is the length of the last piece under each obstacle's limit, and entered those that it has run in.
		used    [8]float64
		entered uint
	}
	// unions holds the obstacles in which each one's limit is measured.
	unions := make([]uint, len(f.obstacles))
	for i, o := range f.obstacles {
		for j, other := range f.obstacles {
			if i == j || f.seams != layout.SeamsOpen && (!other.Soft || other.Limit <= o.Limit) {
				unions[i] |= 1 << j
			}
		}
	}
	cells := map[layout.Point]uint{}
	// cell returns the obstacles over the half-step square that lies towards a diagonal from a point.
	cell := func(at layout.Point, dx, dy int64) uint {
		corner := at.Add(layout.Pt(min(dx, 0), min(dy, 0)))
		set, known := cells[corner]
		if !known {
			set = f.covers(vecOf(corner)/2 + 0.25 + 0.25i)
			cells[corner] = set
		}
		return set
	}
	advance := func(s state, step layout.Point) (state, bool) {
		length := f.norm(vecOf(step) / 2)
		next := state{s.at.Add(step), step, s.length + length, s.used, s.entered}
		left, right := cell(s.at, cmp.Or(step.X, 1), cmp.Or(step.Y, 1)), cell(s.at, cmp.Or(step.X, -1), cmp.Or(step.Y, -1))
		for i, union := range unions {
			o := f.obstacles[i]
			if o.Soft && left&union != 0 && right&union != 0 {
				next.used[i] += length
				next.entered |= (left | right) & (1 << i)
				if next.entered&(1<<i) != 0 && next.used[i] > float64(o.Limit)+1e-9 {
					return next, false
				}
			}
			if min(cell(next.at, 1, 1)&union, cell(next.at, 1, -1)&union, cell(next.at, -1, 1)&union, cell(next.at, -1, -1)&union) == 0 {
				next.used[i], next.entered = 0, next.entered&^(1<<i)
			}
		}
		return next, step.Add(s.step) != layout.Point{}
	}
	settled, window, goal := map[layout.Point][]state{}, layout.Box(-2, -2, 2*fieldSize+10, 2*fieldSize+10), f.pins[1].Add(f.pins[1])
	var queue container.Heap[float64, state]
	for queue.Push(0, state{at: f.pins[0].Add(f.pins[0])}); queue.Len() > 0; {
		_, s := queue.Pop()
		if s.at == goal {
			return s.length
		}
		if !window.Contains(s.at) || slices.ContainsFunc(settled[s.at], func(old state) bool {
			for i, used := range old.used {
				if used > s.used[i]+1e-9 {
					return false
				}
			}
			return old.entered&^s.entered == 0
		}) {
			continue
		}
		settled[s.at] = append(settled[s.at], s)
		for _, step := range f.latticeSteps() {
			if next, ok := advance(s, step); ok && f.sees(vecOf(s.at)/2, vecOf(next.at)/2) {
				queue.Push(next.length+f.norm(vecOf(goal.Sub(next.at))/2), next)
			}
		}
	}
	return math.Inf(1)
}
