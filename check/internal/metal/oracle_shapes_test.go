package metal

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/layout"
)

// This part of the oracle judges the rules on shapes. It draws each
// net's metal in unit squares, and walks around them a unit at a time.

type squares map[layout.Point]bool

func squaresOf(boxes ...layout.Rect) squares {
	all := squares{}
	for _, b := range boxes {
		for x := b.Min.X; x < b.Max.X; x++ {
			for y := b.Min.Y; y < b.Max.Y; y++ {
				all[layout.Pt(x, y)] = true
			}
		}
	}
	return all
}

func (ps plates) boxes() (all []layout.Rect) {
	for _, p := range ps {
		all = append(all, p.Rect)
	}
	return all
}

// pace is a unit of outline: a side of a square, walked with the square on the left.
type pace struct{ square, ahead layout.Point }

func (p pace) right() layout.Point  { return layout.Pt(p.ahead.Y, -p.ahead.X) }
func (p pace) beyond() layout.Point { return p.square.Add(p.right()) }

func (p pace) box() layout.Rect {
	a, b := p.square, p.beyond()
	box, _, _ := offsets(layout.Box(a.X, a.Y, a.X+1, a.Y+1), layout.Box(b.X, b.Y, b.X+1, b.Y+1))
	return box
}

// stretch is an edge: paces in a line.
type stretch []pace

func (s stretch) box() layout.Rect { return s[0].box().Union(s[len(s)-1].box()) }

func (s stretch) turnTo(t stretch) int64 {
	return s[0].ahead.X*t[0].ahead.Y - s[0].ahead.Y*t[0].ahead.X
}

// rings walks each outline and hole, and turns right wherever it can.
func (q squares) rings() (rings [][]stretch) {
	done := map[pace]bool{}
	next := func(p pace) pace {
		switch {
		case q[p.beyond().Add(p.ahead)]:
			return pace{p.beyond().Add(p.ahead), p.right()}
		case q[p.square.Add(p.ahead)]:
			return pace{p.square.Add(p.ahead), p.ahead}
		}
		return pace{p.square, layout.Pt(-p.ahead.Y, p.ahead.X)}
	}
	for square := range q {
		p := pace{square, layout.Pt(1, 0)}
		if q[p.beyond()] || done[p] {
			continue
		}
		for p.ahead.X == 1 {
			p = next(p)
		}
		var ring []stretch
		for last := (layout.Point{}); !done[p]; last, p = p.ahead, next(p) {
			if done[p] = true; p.ahead != last {
				ring = append(ring, nil)
			}
			ring[len(ring)-1] = append(ring[len(ring)-1], p)
		}
		rings = append(rings, ring)
	}
	return rings
}

func wrap[T any](ring []T, i int) T { return ring[(i%len(ring)+len(ring))%len(ring)] }

// shapeOracle judges one net.
type shapeOracle struct {
	*layout.Design
	all  plates
	net  string
	seen []witness
}

func (o *shapeOracle) on(layer layout.LayerID) plates {
	return o.all.where(func(p plate) bool { return p.layer == layer && p.owner == o.net })
}

func (o *shapeOracle) see(rule finding.Rule, layer layout.LayerID, box layout.Rect) {
	o.seen = append(o.seen, witness{rule: rule, layer: layer, names: o.net, box: box})
}

func shortSide(r layout.Rect) int64 { return min(r.Dx(), r.Dy()) }

func overlap(a, b layout.Rect) bool {
	_, dx, dy := offsets(a, b)
	return dx < 0 && dy < 0
}

