package check_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/layout"
)

func TestObstacleBoxIsThePartInside(t *testing.T) {
	s := (&sketch{}).obstacle(hard, 20, 20, 40, 60).path("clk", 5, 30, 95, 30)
	s.Sources.Add(layout.Source{File: "a.csv"})
	w := s.Wires.At(1)
	w.Pos = layout.Pos{Source: 1, Line: 7}
	s.Wires.Set(1, w)
	found := s.found(t, "obstacle")
	require.Len(t, found, 1)
	require.Equal(t, [4]float64{20, 30, 40, 30}, found[0].BBox)
	require.Equal(t, "a.csv:7", found[0].Source)
	// Waiver files hold IDs, so this value is a promise.
	require.Equal(t, "v235995e220b5", found[0].ID)

	require.NoError(t, s.Refine(10))
	require.Equal(t, found, s.found(t, "obstacle"), "a finer grid changes nothing")
}

func TestHugeCoordinatesStayExact(t *testing.T) {
	const far = 1_000_000_000_000
	triangle := []int64{-far, -far, far, far, far, -far}
	require.Empty(t, (&sketch{}).obstacle(hard, triangle...).path("n", -far, -far, far, far).found(t, "obstacle"))
	require.Len(t, (&sketch{}).obstacle(hard, triangle...).path("n", -far, -far, far, far-1).found(t, "obstacle"), 1)
}

func TestOpenMarksTheGap(t *testing.T) {
	s := (&sketch{}).pins("n", 0, 0, 100, 100).path("n", 0, 0, 40, 0).path("n", 43, 0, 100, 0, 100, 100)
	found := s.found(t, "open")
	require.Len(t, found, 1)
	require.Equal(t, [4]float64{40, 0, 43, 0}, found[0].BBox)
}

func TestLayersConnectOnlyThroughVias(t *testing.T) {
	s := (&sketch{}).obstacle(hard, 2, -1, 4, 1)
	low, high, net := s.Layers.Add(layout.Layer{Name: "m1"}), s.Layers.Add(layout.Layer{Name: "m2"}), s.net("n")
	o := s.Obstacles.At(1)
	o.Layer = high
	s.Obstacles.Set(1, o)
	s.Pins.Add(layout.Pin{Net: net, Layer: low})
	s.Pins.Add(layout.Pin{Net: net, Layer: high, At: layout.Pt(9, 9)})
	s.Wires.Add(layout.Wire{Net: net, Layer: low, Segment: layout.Segment{B: layout.Pt(9, 0)}})
	s.Wires.Add(layout.Wire{Net: net, Layer: high, Segment: layout.Segment{A: layout.Pt(9, 0), B: layout.Pt(9, 9)}})
	require.Len(t, s.found(t, "open"), 1)

	s.Vias.Add(layout.Via{Net: net, At: layout.Pt(9, 0), Def: s.ViaDefs.Add(layout.ViaDef{Bottom: low, Top: high})})
	report, err := check.Run(t.Context(), &s.Design, check.Options{})
	require.NoError(t, err)
	require.Empty(t, report.Violations)

	s.Vias.Add(layout.Via{Net: net, At: layout.Pt(3, 0), Def: 1})
	require.Len(t, s.found(t, "obstacle"), 1)
}

func TestViaOutsideIsFlaggedOnce(t *testing.T) {
	s := (&sketch{}).path("n", 5, 5, 15, 5)
	s.Boundary = layout.Box(0, 0, 10, 10).Polygon()
	def := s.ViaDefs.Add(layout.ViaDef{Bottom: s.Layers.Add(layout.Layer{Name: "m1"}), Top: s.Layers.Add(layout.Layer{Name: "m2"})})
	for _, at := range points([]int64{15, 5, 10, 8, 11, 8, 11, 8}) {
		s.Vias.Add(layout.Via{Net: s.net("n"), At: at, Def: def})
	}
	found := s.found(t, "outside")
	require.Len(t, found, 2)
	require.Equal(t, [4]float64{10, 5, 15, 5}, found[0].BBox)
	require.Equal(t, [4]float64{11, 8, 11, 8}, found[1].BBox)
}

