package fix_test

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/fix"
	"github.com/keepout-eda/keepout/internal/netlist"
	"github.com/keepout-eda/keepout/internal/shared"
	"github.com/keepout-eda/keepout/layout"
)

// libraries names the LEF folder of each public design.
var libraries = map[string]string{
	"bist_wrapper_sky130": "sky130_macros_a", "classifier_sg13g2": "sg13g2", "fpga_block_gf180": "gf180",
	"gcd_nangate45": "nangate45", "gcd_nangate45_dirty": "nangate45", "gcd_nangate45_placed": "nangate45",
	"gcd_sky130hs": "sky130hs", "ispd18_sample": "ispd18",
	"ledtree_sky130hd": "sky130hd", "ndr_sky130hd": "sky130hd", "gpio_control_sky130hd": "sky130hd", "multiplier_asap7": "asap7",
}

// public returns a reader for a public design, and its text.
func public(tb testing.TB, name string) (bench, string) {
	path := shared.Data(tb, "def", name, "design.def.gz")
	lefs := []string{shared.Data(tb, "def", "lef", libraries[name])}
	if name == "sram256_sky130hd" {
		path = shared.Data(tb, "antenna", name, "design.def.gz")
		lefs = []string{shared.Data(tb, "def", "lef", "sky130hd", "sky130_fd_sc_hd_tech.lef.gz"),
			shared.Data(tb, "antenna", "lef", "sky130hd_pdk"), shared.Data(tb, "antenna", name, "sky130_sram_256B_1rw_32x64.lef.gz")}
	}
	packed, err := os.ReadFile(path)
	require.NoError(tb, err)
	unpacked, err := gzip.NewReader(bytes.NewReader(packed))
	require.NoError(tb, err)
	text, err := io.ReadAll(unpacked)
	require.NoError(tb, err)
	return newBench(tb, lefs...), string(text)
}

func (b bench) check(d *layout.Design) *check.Report {
	report, err := check.Run(b.Context(), d, check.Options{})
	require.NoError(b, err)
	return report
}

func TestPublicRepairs(t *testing.T) {
	for name, mostNets := range map[string]int{"gcd_nangate45_dirty": 40, "bist_wrapper_sky130": 12, "sram256_sky130hd": 20, "multiplier_asap7": 40} {
		t.Run(name, func(t *testing.T) {
			b, text := public(t, name)
			report, revised := b.fix(text, fix.Options{})
			require.Positive(t, report.Changes.Before.Errors)
			require.Empty(t, errorsOf(b.check(b.read(revised))))
			require.LessOrEqual(t, len(report.Changes.NetsRewired), mostNets)
			require.Less(t, report.Length, 1.01*report.Changes.Before.Length)
			require.Equal(t, lessEntries(text, report.Changes.NetsRewired), lessEntries(revised, report.Changes.NetsRewired))
		})
	}
}

// TestPublicRouting routes two placed blocks, and compares them with OpenROAD's wiring.
func TestPublicRouting(t *testing.T) {
	for name, routed := range map[string]string{"gcd_nangate45_placed": "gcd_nangate45_dirty", "gcd_sky130hs": "gcd_sky130hs"} {
		t.Run(name, func(t *testing.T) {
			b, text := public(t, routed)
			theirs := b.check(b.read(text))
			_, text = public(t, name)
			report, revised := b.fix(text, fix.Options{Reroute: []string{"*"}})
			require.Empty(t, errorsOf(b.check(b.read(revised))))
			require.Less(t, report.Length, theirs.Length)
			require.Less(t, report.Counts.Vias, theirs.Counts.Vias)
		})
	}
}

func TestPublicPlanted(t *testing.T) {
	for _, name := range []string{"ispd18_sample", "gcd_nangate45", "classifier_sg13g2"} {
		b, text := public(t, name)
		clean := b.read(text)
		for _, damage := range append([]damage{{"cells swapped", swapCells}}, planted...) {
			d := clean.Clone()
			damage.apply(d, rand.New(rand.NewPCG(1, 0)))
			result, err := fix.Run(t.Context(), d, fix.Options{})
			require.NoError(t, err)
			require.NotEmpty(t, errorsOf(result.Before), "%s, %s", name, damage.name)
			require.Empty(t, errorsOf(result.Report), "%s, %s", name, damage.name)
			require.LessOrEqual(t, len(result.Report.Changes.NetsRewired), 12, "%s, %s", name, damage.name)
		}
	}
}