func (o *shapeOracle) shapes() {
	l := o.Layers.At(m1)
	for _, polygon := range o.on(m1).polygons() {
		fixed, old := squaresOf(polygon.fixed().boxes()...), map[[2]pace]bool{}
		oldCorners := map[layout.Rect]bool{}
		for _, ring := range fixed.rings() {
			for i, edge := range ring {
				old[[2]pace{edge[0], edge[len(edge)-1]}] = true
				if after := wrap(ring, i+1); edge.turnTo(after) < 0 {
					oldCorners[edge.box().Intersect(after.box())] = true
				}
			}
		}
		isNew := func(edge stretch) bool { return !old[[2]pace{edge[0], edge[len(edge)-1]}] }
		for _, ring := range squaresOf(polygon.boxes()...).rings() {
			for _, s := range l.MinSteps {
				o.steps(ring, s, isNew)
			}
			for _, e := range l.EnclosedAreas {
				o.hole(polygon, ring, e, isNew)
			}
			for i, edge := range ring {
				after := wrap(ring, i+1)
				// No cell here is of class CORE.
				if corner := edge.box().Intersect(after.box()); l.RectOnly != nil && edge.turnTo(after) < 0 && !oldCorners[corner] &&
					(!l.RectOnly.ExceptNonCorePins || !slices.ContainsFunc(polygon.fixed().boxes(), corner.Touches)) {
					o.see(finding.Shape, m1, corner)
				}
			}
		}
		for _, box := range polygon.maximal() {
			if l.MaxWidth.Width > 0 && shortSide(box) > l.MaxWidth.Width && !polygon.fixed().fills(box) {
				o.see(finding.MaxWidth, m1, box)
			}
		}
		for _, p := range l.Protrusions {
			o.protrusions(polygon, fixed, p)
		}
	}
}

func (o *shapeOracle) steps(ring []stretch, s layout.MinStep, isNew func(stretch) bool) {
	short := func(i int) bool { return int64(len(wrap(ring, i))) < s.Length }
	for i, edge := range ring {
		if !short(i) || !isNew(edge) {
			continue
		}
		from, to := i, i+1
		for to-from < len(ring) && short(from-1) {
			from--
		}
		for to-from < len(ring) && short(to) {
			to++
		}
		var sum, turns int64
		for k := from; k < to; k++ {
			sum += int64(len(wrap(ring, k)))
		}
		for k := from; k <= to; k++ {
			turns += wrap(ring, k-1).turnTo(wrap(ring, k))
		}
		bad := to-from < len(ring) && (turns+400)%4 == map[layout.StepKind]int64{layout.OutsideCorner: 1, layout.InsideCorner: 3}[s.Kind]
		if s.HasMaxEdges {
			bad = to-from > s.MaxEdges
		}
		if bad && sum > s.LengthSum {
			o.see(finding.MinStep, m1, edge.box())
		}
	}
}

// hole floods what lies beyond a ring, until that is too much.
func (o *shapeOracle) hole(polygon plates, ring []stretch, e layout.EnclosedArea, isNew func(stretch) bool) {
	flooded := []layout.Point{ring[0][0].beyond()}
	for i := 0; i < len(flooded) && int64(len(flooded)) < e.Area; i++ {
		for _, step := range []layout.Point{{X: 1}, {X: -1}, {Y: 1}, {Y: -1}} {
			if p := flooded[i].Add(step); !polygon.has(p.X, p.Y) && !slices.Contains(flooded, p) {
				flooded = append(flooded, p)
			}
		}
	}
	if int64(len(flooded)) < e.Area && slices.ContainsFunc(ring, isNew) && slices.ContainsFunc(polygon.maximal(), func(box layout.Rect) bool {
		within := squaresOf(box)
		return shortSide(box) > e.Width && slices.ContainsFunc(slices.Concat(ring...), func(p pace) bool { return within[p.square] })
	}) {
		o.see(finding.EnclosedArea, m1, ring[0].box())
	}
}

func (o *shapeOracle) protrusions(polygon plates, fixed squares, rule layout.Protrusion) {
	atLeast := func(width int64) squares {
		return squaresOf(slices.DeleteFunc(polygon.maximal(), func(box layout.Rect) bool { return shortSide(box) < width })...)
	}
	thin, thick, wide := squaresOf(polygon.boxes()...), atLeast(rule.Width), atLeast(rule.WideWidth)
	maps.DeleteFunc(thin, func(p layout.Point, _ bool) bool { return thick[p] })
	shared := func(p pace) bool { return thick[p.beyond()] }
	for _, ring := range thin.rings() {
		stops := map[pace]bool{}
		for i, edge := range ring {
			before, after := wrap(ring, i-1), wrap(ring, i+1)
			end := int64(len(edge)) < rule.Width && before.turnTo(edge) > 0 && edge.turnTo(after) > 0 &&
				!slices.ContainsFunc(edge, shared) && !shared(wrap(before, -1)) && !shared(after[0])
			for _, p := range edge {
				stops[p] = end || shared(p)
			}
		}
		paces := slices.Concat(ring...)
		for i, start := range paces {
			for _, step := range []int{1, -1} {
				var walked []pace
				for j := i + step; wide[start.beyond()] && !stops[wrap(paces, j)]; j += step {
					walked = append(walked, wrap(paces, j))
				}
				if int64(len(walked)) < rule.Length && slices.ContainsFunc(walked, func(p pace) bool { return !fixed[p.square] }) {
					o.see(finding.Shape, m1, start.box())
				}
			}
		}
	}
}

