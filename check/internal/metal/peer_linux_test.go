package metal

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/internal/shared"
)

func peakMB(p *os.ProcessState) float64 {
	usage, _ := p.SysUsage().(*syscall.Rusage)
	return float64(usage.Maxrss) / 1024
}

// command is the built program.
type command string

func buildCommand(b *testing.B) command {
	path := filepath.Join(b.TempDir(), "keepout")
	out, err := exec.CommandContext(b.Context(), "go", "build", "-C", shared.Root(), "-o", path, "./cmd/keepout").CombinedOutput()
	require.NoError(b, err, "%s", out)
	return command(path)
}

// chipFile is a public design, or copies of it side by side.
type chipFile struct {
	name, design string
	across, up   int
}

var (
	tinyChip   = chipFile{"gcd_nangate45", "gcd_nangate45", 1, 1}
	mediumChip = chipFile{"41000 cells", "gcd_nangate45", 8, 7}
	largeChip  = chipFile{"ledtree_sky130hd", "ledtree_sky130hd", 1, 1}
	hugeChip   = chipFile{"million nets", "gcd_nangate45", 45, 45}
)

func (c command) files(b *testing.B, f chipFile) (def, lef string) {
	if def, lef = files(b, f.design); f.across*f.up == 1 {
		return def, lef
	}
	tiled := filepath.Join(b.TempDir(), "tiled.def")
	out, err := exec.CommandContext(b.Context(), string(c), "gen", "tiles", def, "--lef", lef,
		"--across", strconv.Itoa(f.across), "--up", strconv.Itoa(f.up), "-o", tiled).CombinedOutput()
	require.NoError(b, err, "%s", out)
	return tiled, lef
}

// check returns the medians of some runs with every rule. Memory is the peak in MB.
func (c command) check(b *testing.B, def, lef string, cores, runs int) cost {
	var wall, cpu, memory []float64
	for range runs {
		cmd := exec.CommandContext(b.Context(), string(c), "check", def, "--lef", lef, "--jobs", strconv.Itoa(cores), "--quiet")
		cmd.Env = append(os.Environ(), "GOMAXPROCS="+strconv.Itoa(cores))
		start := time.Now()
		out, err := cmd.CombinedOutput()
		wall = append(wall, time.Since(start).Seconds())
		require.Contains(b, []int{0, 1}, cmd.ProcessState.ExitCode(), "%v: %s", err, out)
		cpu = append(cpu, (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds())
		memory = append(memory, peakMB(cmd.ProcessState))
	}
	return cost{wall: median(wall), cpu: median(cpu), memory: median(memory)}
}

// BenchmarkAgainstKLayout compares the whole keepout process with KLayout's
// engine alone, each on two threads.
func BenchmarkAgainstKLayout(b *testing.B) {
	needPeers(b)
	keepout := buildCommand(b)
	for _, f := range []chipFile{tinyChip, mediumChip, largeChip} {
		b.Run(f.name, func(b *testing.B) {
			def, lef := keepout.files(b, f)
			for b.Loop() {
				own := keepout.check(b, def, lef, 2, 5)
				peer, process := klayout(b, def, lef, "timing")
				b.ReportMetric(own.wall, "seconds")
				b.ReportMetric(own.memory, "MB")
				b.ReportMetric(peer.Seconds.Engine, "klayout-seconds")
				b.ReportMetric(peakMB(process), "klayout-MB")
				b.ReportMetric(peer.Seconds.Engine/own.wall, "times-faster")
				b.ReportMetric(peer.Seconds.CPU/own.cpu, "times-less-cpu")
			}
		})
	}
}

// BenchmarkSecondCore times the whole process on two cores and on one.
func BenchmarkSecondCore(b *testing.B) {
	keepout := buildCommand(b)
	for _, f := range []chipFile{mediumChip, largeChip, hugeChip} {
		b.Run(f.name, func(b *testing.B) {
			def, lef := keepout.files(b, f)
			runs := 5
			if f == hugeChip {
				runs = 1
			}
			for b.Loop() {
				two, one := keepout.check(b, def, lef, 2, runs), keepout.check(b, def, lef, 1, runs)
				b.ReportMetric(two.wall, "seconds")
				b.ReportMetric(two.memory, "MB")
				b.ReportMetric(one.wall/two.wall, "speed-2cores/1core")
			}
		})
	}
}

func median(values []float64) float64 {
	slices.Sort(values)
	return values[len(values)/2]
}
