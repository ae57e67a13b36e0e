package fix_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/fix"
	"github.com/keepout-eda/keepout/layout"
)

// crossed has net a run from left to right on m3, and net b across it on the same layer.
const crossed = header + `DIEAREA ( 0 0 ) ( 10000 10000 ) ;
NONDEFAULTRULES 1 ;
- wide + HARDSPACING + LAYER m2 WIDTH 400 SPACING 600 + LAYER m3 WIDTH 400 SPACING 600 + LAYER m4 WIDTH 400 SPACING 600 ;
END NONDEFAULTRULES
PINS 4 ;
- a1 + NET a + LAYER m3 ( -200 -200 ) ( 200 200 ) + PLACED ( 750 5250 ) N ;
- a2 + NET a + LAYER m3 ( -200 -200 ) ( 200 200 ) + PLACED ( 9250 5250 ) N ;
- b1 + NET b\[0\] + LAYER m3 ( -200 -200 ) ( 200 200 ) + PLACED ( 5250 750 ) N ;
- b2 + NET b\[0\] + LAYER m3 ( -200 -200 ) ( 200 200 ) + PLACED ( 5250 9250 ) N ;
END PINS
NETS 2 ;
- a ( PIN a1 ) ( PIN a2 ) + ROUTED m3 ( 750 5250 ) ( 9250 * ) ;
- b\[0\] ( PIN b1 ) ( PIN b2 ) + ROUTED m3 ( 5250 750 ) ( * 9250 ) ;
END NETS
END DESIGN
`

func TestWhatMayChange(t *testing.T) {
	const a, b = "a", `b\[0\]`
	fixA, coverB := [2]string{"ROUTED m3 ( 750", "FIXED m3 ( 750"}, [2]string{"ROUTED m3 ( 5250", "COVER m3 ( 5250"}
	for name, c := range map[string]struct {
		options fix.Options
		edits   [][2]string
		changed []string
		unfixed string
	}{
		"keep a":          {options: fix.Options{Keep: []string{"a"}}, changed: []string{b}},
		"keep b as typed": {options: fix.Options{Keep: []string{"b[0]"}}, changed: []string{a}},
		"only b":          {options: fix.Options{Nets: []string{"b*"}}, changed: []string{b}},
		"keep both":       {options: fix.Options{Keep: []string{"*"}}, unfixed: `nets a and b\[0\] are to be kept; let them change`},
		"fixed a":         {edits: [][2]string{fixA}, changed: []string{b}},
		"cover b":         {edits: [][2]string{coverB}, changed: []string{a}},
		"both fixed":      {edits: [][2]string{fixA, coverB}, unfixed: "FIXED or COVER"},
		"waived":          {options: fix.Options{Waivers: []check.Waiver{{Rule: "short", Reason: "meant"}}}},
		"other rules":     {options: fix.Options{Check: check.Options{Rules: []string{"open"}}}},
		"reroute b":       {options: fix.Options{Reroute: []string{"b???"}}, changed: []string{b}},
		"missing via":     {edits: [][2]string{{"( 9250 * )", "( 9250 * ) unknown"}}, unfixed: "shapes are missing"},
	} {
		t.Run(name, func(t *testing.T) {
			text := crossed
			for _, e := range c.edits {
				text = strings.Replace(text, e[0], e[1], 1)
			}
			report, revised := newBench(t).fix(text, c.options)
			require.ElementsMatch(t, c.changed, report.Changes.NetsRewired)
			require.Equal(t, lessEntries(text, c.changed), lessEntries(revised, c.changed))
			if c.unfixed == "" {
				require.Equal(t, check.Clean, report.Verdict)
				return
			}
			require.Equal(t, check.Violations, report.Verdict)
			require.Contains(t, errorsOf(report)[0].Unfixed, c.unfixed)
		})
	}
}

func TestNonDefaultRule(t *testing.T) {
	const wire = "+ ROUTED m3 ( 750 5250 ) ( 9250 * )"
	for name, c := range map[string]struct {
		edits []string
		width float64
	}{
		"of a net":     {[]string{wire, "+ NONDEFAULTRULE wide"}, 0.4},
		"of a subnet":  {[]string{wire, "+ SUBNET s ( PIN a1 ) ( PIN a2 ) NONDEFAULTRULE wide " + wire[2:]}, 0.4},
		"of each path": {[]string{wire, "+ ROUTED m3 TAPERRULE wide ( 750 5250 ) ( 9250 * )"}, 0.4},
		"too narrow":   {[]string{wire, "+ NONDEFAULTRULE wide " + wire, "WIDTH 400", "WIDTH 100"}, 0.2},
	} {
		t.Run(name, func(t *testing.T) {
			b := newBench(t)
			report, revised := b.fix(strings.NewReplacer(c.edits...).Replace(crossed), fix.Options{Keep: []string{"b*"}})
			require.Empty(t, wiringFaults(report))
			d := b.read(revised)
			require.Empty(t, errorsOf(b.check(d)))
			var length int64
			for _, w := range d.Wires.All() {
				if d.Nets.At(w.Net).Name == "a" {
					require.InDelta(t, c.width, d.Grid.Float(w.Width), 1e-9)
					length += w.A.Manhattan(w.B)
				}
			}
			require.Greater(t, d.Grid.Float(length), 8.0)
		})
	}
}