// cutAndShapeRules each give m1 or v1 a rule with random values.
var cutAndShapeRules = map[string]func(r dice, metal, cut *layout.Layer){
	"MINSTEP": func(r dice, l, _ *layout.Layer) {
		l.MinSteps = []layout.MinStep{{Length: 3 + r.Int64N(3), Kind: layout.StepKind(r.IntN(3)), LengthSum: 4 * r.Int64N(2), HasMaxEdges: r.IntN(3) == 0, MaxEdges: r.IntN(4)}}
	},
	"MINENCLOSEDAREA": func(r dice, l, _ *layout.Layer) {
		l.EnclosedAreas = []layout.EnclosedArea{{Area: 10 + r.Int64N(40), Width: 6 * r.Int64N(2)}}
	},
	"MAXWIDTH": func(r dice, l, _ *layout.Layer) { l.MaxWidth.Width = 7 + r.Int64N(4) },
	"RECTONLY": func(r dice, l, _ *layout.Layer) { l.RectOnly = &layout.RectOnly{ExceptNonCorePins: r.IntN(2) == 0} },
	"PROTRUSIONWIDTH": func(r dice, l, _ *layout.Layer) {
		l.Protrusions = []layout.Protrusion{{Width: 4 + r.Int64N(2), Length: 4 + r.Int64N(9), WideWidth: 5 + r.Int64N(4)}}
	},
	"ENCLOSURE": func(r dice, _, l *layout.Layer) {
		l.Enclosures = []layout.Enclosure{{First: r.Int64N(2), Second: 1 + r.Int64N(3)}, {First: 1, Second: 1 + r.Int64N(2)}, {First: 2, Second: 2, Width: 7}}[:1+r.IntN(3)]
		for i := range l.Enclosures {
			l.Enclosures[i].Side = layout.Below
		}
	},
	"ENCLOSURE with LENGTH and EXCEPTEXTRACUT": func(r dice, _, l *layout.Layer) {
		l.Enclosures = []layout.Enclosure{
			{Side: layout.Below, First: 0, Second: 2},
			{Side: layout.Below, Length: 6 + r.Int64N(12)},
			{Side: layout.Below, First: 3, Second: 3, Width: 4 + r.Int64N(3), ExtraCut: 3 + r.Int64N(12)},
		}
	},
	"ENCLOSURE with EOL and classes": func(r dice, _, l *layout.Layer) {
		l.CutClasses = []layout.CutClass{{Name: "bar", Width: 2, Length: 4}}
		l.Enclosures = []layout.Enclosure{
			{Side: layout.Below, First: 1, Second: 1},
			{Side: layout.Below, First: 1 + r.Int64N(3), AtLineEnd: true, LineEnd: 3 + r.Int64N(5), LineEndOnly: r.IntN(2) == 0},
			{Side: layout.Below, First: 2, Second: r.Int64N(2), Class: "bar", EndSide: true},
		}
	},
	"MINIMUMCUT with LENGTH": func(r dice, l, _ *layout.Layer) {
		l.MinCuts = []layout.MinCut{{Cuts: 3, Width: 4 + r.Int64N(3), Length: 4 + r.Int64N(8), Distance: 3 + r.Int64N(14)}}
	},
	"ORTHOGONAL": func(r dice, _, l *layout.Layer) {
		l.Orthogonal = &layout.OrthogonalTable{Rows: []layout.OrthogonalRow{{Within: 8 + r.Int64N(20), Min: 8 + r.Int64N(20)}}}
	},
	"EXCEPTSAMEPGNET": func(r dice, _, l *layout.Layer) {
		l.CutSpacings = []layout.CutSpacing{{Min: 6 + r.Int64N(6), AdjacentCuts: 2, Within: 8 + r.Int64N(8), ExceptSamePower: true}}
	},
	"EOLENCLOSURE": func(r dice, _, l *layout.Layer) {
		l.LineEndEnclosures = []layout.LineEndEnclosure{{Width: 4 + r.Int64N(4), Overhang: 1 + r.Int64N(4), Side: layout.Below}}
	},
	"MINIMUMCUT": func(r dice, l, _ *layout.Layer) {
		l.MinCuts = []layout.MinCut{{Cuts: 2 + r.IntN(2), Width: 4 + r.Int64N(4), Within: 7 * r.Int64N(2)}}
	},
	"SAMEMETAL, PARALLELOVERLAP and AREA": func(r dice, _, l *layout.Layer) {
		l.CutSpacings = []layout.CutSpacing{{Min: 3, SameMetal: true}, {Min: 5 + r.Int64N(6), ParallelOverlap: true}, {Min: 7, Area: 8}, {Min: 4}}[r.IntN(2):]
	},
	"a cut table": func(r dice, _, l *layout.Layer) {
		gap := func() int64 { return 3 + r.Int64N(8) }
		l.CutClasses = []layout.CutClass{{Name: "bar", Width: 2, Length: 4}}
		l.CutTables = []layout.CutTable{{
			Default: 3, Columns: []layout.CutHeading{{Class: "bar", Edge: layout.EndEdge}, {Class: "bar", Edge: layout.SideEdge}},
			Rows: []layout.CutRow{{Heading: layout.CutHeading{Class: "ALL"}, Gaps: [][2]int64{{gap(), gap()}, {gap(), gap()}}}},
		}}
	},
}

