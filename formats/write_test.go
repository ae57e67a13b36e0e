package formats_test

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/formats"
	"github.com/keepout-eda/keepout/layout"
)

// board has one of everything that a planar design can hold.
const board = `kind,name,net,layer,x1,y1,x2,y2,wkt,width,limit,to_layer,value
setting,metric,,,,,,,,,,,oct
boundary,,,,0,0,20,20
obstacle,ram,,M1,2,2,4,4
obstacle,,,M2,4,2,6,3.5,,,7
obstacle,,,,,,,,"POLYGON((10 10,14 10,14 12,12 12,12 14,10 14))"
pin,a,clk,M1,0,0
pin,b,clk,M2,8,8
pin,,rst,,19,19
wire,,clk,M1,0,0,8,0,,0.5
via,,clk,M1,8,0,,,,,,M2
wire,,clk,M2,8,0,8,8,,0.5
`

func TestLossesAreListed(t *testing.T) {
	d := readCSV(t, board)
	before := rows(t, d)
	_, losses := writeVerified(t, d, formats.TXT, "")
	assert.Equal(t, []string{
		"2 layers and any rules: the obstacles of each block all",
		"1 via",
		"the width of 2 wires",
		"the names of 2 pins",
		"the names of 1 obstacle",
		"the pins of 1 other net: the format holds one, here clk; CutOptions.Nets chooses it",
		"the name of net clk",
		"the limits of 1 soft obstacle; each is hard, so the optimum may be longer",
		"the outlines of 1 polygon; overlapping rectangles cover the same area",
		"closed seams; they are blocked by 1 more rectangle",
		"the boundary",
		"2 wires",
		"the metric, oct",
	}, losses)

	text, losses := writeVerified(t, d, formats.STP, "")
	assert.Equal(t, 2, strings.Count(text, "EOF"), "an instance for each net")
	assert.Contains(t, losses, "the octilinear metric: the graph's optimum is the rectilinear one")
	assert.Equal(t, before, rows(t, d), "writing changes nothing")
}

func TestNothingIsListedWhereNothingIsLost(t *testing.T) {
	d := read(t, "a.txt", smallText, formats.ReadOptions{})
	for _, f := range []formats.Format{formats.CSV, formats.STP, formats.TXT} {
		_, losses := writeVerified(t, d, f, formats.AsPlanar)
		assert.Empty(t, losses, f)
	}
	d = read(t, "a.stp", square, formats.ReadOptions{})
	for _, f := range []formats.Format{formats.CSV, formats.STP, formats.GR} {
		_, losses := writeVerified(t, d, f, "")
		assert.Empty(t, losses, f)
	}
}

func TestSTPKeepsWhatItDoesNotInterpret(t *testing.T) {
	text := strings.NewReplacer(
		"SECTION Graph", "SECTION Comment\nName \"ring #1\"\nRemark \"round\"\nEND\nSECTION Graph\nOptimal 3.5",
		"E 3 4 3", "E 3 4 3 # dear", "EOF", "SECTION Notes\nA 1 2\nEND\nSECTION Void\nEND\ncost 1\nEOF",
	).Replace(square)
	d := read(t, "a.stp", text, formats.ReadOptions{})
	written, losses := writeVerified(t, d, formats.STP, "")
	assert.Empty(t, losses)
	for _, kept := range []string{`Name "ring #1"`, `Remark "round"`, "Optimal 3.5", "# dear", "SECTION Notes\nA 1 2\nEND", "SECTION Void", "cost 1"} {
		assert.Contains(t, written, kept)
	}
	_, losses = writeVerified(t, d, formats.GR, "")
	assert.Subset(t, losses, []string{"uninterpreted text: Comment", "uninterpreted text: Notes", `the name "ring #1"`})
}

func TestSolutionOfTheEscapeGraphIsATreeOfThePlane(t *testing.T) {
	routed := read(t, "a.txt", smallText, formats.ReadOptions{})
	merge(t, routed, "w", "E 0 0 0 1\nE 0 1 7 1\nE 5 1 10 1\nE 10 1 10 0")
	for _, f := range []formats.Format{formats.OST, formats.SOL} {
		text, _ := writeVerified(t, routed, f, "")
		d := read(t, "a.txt", smallText, formats.ReadOptions{})
		merge(t, d, "tree", text)
		report := checked(t, d)
		assert.Empty(t, report.Violations)
		assert.Empty(t, d.Warnings)
		assert.InDelta(t, 12, report.Length, 0)

		merge(t, d, "tree", strings.NewReplacer("VALUE 12", "VALUE 11", "Primal 12", "Primal 11").Replace(text))
		wrong := checked(t, d).Violations[0]
		assert.Equal(t, "claimed-length", wrong.Rule)
		assert.Contains(t, wrong.Message, "states the value 11, but its edges weigh 12")
	}
	merge(t, routed, "w", "E 0 1 0 7")
	_, err := formats.Write(io.Discard, routed, formats.OST, formats.WriteOptions{})
	assert.ErrorContains(t, err, "no solution along the edges")
}