func TestGraphIgnoresRulesOnGeometry(t *testing.T) {
	s := (&sketch{}).obstacle(3, 0, 0, 5, 5)
	s.Layers.Add(layout.Layer{Name: "m1", Width: 2})
	s.Graph = &layout.Graph{Nodes: 1}
	report, err := check.Run(t.Context(), &s.Design, check.Options{})
	require.NoError(t, err)
	require.Equal(t, []string{"open", "edge", "claimed-length", "loop", "dangling", "duplicate"}, report.Checked)
}

func TestDiagonalsAreNotRoundedToTheGrid(t *testing.T) {
	for _, c := range []struct {
		width, pitch, spacing int64
		want                  []string
	}{
		{2, 3, 0, nil}, {2, 2, 0, []string{"short"}},
		{100, 283, 100, nil}, {100, 282, 100, []string{"spacing"}},
	} {
		s := &sketch{}
		for i, net := range []string{"a", "b"} {
			x := int64(i)*c.pitch - 500
			s.Wires.Add(layout.Wire{Net: s.net(net), Width: c.width, Segment: layout.Segment{A: layout.Pt(x, 0), B: layout.Pt(x+900, 900)}})
		}
		report, err := check.Run(t.Context(), &s.Design, check.Options{Width: c.width, Spacing: c.spacing, Skip: []string{"dangling"}})
		require.NoError(t, err)
		var got []string
		for _, v := range report.Violations {
			got = append(got, v.Rule)
			require.InDelta(t, 900, v.BBox[2]-v.BBox[0], float64(c.pitch))
		}
		require.Equal(t, c.want, got, "%+v", c)
	}
}

func TestPointViaIsBlockedWithOrWithoutMetal(t *testing.T) {
	for _, width := range []int64{0, 2} {
		s := (&sketch{}).obstacle(hard, 0, 0, 5, 5).obstacle(hard, 5, 0, 9, 5)
		def := s.ViaDefs.Add(layout.ViaDef{Bottom: s.Layers.Add(layout.Layer{Name: "m1"}), Top: s.Layers.Add(layout.Layer{Name: "m2"})})
		s.Wires.Add(layout.Wire{Net: s.net("n"), Width: width, Segment: layout.Segment{A: layout.Pt(20, 0), B: layout.Pt(30, 0)}})
		for _, at := range points([]int64{0, 2, 2, 2, 5, 2}) {
			s.Vias.Add(layout.Via{Net: s.net("n"), At: at, Def: def})
		}
		found := s.found(t, "obstacle")
		require.Len(t, found, 2, "width %d", width)
		require.Equal(t, [4]float64{2, 2, 2, 2}, found[0].BBox)
		require.Equal(t, [4]float64{5, 2, 5, 2}, found[1].BBox, "in the seam")
	}
}

func TestSoftLimitsInAUnion(t *testing.T) {
	across := func(seams layout.Seams, left, right int64) int {
		s := (&sketch{}).obstacle(left, 0, 0, 50, 10).obstacle(right, 50, 0, 55, 10).path("n", -5, 5, 60, 5)
		s.Seams = seams
		return len(s.found(t, "soft-length"))
	}
	require.Equal(t, 0, across(layout.SeamsOpen, 50, 5))
	require.Equal(t, 1, across(layout.SeamsClosed, 54, 5))
	require.Equal(t, 0, across(layout.SeamsClosed, 55, 5), "the low limit holds only in its own obstacle")
	require.Equal(t, 1, across(layout.SeamsClosed, 55, 4))
}

func TestAngleFollowsTheMetric(t *testing.T) {
	s := (&sketch{}).path("n", 0, 0, 5, 5, 7, 6)
	require.Len(t, s.found(t, "angle"), 1)
	s.Metric = layout.Rectilinear
	require.Len(t, s.found(t, "angle"), 2)
}