func TestNewWiresKeepToTheTracks(t *testing.T) {
	b := newBench(t)
	text := strings.Replace(placedBlock(rand.New(rand.NewPCG(3, 0))), "COMPONENTS",
		"TRACKS X 350 DO 20 STEP 700 LAYER m2 m4 ;\nTRACKS Y 300 DO 18 STEP 600 LAYER m1 m3 ;\nCOMPONENTS", 1)
	report, revised := b.fix(text, fix.Options{})
	require.Empty(t, wiringFaults(report))
	d := b.read(revised)
	var along, across, offTrack int64
	for _, w := range d.Wires.All() {
		x, y, length := w.A.X*1000/d.Grid.Ticks(), w.A.Y*1000/d.Grid.Ticks(), w.A.Manhattan(w.B)
		switch vertical := d.Layers.At(w.Layer).Direction == layout.Vertical; {
		case vertical != (w.A.X == w.B.X):
			across += length
		case vertical && x%700 == 350 || !vertical && y%600 == 300:
			along += length
		default:
			offTrack += length
		}
	}
	require.Less(t, offTrack, along/30)
	require.Less(t, across, along/6)
}

// antenna has a long wire from a gate, which reaches its driver only by a higher layer.
const antenna = header + `DIEAREA ( 0 0 ) ( 40000 8000 ) ;
COMPONENTS 2 ;
- gate SINK + PLACED ( 4000 2000 ) N ;
- driver SINK + PLACED ( 35000 2000 ) N ;
END COMPONENTS
NETS 1 ;
- n ( gate A ) ( driver Y )
  + ROUTED m1 ( 4750 3250 ) via1 ( * 6250 ) via2 ( 33250 * ) via3 ( * 3250 ) via3 ( 36750 * ) via2 via1 ;
END NETS
END DESIGN
`

func TestJumper(t *testing.T) {
	b := newBench(t)
	report, revised := b.fix(antenna, fix.Options{})
	require.Empty(t, wiringFaults(report))
	require.True(t, slices.ContainsFunc(report.Baseline.FixedViolations, func(v check.Violation) bool { return v.Rule == "antenna" }))
	require.Empty(t, bruteForce(b.read(revised)))
	require.Less(t, report.Length, 1.15*report.Changes.Before.Length)

	// An input port has no diffusion, so its wire is an antenna on any layer.
	port := strings.NewReplacer("( driver Y )", "( PIN in )", " via3 ( * 3250 ) via3 ( 36750 * ) via2 via1", "", "NETS 1",
		"PINS 1 ;\n- in + NET n + LAYER m3 ( -200 -200 ) ( 200 200 ) + PLACED ( 33250 6250 ) N ;\nEND PINS\nNETS 1").Replace(antenna)
	report, _ = b.fix(port, fix.Options{})
	require.Empty(t, wiringFaults(report))
	report, revised = b.fix(port, fix.Options{Layers: []string{"m3"}})
	require.Equal(t, port, revised)
	require.Contains(t, errorsOf(report)[0].Unfixed, "diode")
}

func TestWalledInPin(t *testing.T) {
	text := strings.Replace(crossed, "NETS 2", `BLOCKAGES 3 ;
- LAYER m2 RECT ( 0 0 ) ( 3000 10000 ) ;
- LAYER m3 RECT ( 2000 0 ) ( 3000 10000 ) ;
- LAYER m4 RECT ( 0 0 ) ( 3000 10000 ) ;
END BLOCKAGES
NETS 2`, 1)
	report, _ := newBench(t).fix(text, fix.Options{})
	require.Len(t, errorsOf(report), 1, "the short is repaired all the same")
	require.Equal(t, check.ChangeUnchanged, errorsOf(report)[0].Baseline)
	require.Contains(t, errorsOf(report)[0].Unfixed, "no legal path to a1")
}

func TestStopKeepsALegalState(t *testing.T) {
	b := newBench(t)
	placed := placedBlock(rand.New(rand.NewPCG(4, 0)))
	partial := 0
	for turns := 1; turns < 16; turns += 2 {
		stop, left := make(chan struct{}), turns
		report, revised := b.fix(placed, fix.Options{Stop: stop, Progress: func(fix.Progress) {
			if left--; left == 0 {
				close(stop)
			}
		}})
		for _, fault := range bruteForce(b.read(revised)) {
			require.Contains(t, fault, "open")
		}
		for _, v := range errorsOf(report) {
			require.Contains(t, v.Unfixed, "stopped")
		}
		if len(errorsOf(report)) > 0 && len(report.Changes.NetsRewired) > 0 {
			partial++
		}
	}
	require.Greater(t, partial, 2)
}

func TestRefusals(t *testing.T) {
	d := newBench(t).read(crossed)
	for want, o := range map[string]fix.Options{
		`no net fits "c*"`:        {Keep: []string{"c*"}},
		`no routing layer "v1"`:   {Layers: []string{"v1"}},
		"none of the nets":        {Keep: []string{"a"}, Reroute: []string{"a"}},
		"must not be negative":    {ViaCost: new(int64(-1))},
		`unknown rule "shorts"`:   {Check: check.Options{Rules: []string{"shorts"}}},
		"time limit must not be ": {TimeLimit: -1},
	} {
		_, err := fix.Run(t.Context(), d, o)
		require.ErrorContains(t, err, want)
	}
	_, err := fix.Run(t.Context(), &layout.Design{}, fix.Options{})
	require.ErrorContains(t, err, "technology LEF")
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = fix.Run(ended, d, fix.Options{})
	require.ErrorIs(t, err, context.Canceled)
}