// TestKLayoutAgrees has the peer read repaired and newly routed designs, and look for faults.
func TestKLayoutAgrees(t *testing.T) {
	if _, err := exec.LookPath("klayout"); err != nil || os.Getenv("KEEPOUT_PEERS") == "" {
		t.Skip("set KEEPOUT_PEERS=1 and install KLayout to run this test")
	}
	for name, reroute := range map[string][]string{"gcd_nangate45_dirty": nil, "gcd_sky130hs": {"*"}, "classifier_sg13g2": {"*"}} {
		t.Run(name, func(t *testing.T) {
			b, text := public(t, name)
			report, revised := b.fix(text, fix.Options{Reroute: reroute})
			require.NotEmpty(t, report.Changes.NetsRewired)
			path := filepath.Join(t.TempDir(), "fixed.def")
			require.NoError(t, os.WriteFile(path, []byte(revised), 0o600))
			out, err := exec.CommandContext(t.Context(), "klayout", "-b", "-r", shared.Data(t, "..", "klayout_check.py"),
				"-rd", "def_file="+path, "-rd", "lef_dir="+shared.Data(t, "def", "lef", libraries[name])).Output()
			require.NoError(t, err)
			var counts map[string]json.RawMessage
			require.NoError(t, json.Unmarshal(out, &counts))
			for _, kind := range []string{"width", "spacing", "obstacle", "opens", "shorts"} {
				require.Equal(t, "0", string(counts[kind]), kind)
			}
		})
	}
}

// BenchmarkRepair repairs the public designs that have errors.
func BenchmarkRepair(b *testing.B) {
	for _, name := range []string{"gcd_nangate45_dirty", "bist_wrapper_sky130", "sram256_sky130hd", "gpio_control_sky130hd", "multiplier_asap7"} {
		b.Run(name, func(b *testing.B) {
			reader, text := public(b, name)
			var report *check.Report
			for b.Loop() {
				report, _ = reader.fix(text, fix.Options{})
			}
			b.ReportMetric(float64(report.Changes.Before.Errors), "errors")
			b.ReportMetric(float64(len(report.Changes.NetsRewired)), "nets")
			compare(b, report, report.Changes.Before.Length, report.Changes.Before.Vias)
		})
	}
}

func compare(b *testing.B, report *check.Report, length float64, vias int) {
	b.ReportMetric(float64(len(errorsOf(report))), "left")
	b.ReportMetric(100*(report.Length/length-1), "wire-%")
	b.ReportMetric(100*(float64(report.Changes.After.Vias)/float64(vias)-1), "vias-%")
}

// BenchmarkRoute takes the signal wiring out of each design, routes it, and compares that with OpenROAD's.
func BenchmarkRoute(b *testing.B) {
	for _, name := range []string{"gcd_nangate45_dirty", "gcd_sky130hs", "classifier_sg13g2", "sram256_sky130hd", "multiplier_asap7", "fpga_block_gf180", "ledtree_sky130hd"} {
		b.Run(name, func(b *testing.B) {
			reader, text := public(b, name)
			d := reader.read(text)
			theirs := reader.check(d)
			netlist.RemoveWiring(d, func(layout.NetID) bool { return true })
			for b.Loop() {
				result, err := fix.Run(b.Context(), d, fix.Options{})
				require.NoError(b, err)
				compare(b, result.Report, theirs.Length, theirs.Counts.Vias)
			}
		})
	}
}

// BenchmarkPlanted plants two opens, shorts and blockages in each clean design, one at a time.
// It reports the worst case, and its time as a multiple of that to read and check the same text.
func BenchmarkPlanted(b *testing.B) {
	for _, name := range []string{"ispd18_sample", "ndr_sky130hd", "gcd_nangate45", "gcd_sky130hs", "classifier_sg13g2", "fpga_block_gf180", "ledtree_sky130hd"} {
		b.Run(name, func(b *testing.B) {
			reader, text := public(b, name)
			clean := reader.read(text)
			// Some have antennas, which are no part of this.
			var known []check.Waiver
			for _, v := range errorsOf(reader.check(clean)) {
				known = append(known, check.Waiver{ID: v.ID, Reason: "not planted"})
			}
			var left, nets, ratio, seconds float64
			for seed := range uint64(6 * b.N) {
				d := clean.Clone()
				planted[seed%3].apply(d, rand.New(rand.NewPCG(seed, 0)))
				damaged := reader.write(d)
				start := time.Now()
				reader.check(reader.read(damaged))
				checked := time.Now()
				report, _ := reader.fix(damaged, fix.Options{Waivers: known})
				took := time.Since(checked).Seconds()
				for _, v := range errorsOf(report) {
					b.Logf("seed %d: %s: %s", seed, v.Message, v.Unfixed)
				}
				left, nets = left+float64(len(errorsOf(report))), max(nets, float64(len(report.Changes.NetsRewired)))
				ratio, seconds = max(ratio, took/checked.Sub(start).Seconds()), max(seconds, took)
			}
			b.ReportMetric(left, "left")
			b.ReportMetric(nets, "most-nets")
			b.ReportMetric(ratio, "most-checks")
			b.ReportMetric(seconds, "most-s")
		})
	}
}