func TestPointPinInACellsObstructionIsBlockedWithNoWire(t *testing.T) {
	s := (&sketch{}).pins("n", 5, 5, 20, 20)
	block := layout.Obstacle{Shape: layout.Shape{Layer: s.Layers.Add(layout.Layer{Name: "m1"}), Rect: layout.Box(0, 0, 10, 10)}}
	s.Instances.Add(layout.Instance{Name: "u", Macro: s.Macros.Add(layout.Macro{Size: layout.Pt(10, 10), Obstructions: []layout.Obstacle{block}})})
	require.Len(t, s.found(t, "pin-blocked"), 1)
}

func TestBendsAreCornersOnly(t *testing.T) {
	s := (&sketch{}).path("n", 0, 0, 3, 0, 9, 0, 9, 9, 12, 12).path("n", 5, 0, 5, 5)
	report, err := check.Describe(t.Context(), &s.Design, check.Options{})
	require.NoError(t, err)
	require.Equal(t, 2, report.Nets[0].Bends)
	require.Empty(t, report.Verdict)
}

func TestVerdictSaysWhatWasLeftOut(t *testing.T) {
	s := (&sketch{}).pins("n", 0, 0, 1, 1)
	report, err := check.Run(t.Context(), &s.Design, check.Options{Skip: []string{"open"}})
	require.NoError(t, err)
	require.Equal(t, check.Clean, report.Verdict)
	require.Equal(t, []string{"open (skipped)"}, report.NotChecked)

	report, err = check.Run(t.Context(), &s.Design, check.Options{Rules: []string{"spacing"}})
	require.NoError(t, err)
	require.Contains(t, report.NotChecked, "spacing (does not apply to this design)")

	s.Missing = []layout.Remark{{Text: "macro ram"}}
	report, err = check.Run(t.Context(), &s.Design, check.Options{Rules: []string{"angle"}})
	require.NoError(t, err)
	require.Equal(t, check.Incomplete, report.Verdict)

	_, err = check.Run(t.Context(), &s.Design, check.Options{Skip: []string{"opens"}})
	require.ErrorContains(t, err, `unknown rule "opens"`)

	s.Wires.Add(layout.Wire{Net: 7})
	_, err = check.Run(t.Context(), &s.Design, check.Options{})
	require.EqualError(t, err, "wire 1: there is no net 7")
}

func TestJobsDoNotChangeTheReport(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	s := &sketch{}
	for i := range 200 {
		s.obstacle(int64(i%3)-1, randomPolygon(r, 60)...).randomWalk(r, string(rune('A'+i%50)), 60, 5)
	}
	one, err := check.Run(t.Context(), &s.Design, check.Options{Jobs: 1})
	require.NoError(t, err)
	many, err := check.Run(t.Context(), &s.Design, check.Options{Jobs: 5})
	require.NoError(t, err)
	require.Greater(t, len(one.Violations), 500)
	require.Equal(t, one, many)
}

func TestGraphSolutions(t *testing.T) {
	for name, c := range map[string]struct {
		links   []layout.NodeID
		claimed string
		want    []string
	}{
		"tree on the lighter parallel edge": {[]layout.NodeID{2, 1, 2, 3}, "3.25", nil},
		"rounded claim":                     {[]layout.NodeID{1, 2, 2, 3}, "3.3", nil},
		"wrong claim":                       {[]layout.NodeID{1, 2, 2, 3}, "3.26", []string{"claimed-length"}},
		"absent edge":                       {[]layout.NodeID{1, 2, 2, 3, 1, 4}, "", []string{"edge"}},
		"cut off":                           {[]layout.NodeID{1, 2}, "", []string{"open", "dangling"}},
		"cycle":                             {[]layout.NodeID{1, 2, 2, 3, 1, 3}, "", []string{"loop"}},
		"edge twice":                        {[]layout.NodeID{1, 3, 3, 1}, "9", []string{"duplicate"}},
	} {
		g := &layout.Graph{Nodes: 4, Grid: 100, Terminals: []layout.NodeID{1, 3}, Solution: &layout.Solution{Claimed: c.claimed}}
		for _, e := range []layout.Edge{{U: 1, V: 2, Weight: 500}, {U: 2, V: 1, Weight: 125}, {U: 2, V: 3, Weight: 200}, {U: 1, V: 3, Weight: 900}} {
			g.Edges.Add(e)
		}
		for i := 0; i < len(c.links); i += 2 {
			g.Solution.Links = append(g.Solution.Links, layout.Link{U: c.links[i], V: c.links[i+1]})
		}
		report, err := check.Run(t.Context(), &layout.Design{Graph: g}, check.Options{})
		require.NoError(t, err)
		var got []string
		for _, v := range report.Violations {
			got = append(got, v.Rule)
		}
		require.Equal(t, c.want, got, name)
	}
}