func TestGridGraphBecomesPlanarOnRequest(t *testing.T) {
	graph, _ := writeVerified(t, read(t, "a.txt", smallText, formats.ReadOptions{}), formats.STP, "")
	d := read(t, "a.stp", graph, formats.ReadOptions{})
	require.NotNil(t, d.Graph)
	text, losses := writeVerified(t, d, formats.CSV, formats.AsPlanar)
	assert.NotEmpty(t, losses)
	planar := readCSV(t, text)
	assert.Equal(t, 2, planar.Pins.Len())
	assert.Equal(t, layout.SeamsOpen, planar.Seams)
	writeVerified(t, d, formats.TXT, "")

	_, err := formats.Write(io.Discard, read(t, "a.stp", square, formats.ReadOptions{}), formats.TXT, formats.WriteOptions{})
	assert.Error(t, err, "the weights of the ring are no distances")
}

func TestDEFIsVerifiedWithItsLEF(t *testing.T) {
	d := readCSV(t, board)
	require.True(t, formats.NeedsLEF(d))
	def, _ := write(t, d, formats.DEF, "")
	lef, _ := writeVerified(t, d, formats.LEF, "")
	o := formats.VerifyOptions{LEF: []byte(lef)}
	require.NoError(t, formats.Verify(t.Context(), d, []byte(def), formats.DEF, o))
	require.Error(t, formats.Verify(t.Context(), d, []byte(strings.ReplaceAll(def, "clk", "clock")), formats.DEF, o))
	require.Error(t, formats.Verify(t.Context(), d, []byte(strings.ReplaceAll(lef, "M2", "M3")), formats.LEF, formats.VerifyOptions{}))

	o = formats.VerifyOptions{Library: library(t)}
	chip := read(t, "a.def", smallDEF, formats.ReadOptions{Library: o.Library})
	require.False(t, formats.NeedsLEF(chip))
	def, losses := write(t, chip, formats.DEF, "")
	assert.Empty(t, losses)
	assert.NoError(t, formats.Verify(t.Context(), chip, []byte(def), formats.DEF, o))
}

func TestVerifyFindsEachChange(t *testing.T) {
	planar, graph := readCSV(t, board), read(t, "a.stp", square, formats.ReadOptions{})
	merge(t, graph, "tree", smallSOL)
	for _, c := range []struct {
		d              *layout.Design
		f              formats.Format
		old, new, want string
	}{
		{planar, formats.CSV, "3.5", "3.25", "lacks obstacle"},
		{planar, formats.CSV, ",oct", ",rect", "metric"},
		{planar, formats.CSV, "0.5", "0.6", "0.5 wide"},
		{planar, formats.CSV, "pin,b,clk", "pin,b,rst", `pin "b" of net "clk"`},
		{planar, formats.CSV, "\nvia,", "\n#via,", "lacks via"},
		{planar, formats.CSV, "\nvia,", "\nvoid,", "does not read back"},
		{planar, formats.TXT, "8 8", "8 9", "at (8 8)"},
		{graph, formats.STP, "E 3 4 3", "E 3 4 4", "edge 3-4 of weight 3"},
		{graph, formats.GR, "T 3", "T 2", "terminal 3"},
		{graph, formats.OST, "3 2", "3 4", "edge 3-2 of the solution"},
		{graph, formats.SOL, "Primal 3.50", "Primal 3", "claims"},
	} {
		text, _ := writeVerified(t, c.d, c.f, "")
		require.Contains(t, text, c.old)
		err := formats.Verify(t.Context(), c.d, []byte(strings.Replace(text, c.old, c.new, 1)), c.f, formats.VerifyOptions{})
		assert.ErrorContains(t, err, c.want)
	}
}

type fullDisk struct{}