// withCutOrShapeRule returns a random design with one of those rules. No two of its cuts touch.
func withCutOrShapeRule(r dice, name string, shapes int) *sketch {
	s := newSketch()
	metal, cut := s.Layers.At(m1), s.Layers.At(v1)
	cutAndShapeRules[name](r, &metal, &cut)
	s.Layers.Set(m1, metal)
	s.Layers.Set(v1, cut)
	s.Rules = map[finding.Rule]bool{}
	for _, rule := range []finding.Rule{finding.Enclosure, finding.MinCut, finding.CutSpacing, finding.MinStep, finding.EnclosedArea, finding.MaxWidth, finding.Shape} {
		s.Rules[rule] = true
	}
	if slices.ContainsFunc(cut.CutSpacings, func(c layout.CutSpacing) bool { return c.ExceptSamePower }) {
		s.Nets.Set(s.net("a"), layout.Net{Name: "a", Use: layout.Use(r.IntN(3))})
	}
	var cuts plates
	for range shapes {
		switch net := []string{"a", "a", "a", "b"}[r.IntN(4)]; r.IntN(8) {
		case 0:
			s.cell(layout.Macro{Pins: []layout.MacroPin{macroPin("A", r.rect(m1, 3), r.rect(m1, 3))}}, net)
		case 1, 2:
			at, x, y := r.rect(m1, 0).Rect.Min, r.Int64N(4), r.Int64N(3)
			box := layout.Box(at.X, at.Y, at.X+2+2*r.Int64N(2), at.Y+2)
			if r.IntN(2) == 0 {
				box.Max = at.Add(layout.Pt(box.Dy(), box.Dx()))
			}
			if !slices.ContainsFunc(cuts, func(p plate) bool { return p.Touches(box) }) {
				cuts = append(cuts, plate{Rect: box})
				s.Vias.Add(layout.Via{Net: s.net(net), Def: s.ViaDefs.Add(layout.ViaDef{Bottom: m1, Top: m2, Shapes: []layout.Shape{
					{Layer: v1, Rect: box}, rect(m1, box.Min.X-x, box.Min.Y-y, box.Max.X+x, box.Max.Y+y), {Layer: m2, Rect: box.Grow(r.Int64N(9))},
				}})})
			}
		default:
			s.patch(net, r.rect(m1, 2))
		}
	}
	return s
}