func TestWhatLiesOffTheRoutingLayersIsNamed(t *testing.T) {
	s := &sketch{}
	poly := s.Layers.Add(layout.Layer{Name: "poly", Kind: layout.OtherLayer})
	gate := []layout.Shape{{Layer: poly, Rect: layout.Box(0, 0, 5, 5)}}
	macro := s.Macros.Add(layout.Macro{Pins: []layout.MacroPin{{Name: "G", Shapes: gate}, {Name: "VPB", Use: layout.Power, Shapes: gate}}})
	cell := s.Instances.Add(layout.Instance{Name: "u", Macro: macro})
	s.Connections.Add(layout.Connection{Net: s.net("n"), Instance: cell, Macro: macro})
	s.Connections.Add(layout.Connection{Net: s.net("vdd"), Instance: cell, Macro: macro, Pin: 1})
	s.Patches.Add(layout.Patch{Net: s.net("n"), Shape: gate[0]})
	report, err := check.Run(t.Context(), &s.Design, check.Options{})
	require.NoError(t, err)
	require.Equal(t, []string{"poly: wiring off the routing layers", "open off the routing layers (pin u/G is left out)"}, report.NotChecked)
}

func TestObstructionsBringTheirOwnRules(t *testing.T) {
	s := &sketch{}
	low, cut := s.Layers.Add(layout.Layer{Name: "m1"}), s.Layers.Add(layout.Layer{Name: "v1", Kind: layout.CutLayer})
	s.Instances.Add(layout.Instance{Name: "u", Macro: s.Macros.Add(layout.Macro{Obstructions: []layout.Obstacle{
		{Shape: layout.Shape{Layer: low, Rect: layout.Box(0, 0, 10, 10)}, Soft: true, Limit: 9},
		{Shape: layout.Shape{Layer: cut, Rect: layout.Box(0, 0, 10, 10)}, HasSpacing: true, Spacing: 5},
	}})})
	s.Wires.Add(layout.Wire{Net: s.net("n"), Layer: low, Width: 2, Segment: layout.Segment{A: layout.Pt(-5, 5), B: layout.Pt(15, 5)}})
	s.Patches.Add(layout.Patch{Net: s.net("n"), Shape: layout.Shape{Layer: cut, Rect: layout.Box(14, 4, 16, 6)}})
	require.Len(t, s.found(t, "soft-length"), 1)
	require.Len(t, s.found(t, "cut-spacing"), 1)
}

func TestViasAndWildcardsOffTheRoutingLayersAreNamed(t *testing.T) {
	s := &sketch{}
	poly, well := s.Layers.Add(layout.Layer{Name: "poly", Kind: layout.OtherLayer}), s.Layers.Add(layout.Layer{Name: "well", Kind: layout.OtherLayer})
	gate := []layout.Shape{{Layer: poly, Rect: layout.Box(0, 0, 5, 5)}}
	macro := s.Macros.Add(layout.Macro{Pins: []layout.MacroPin{{Name: "G", Shapes: gate}}})
	s.Instances.Add(layout.Instance{Name: "u", Macro: macro})
	s.Connections.Add(layout.Connection{Net: s.net("n"), Macro: macro})
	s.ViaDefs.Add(layout.ViaDef{Name: "unused", Shapes: []layout.Shape{{Layer: well, Rect: gate[0].Rect}}})
	s.Vias.Add(layout.Via{Net: s.net("n"), Def: s.ViaDefs.Add(layout.ViaDef{Shapes: gate})})
	report, err := check.Run(t.Context(), &s.Design, check.Options{})
	require.NoError(t, err)
	require.Equal(t, []string{"poly: wiring off the routing layers", "open off the routing layers (pin */G is left out)"}, report.NotChecked)
}

