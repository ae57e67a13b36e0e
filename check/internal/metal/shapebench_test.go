package metal

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/layout"
)

// BenchmarkCutAndShapeRules gives the cost of these rules on clean designs, as a
// ratio to a check of the same design whose LEF lacks them.
func BenchmarkCutAndShapeRules(b *testing.B) {
	for _, name := range []string{"ledtree_sky130hd", "fpga_block_gf180", "classifier_sg13g2", "multiplier_asap7"} {
		b.Run(name, func(b *testing.B) {
			all := load(b, name)
			bare := all.Clone()
			for id, l := range all.Layers.All() {
				l.Enclosures, l.LineEndEnclosures, l.ArraySpacings, l.MinCuts = nil, nil, nil, nil
				l.MinSteps, l.EnclosedAreas, l.MaxWidth, l.RectOnly, l.OnTrack = nil, nil, layout.MaxWidth{}, nil, nil
				bare.Layers.Set(id, l)
			}
			var with, without float64
			for b.Loop() {
				with, without = with+measure(b, all, Options{Jobs: 1}).cpu, without+measure(b, bare, Options{Jobs: 1}).cpu
			}
			b.ReportMetric(with/without, "cpu-with/without")
		})
	}
}

// BenchmarkFaultyMesh checks one polygon with a fault of each kind at n places,
// and at a tenth as many. A linear cost gives a ratio near 10.
func BenchmarkFaultyMesh(b *testing.B) {
	mesh := func(n int) *layout.Design {
		s := newSketch()
		s.rule(m1, func(l *layout.Layer) {
			l.Width, l.Spacings, l.MinSteps = 4, []layout.Spacing{{Min: 4}}, []layout.MinStep{{Length: 5, HasMaxEdges: true}}
			l.EnclosedAreas, l.MaxWidth.Width, l.RectOnly = []layout.EnclosedArea{{Area: 5000}}, 39, &layout.RectOnly{}
			l.Protrusions, l.MinCuts = []layout.Protrusion{{Width: 10, Length: 30, WideWidth: 20}}, []layout.MinCut{{Cuts: 2, Width: 20}}
		})
		s.rule(v1, func(l *layout.Layer) { l.Enclosures = []layout.Enclosure{{First: 6, Second: 6}} })
		side := square(n, func(_ string, x, y int64) {
			s.via("VDD", v1, x+20, y+20)
			s.metal("VDD", x+40, y+60, x+50, y+64)
		})
		for at := int64(0); at <= side; at += 100 {
			s.patch("VDD", rect(m1, at, 0, at+40, side), rect(m1, 0, at, side, at+40))
		}
		return s.Design
	}
	for b.Loop() {
		tenth, full := measure(b, mesh(5000), Options{}), measure(b, mesh(50_000), Options{})
		require.Greater(b, full.findings, 200_000)
		b.ReportMetric(full.cpu, "cpu-seconds")
		b.ReportMetric(full.cpu/tenth.cpu, "cpu-10x/1x")
	}
}