var errFull = errors.New("no space left")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestWriteReportsAFailingWriter(t *testing.T) {
	d := read(t, "a.txt", smallText, formats.ReadOptions{})
	merge(t, d, "w", "E 0 0 4 0")
	for _, f := range []formats.Format{formats.CSV, formats.STP, formats.GR, formats.TXT, formats.OST, formats.SOL} {
		_, err := formats.Write(fullDisk{}, d, f, formats.WriteOptions{})
		assert.ErrorIs(t, err, errFull, f)
	}
}

// randomShape returns a rectangle or an L within 0..12.
func randomShape(rng *rand.Rand) layout.Shape {
	x, y, w, h := rng.Int64N(8), rng.Int64N(8), 2+rng.Int64N(3), 2+rng.Int64N(3)
	if rng.IntN(2) == 0 {
		return layout.Shape{Rect: layout.Box(x, y, x+w, y+h)}
	}
	return layout.Shape{Polygon: layout.Polygon{
		layout.Pt(x, y), layout.Pt(x+w, y), layout.Pt(x+w, y+1), layout.Pt(x+1, y+1), layout.Pt(x+1, y+h), layout.Pt(x, y+h),
	}}
}

func TestRandomDesignsSurviveCSV(t *testing.T) {
	odd := []string{"", "a,b", `q"r`, "x;y|z", "#1", "two\nlines", "é网", "x", "NA", "1.5"}
	for seed := range uint64(500) {
		rng := rand.New(rand.NewPCG(seed, 0))
		name := func() string { return odd[rng.IntN(len(odd))] }
		point := func() layout.Point { return layout.Pt(rng.Int64N(2e6)-1e6, rng.Int64N(2e6)-1e6) }
		d := &layout.Design{Grid: []layout.Grid{1, 2, 1000, 16000}[rng.IntN(4)], Seams: []layout.Seams{"", "open", "closed"}[rng.IntN(3)]}
		for range 1 + rng.IntN(4) {
			net, layer := d.Nets.Add(layout.Net{Name: name(), Use: layout.Use(rng.IntN(3))}), d.Layers.Add(layout.Layer{Name: fmt.Sprint("M", d.Layers.Len())})
			d.Pins.Add(layout.Pin{Name: name(), Net: net * layout.NetID(rng.IntN(2)), Layer: layer, At: point()})
			d.Pins.Add(layout.Pin{Name: name(), Net: net, Ports: [][]layout.Shape{{randomShape(rng)}, {randomShape(rng)}}})
			d.Obstacles.Add(layout.Obstacle{Name: name(), Shape: randomShape(rng), Soft: true, Limit: rng.Int64N(3)})
			d.Wires.Add(layout.Wire{Net: net, Segment: layout.Segment{A: point(), B: point()}, Width: 2 * rng.Int64N(3), ExtendA: rng.Int64N(3)})
			d.Patches.Add(layout.Patch{Shape: randomShape(rng), Special: rng.IntN(2) == 0})
			def := d.ViaDefs.Add(layout.ViaDef{Name: name(), Bottom: 1, Top: layer, Shapes: []layout.Shape{randomShape(rng)}[:rng.IntN(2)]})
			d.Vias.Add(layout.Via{Def: def, Net: net, At: point(), Orient: layout.Orient(rng.IntN(8))})
		}
		text, _ := writeVerified(t, d, formats.CSV, "")
		back := readCSV(t, text)
		require.Empty(t, warnings(back), text)
		require.Equal(t, d.Grid.Format(d.Wires.At(1).B.Y), back.Grid.Format(back.Wires.At(1).B.Y), text)
		require.Equal(t, d.Nets.Len(), back.Nets.Len(), text)
	}
}

func TestRandomGraphsSurviveEveryGraphFormat(t *testing.T) {
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 0))
		g := &layout.Graph{Nodes: 2 + rng.IntN(9), Grid: layout.Grid(1 + 7*rng.IntN(2)), Terminals: []layout.NodeID{2, 1}, Places: map[layout.NodeID]layout.Point{}}
		node := func() layout.NodeID { return layout.NodeID(1 + rng.IntN(g.Nodes)) }
		for range rng.IntN(12) {
			g.Edges.Add(layout.Edge{U: node(), V: node(), Weight: rng.Int64N(1000)})
			g.Places[node()] = layout.Pt(rng.Int64N(99), -rng.Int64N(99))
		}
		g.Solution = &layout.Solution{Links: []layout.Link{{U: node(), V: node()}}[:rng.IntN(2)], Claimed: []string{"", "7.50"}[rng.IntN(2)]}
		for _, f := range []formats.Format{formats.CSV, formats.STP, formats.GR, formats.OST, formats.SOL} {
			writeVerified(t, &layout.Design{Grid: 10, Graph: g}, f, "")
		}
	}
}