func TestADesignThatLacksAShapeIsNeverClean(t *testing.T) {
	for want, draw := range map[string]func(*sketch){
		"pin q is on a net and is not placed": func(s *sketch) {
			s.Pins.Add(layout.Pin{Name: "q", Net: s.net("n"), Unplaced: true})
		},
		"via V is not defined": func(s *sketch) {
			def := s.ViaDefs.Add(layout.ViaDef{Name: "V", Undefined: true})
			s.Vias.Add(layout.Via{Net: s.net("n"), Def: def})
			s.Vias.Add(layout.Via{Net: s.net("n"), Def: def, At: layout.Pt(5, 5)})
		},
		"macro M is not defined": func(s *sketch) {
			s.Instances.Add(layout.Instance{Macro: s.Macros.Add(layout.Macro{Name: "M", Undefined: true})})
		},
		"pin A of macro M has no shape": func(s *sketch) {
			macro := s.Macros.Add(layout.Macro{Name: "M", Pins: []layout.MacroPin{{Name: "A"}}})
			s.Connections.Add(layout.Connection{Net: s.net("n"), Macro: macro, Instance: s.Instances.Add(layout.Instance{Macro: macro})})
		},
	} {
		s := (&sketch{}).pins("n", 0, 0)
		s.Pins.Add(layout.Pin{Name: "alone", Net: s.net("other"), Unplaced: true})
		draw(s)
		report, err := check.Run(t.Context(), &s.Design, check.Options{})
		require.NoError(t, err)
		require.Equal(t, []string{want}, report.Missing)
		require.Equal(t, check.Incomplete, report.Verdict, want)
	}
}

func TestSpecialCentreLinesCrossAmongMetal(t *testing.T) {
	s := &sketch{}
	s.Wires.Add(layout.Wire{Net: s.net("a"), Special: true, Segment: layout.Segment{A: layout.Pt(0, 5), B: layout.Pt(10, 5)}})
	s.Wires.Add(layout.Wire{Net: s.net("b"), Special: true, Segment: layout.Segment{A: layout.Pt(5, 0), B: layout.Pt(5, 10)}})
	s.Patches.Add(layout.Patch{Net: s.net("c"), Shape: layout.Shape{Rect: layout.Box(50, 50, 60, 60)}})
	require.Len(t, s.found(t, "crossing"), 1)
}

func TestAGraphNamesTheWidthAndSpacingThatItIgnores(t *testing.T) {
	report, err := check.Run(t.Context(), &layout.Design{Graph: &layout.Graph{}}, check.Options{Spacing: 1})
	require.NoError(t, err)
	require.Equal(t, []string{"width and spacing (a graph has no metal)"}, report.NotChecked)
}

func TestAnyNumberOfJobsWorks(t *testing.T) {
	s := (&sketch{}).pins("n", 0, 0, 5, 5)
	report, err := check.Run(t.Context(), &s.Design, check.Options{Jobs: math.MaxInt, Spacing: 1})
	require.NoError(t, err)
	require.Len(t, ofRule(report, "open"), 1)
}

func TestRulesThatPassOverCentreLinesAreNamed(t *testing.T) {
	s := (&sketch{}).path("n", 0, 0, 9, 0)
	s.Obstacles.Add(layout.Obstacle{Shape: layout.Shape{Rect: layout.Box(0, 1, 9, 9)}, HasSpacing: true, Spacing: 5})
	report, err := check.Run(t.Context(), &s.Design, check.Options{})
	require.NoError(t, err)
	require.Equal(t, []string{"the design's rules for metal (on wires with no width)"}, report.NotChecked)
}