func TestCutAndShapeRulesAgreeWithBruteForce(t *testing.T) {
	for name := range cutAndShapeRules {
		t.Run(name, func(t *testing.T) {
			faults := 0
			for seed := range uint64(100) {
				r := dice{rand.New(rand.NewPCG(seed, 4)), 20 + int64(seed%4)*8}
				s := withCutOrShapeRule(r, name, 8+r.IntN(14))
				found, o := s.findings(t), shapeOracle{Design: s.Design, all: flatten(s.Design)}
				require.Equal(t, found, s.findingsInFourTiles(t, r.rect(m1, 0).Rect.Min), "seed %d", seed)
				for _, o.net = range []string{"a", "b"} {
					o.shapes()
					o.cuts()
					o.cutGaps()
				}
				for _, w := range o.seen {
					require.True(t, slices.ContainsFunc(found, func(f finding.Finding) bool { return w.backs(s.Design, f) }), "seed %d: missed %+v in %+v", seed, w, found)
				}
				for _, f := range found {
					require.True(t, slices.ContainsFunc(o.seen, func(w witness) bool { return w.backs(s.Design, f) }), "seed %d: false alarm %+v", seed, f)
				}
				faults += len(found)
			}
			t.Log(faults)
			assert.Greater(t, faults, 20)
		})
	}
}

func TestCutAndShapeRulesDoNotDependOnTiles(t *testing.T) {
	for name := range cutAndShapeRules {
		for seed := range uint64(2) {
			r := dice{rand.New(rand.NewPCG(seed, 5)), 300}
			s := withCutOrShapeRule(r, name, 1200)
			s.rule(m1, func(l *layout.Layer) { l.Spacings = []layout.Spacing{{Min: 6}} })
			if seed == 1 {
				addOddShapes(r, s, 60)
			}
			want, err := checkInTiles(t.Context(), s.Design, s.Options, 1<<30)
			require.NoError(t, err)
			got, err := checkInTiles(t.Context(), s.Design, s.Options, 20)
			require.NoError(t, err)
			require.NotEmpty(t, want, name)
			require.Equal(t, want, got, "%s, seed %d", name, seed)
		}
	}
}

// TestArraysAgreeWithBruteForce tries every way to part the rows and columns into blocks.
func TestArraysAgreeWithBruteForce(t *testing.T) {
	r, faults := rand.New(rand.NewPCG(1, 6)), 0
	for range 300 {
		rule := layout.ArraySpacing{LongArray: r.IntN(2) == 0, CutSpacing: 3, Blocks: []layout.ArrayBlock{{Cuts: 2, Min: 4}, {Cuts: 3, Min: 5}}[r.IntN(2):]}
		var gaps [2][]int64
		for i := range 2 + r.IntN(8) {
			gaps[i%2] = append(gaps[i%2], []int64{2, 3, 3, 3, 3, 3, 4, 4, 4, 5, 5, 5}[r.IntN(12)])
		}
		parts := func(gaps []int64, b layout.ArrayBlock, most int) bool {
			for ends := range 1 << len(gaps) {
				size, ok := 1, true
				for i, gap := range gaps {
					if size++; ends>>i&1 == 1 {
						size, ok = 1, ok && gap >= b.Min
					}
					ok = ok && size <= most && gap >= rule.CutSpacing
				}
				if ok {
					return true
				}
			}
			return false
		}
		large, built := false, false
		for _, b := range rule.Blocks {
			long := map[bool]int{false: b.Cuts, true: 99}[rule.LongArray]
			if len(gaps[1])+1 >= b.Cuts {
				large = true
				built = built || parts(gaps[0], b, long) && parts(gaps[1], b, b.Cuts) || parts(gaps[0], b, b.Cuts) && parts(gaps[1], b, long)
			}
		}
		s := newSketch()
		s.rule(v1, func(l *layout.Layer) { l.ArraySpacings = []layout.ArraySpacing{rule} })
		s.array(gaps[0], gaps[1])
		found := s.findings(t)
		require.Equal(t, large && !built, len(found) == 1, "%+v %v", rule, gaps)
		faults += len(found)
	}
	assert.InDelta(t, 150, faults, 100)
}

func TestTracksAgreeWithBruteForce(t *testing.T) {
	s := newSketch()
	withTracks(s)
	var want []string
	for y := int64(-100); y < 140; y++ {
		net := fmt.Sprint("n", y)
		if s.wire(net, m1, 2, 10*y, y, 10*y+5, y); !slices.Contains([]int64{-40, 0, 40, 80, 15, 55}, y) {
			want = append(want, "off-track m1 "+net)
		}
	}
	assert.ElementsMatch(t, want, summary(s.Design, s.findings(t)))
}