// covers reports whether the unit cell above and right of (x, y) is in a shape.
func covers(s layout.Shape, x, y int64) (inside bool) {
	ring := s.Outline()
	for i := range ring {
		if e := ring.Edge(i); e.A.X > x && (e.A.Y > y) != (e.B.Y > y) {
			inside = !inside
		}
	}
	return inside
}

// blocked returns the unit steps that run between two covered cells: of one
// obstacle or, with closed seams, of any.
func blocked(d *layout.Design) (steps [][3]int64) {
	for cell := range int64(14 * 14 * 2) {
		x, y, up := cell/28, cell/2%14, cell%2
		var one, other, both bool
		for _, o := range d.Obstacles.All() {
			a, b := covers(o.Shape, x, y), covers(o.Shape, x-up, y-1+up)
			one, other, both = one || a, other || b, both || a && b
		}
		if both || one && other && d.Seams != layout.SeamsOpen {
			steps = append(steps, [3]int64{x, y, up})
		}
	}
	return steps
}

func TestRectanglesBlockWhatPolygonsAndSeamsDid(t *testing.T) {
	seamed := 0
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 0))
		d := &layout.Design{Seams: []layout.Seams{layout.SeamsOpen, layout.SeamsClosed}[seed%2]}
		for range 4 {
			d.Obstacles.Add(layout.Obstacle{Shape: randomShape(rng)})
		}
		text, losses := write(t, d, formats.TXT, "")
		require.Equal(t, blocked(d), blocked(read(t, "a.txt", text, formats.ReadOptions{})), "seed %d", seed)
		if strings.Contains(strings.Join(losses, ""), "seams") {
			seamed++
		}
	}
	require.Greater(t, seamed, 50)
}

func TestPolygonThatCrossesItselfIsRefused(t *testing.T) {
	bowTie := layout.Shape{Polygon: layout.Polygon{{}, {X: 2, Y: 2}, {X: 2}, {Y: 2}}}
	for want, spoil := range map[string]func(*layout.Design){
		"the boundary":     func(d *layout.Design) { d.Boundary = bowTie.Polygon },
		"obstacle 1":       func(d *layout.Design) { d.Obstacles.Add(layout.Obstacle{Shape: bowTie}) },
		"patch 1":          func(d *layout.Design) { d.Patches.Add(layout.Patch{Shape: bowTie}) },
		"pin 1":            func(d *layout.Design) { d.Pins.Add(layout.Pin{Ports: [][]layout.Shape{{bowTie}}}) },
		"via definition 1": func(d *layout.Design) { d.ViaDefs.Add(layout.ViaDef{Shapes: []layout.Shape{bowTie}}) },
		"macro 1":          func(d *layout.Design) { d.Macros.Add(layout.Macro{Obstructions: []layout.Obstacle{{Shape: bowTie}}}) },
	} {
		d := &layout.Design{}
		spoil(d)
		_, err := formats.Write(&strings.Builder{}, d, formats.CSV, formats.WriteOptions{})
		require.ErrorContains(t, err, want)
		require.ErrorContains(t, err, "crosses itself")
	}

	const chip = "kind,name,value,wkt\nsetting,dbu,100,\nobstacle,a,,"
	_, err := formats.Read(t.Context(), strings.NewReader(chip+"POLYGON((0 0,2 2,2 0,0 2,0 0))\n"), "a.csv", formats.ReadOptions{})
	require.ErrorContains(t, err, "a.csv:3: the polygon crosses")
	touching := readCSV(t, chip+"POLYGON((0 0,4 0,4 4,2 0,0 4,0 0))\n")
	assert.Contains(t, warnings(touching), "a.csv:3: the polygon touches itself")
	writeVerified(t, touching, formats.CSV, "")
}

func TestSolutionOfOneNetListsTheOthersAsLost(t *testing.T) {
	d := readCSV(t, "kind,net,x1,y1,x2,y2\npin,a,0,0\npin,a,4,0\nwire,a,0,0,4,0\npin,b,0,2\npin,b,4,2\nwire,b,0,2,4,2\n")
	text, losses := writeVerified(t, d, formats.OST, "")
	assert.Equal(t, "VALUE 4\n1 2\n", text)
	assert.Equal(t, []string{"all but one of the 2 nets, since a solution holds one; CutOptions.Nets chooses it"}, losses)
}
