package figure

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/layout"
	"github.com/keepout-eda/keepout/render/internal/paint"
	"github.com/keepout-eda/keepout/render/internal/scene"
	"github.com/keepout-eda/keepout/render/internal/theme"
)

// recorder keeps the first boxes and lines of each colour, which are not the legend's.
type recorder struct {
	paint.Nowhere
	filled, stroked map[string]paint.Box
}

func (r recorder) Fill(a paint.Area, c paint.Color) {
	if _, seen := r.filled[paint.Hex(c)]; !seen && len(a.Boxes) > 0 {
		r.filled[paint.Hex(c)] = a.Boxes[0]
	}
}

func (r recorder) Stroke(lines []paint.Line, _ float64, c paint.Color) {
	if _, seen := r.stroked[paint.Hex(c)]; !seen && len(lines) > 0 {
		var ends paint.Ring
		for _, l := range lines {
			ends = append(ends, l.A, l.B)
		}
		r.stroked[paint.Hex(c)] = ends.Bounds()
	}
}

func record(t *testing.T) (recorder, paint.Pen) {
	t.Helper()
	fonts, err := paint.LoadFonts("")
	require.NoError(t, err)
	r := recorder{filled: map[string]paint.Box{}, stroked: map[string]paint.Box{}}
	return r, paint.Pen{Surface: r, Fonts: fonts}
}

// crossed has two wires that cross near the top right, on a grid of 1000 ticks a unit.
func crossed(t *testing.T) Subject {
	t.Helper()
	d := &layout.Design{Grid: 1000, Boundary: layout.Box(0, 0, 9000, 9000).Polygon()}
	layer := d.Layers.Add(layout.Layer{Name: "m1", Width: 100})
	d.Layers.Add(layout.Layer{Name: "m2", Width: 100})
	d.Wires.Add(layout.Wire{Segment: layout.Segment{A: layout.Pt(0, 8000), B: layout.Pt(9000, 8000)}, Width: 100, Layer: layer, Net: d.Nets.Add(layout.Net{Name: "a"})})
	d.Wires.Add(layout.Wire{Segment: layout.Segment{A: layout.Pt(6000, 0), B: layout.Pt(6000, 9000)}, Width: 100, Layer: layer, Net: d.Nets.Add(layout.Net{Name: "b"})})
	r, err := check.Run(t.Context(), d, check.Options{Rules: []string{"short"}})
	require.NoError(t, err)
	require.Len(t, r.Violations, 1)
	return NewSubject(r, d, Selection{})
}

func TestMarkerLiesOnTheFault(t *testing.T) {
	r, pen := record(t)
	Overview{Subject: crossed(t), Vectors: 100}.Draw(pen, paint.Rect(0, 0, 400, 400))
	die, marker := r.stroked[paint.Hex(theme.Ink)], r.stroked[paint.Hex(theme.Fault)].Center()
	assert.InDelta(t, 6.0/9, (marker.X-die.X0)/die.W(), 1e-3)
	assert.InDelta(t, 8.0/9, (die.Y1-marker.Y)/die.H(), 1e-3)
}

func TestCloseUpMarksWhereTheNetsOverlap(t *testing.T) {
	r, pen := record(t)
	crossed(t).CloseUp(pen, paint.Rect(0, 0, 350, 230), 0, 100)
	a, b, fault := r.filled[paint.Hex(theme.Series(0))], r.filled[paint.Hex(theme.Series(1))], r.filled[paint.Hex(theme.Fault)]
	assert.InDeltaSlice(t, []float64{b.X0, a.Y0, b.X1, a.Y1}, []float64{fault.X0, fault.Y0, fault.X1, fault.Y1}, 1e-6)
	assert.Greater(t, fault.W(), 8.0, "the fault is large enough to see")
}

func TestCloseUpOfAWireOffItsTracksShowsThem(t *testing.T) {
	s := crossed(t)
	d := s.Scene.Design
	d.Tracks.Add(layout.Tracks{Direction: layout.Horizontal, Start: 30, Step: 200, Count: 41})
	d.Tracks.Add(layout.Tracks{Direction: layout.Vertical, Start: 5900, Step: 300, Count: 9})
	v := check.Violation{Rule: "off-track", Severity: check.Error, Nets: []string{"a"}, Layer: "m1", BBox: [4]float64{0, 7.95, 9, 8.05}}
	window := paint.Box{X0: 5500, Y0: 7800, X1: 6300, Y1: 8400}
	for direction, want := range map[layout.Direction][]paint.Line{
		layout.Horizontal: {paint.Ln(5500, 7830, 6300, 7830), paint.Ln(5500, 8030, 6300, 8030)},
		layout.Vertical:   {paint.Ln(5900, 7800, 5900, 8400), paint.Ln(6200, 7800, 6200, 8400)},
	} {
		v.Layer = fmt.Sprint("along ", direction)
		d.Layers.Add(layout.Layer{Name: v.Layer, Direction: direction})
		assert.Equal(t, want, s.Tracks(v, window))
	}
	assert.Less(t, s.Surroundings(v, s.Scene.Box(v.BBox)).W(), 2000.0, "all of the wire would leave its offset too small to see")
}

func TestCloseUpOfAnAntennaFillsItsMetalAndFramesItsGate(t *testing.T) {
	r, pen := record(t)
	s := crossed(t)
	metal := [4]float64{1, 7.5, 7, 8.5}
	s.Report.Violations = []check.Violation{{
		Rule: "antenna", Severity: check.Error, Nets: []string{"a"}, Layer: "m1", BBox: metal,
		Metal: [][4]float64{metal}, Gates: []check.Gate{{Pin: "u1/A", BBox: [4]float64{8, 1, 9, 2}}},
	}}
	window := s.Surroundings(s.Report.Violations[0], s.Scene.Box(metal))
	assert.True(t, window.Holds(paint.Box{X0: 1000, Y0: 1000, X1: 9000, Y1: 8500}), "%v", window)
	v := filling(window, paint.Rect(0, 0, 350, 230))
	s.drawAntenna(pen, v, s.Report.Violations[0])
	corners := func(b paint.Box) []float64 { return []float64{b.X0, b.Y0, b.X1, b.Y1} }
	assert.InDeltaSlice(t, corners(v.box(s.Scene.Box(metal))), corners(r.filled[paint.Hex(theme.Fault)]), 0.01)
	assert.InDeltaSlice(t, corners(v.box(paint.Rect(8000, 1000, 1000, 1000))), corners(r.stroked[paint.Hex(theme.Ink)]), 0.01)
}

func TestCellsThatTakePart(t *testing.T) {
	d := &layout.Design{Grid: 1}
	inv := d.Macros.Add(layout.Macro{Name: "inv", Size: layout.Pt(10, 10)})
	for i, name := range []string{"top", "top/u1", "u2"} {
		d.Instances.Add(layout.Instance{Name: name, Macro: inv, At: layout.Pt(8*int64(i), 0)})
	}
	s := NewSubject(&check.Report{}, d, Selection{})
	for _, c := range []struct {
		check.Violation
		want []layout.InstanceID
	}{
		{check.Violation{Obstacle: "top/u1/OBS", BBox: [4]float64{9, 1, 10, 2}}, []layout.InstanceID{2}},
		{check.Violation{Macro: "inv", BBox: [4]float64{20, 1, 21, 2}}, []layout.InstanceID{3}},
		{check.Violation{Macro: "inv", BBox: [4]float64{17, 1, 18, 2}}, nil},
	} {
		assert.Equal(t, c.want, s.CellsOf(c.Violation), "%v", c.Violation)
	}
	r, err := check.Run(t.Context(), d, check.Options{Rules: []string{"overlap"}})
	require.NoError(t, err)
	require.Len(t, r.Violations, 2)
	assert.ElementsMatch(t, [][]layout.InstanceID{{1, 2}, {2, 3}}, [][]layout.InstanceID{s.CellsOf(r.Violations[0]), s.CellsOf(r.Violations[1])})
}

func TestMetalOnNoNetHasNoNetsColour(t *testing.T) {
	d := &layout.Design{}
	layer, net := d.Layers.Add(layout.Layer{Name: "m1"}), d.Nets.Add(layout.Net{Name: "a"})
	s := newStyler(d)
	for owner, want := range map[layout.NetID]paint.Color{net: theme.Series(0), layout.NoNet: theme.Grey} {
		c, _ := s.classOf(&scene.Shape{Kind: scene.Metal, Layer: layer, Net: owner})
		assert.Equal(t, want, s.lookOf(c).color)
	}
}

func TestCrowdedViolationsAreEnlarged(t *testing.T) {
	o := Overview{Subject: crossed(t)}
	_, ok := o.hotSpot()
	assert.False(t, ok)
	o.Report.Violations = append(slices.Repeat(o.Report.Violations, 12), check.Violation{BBox: [4]float64{1, 1, 1, 1}})
	spot, ok := o.hotSpot()
	assert.True(t, ok && spot.Contains(paint.Pt(6000, 8000)) && !spot.Contains(paint.Pt(1000, 1000)), "%v", spot)
	assert.Greater(t, spot.W(), 400.0, "it has some surroundings")
}
