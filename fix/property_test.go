package fix_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/fix"
)

// TestDamageAndRepair routes random blocks, damages them and repairs them. The
// brute force judges the DEF that is written.
func TestDamageAndRepair(t *testing.T) {
	b := newBench(t)
	harmful := map[string]int{}
	for seed := range uint64(8) {
		random := rand.New(rand.NewPCG(seed, 0))
		placed := placedBlock(random)
		require.NotEmpty(t, bruteForce(b.read(placed)))
		report, routed := b.fix(placed, fix.Options{})
		require.Empty(t, wiringFaults(report), "seed %d:\n%s", seed, routed)
		require.Empty(t, bruteForce(b.read(routed)), "seed %d:\n%s", seed, routed)
		require.Equal(t, lessEntries(placed, report.Changes.NetsRewired), lessEntries(routed, report.Changes.NetsRewired))
		_, again := b.fix(routed, fix.Options{})
		require.Equal(t, routed, again, "seed %d: a clean design comes back as it is", seed)

		for _, damage := range damages {
			d := b.read(routed)
			damage.apply(d, random)
			damage.apply(d, random)
			if len(bruteForce(d)) > 0 {
				harmful[damage.name]++
			}
			damaged := b.write(d)
			report, repaired := b.fix(damaged, fix.Options{})
			require.Equal(t, check.Clean, report.Verdict, "seed %d, %s: %v\n%s", seed, damage.name, errorsOf(report), damaged)
			require.Empty(t, bruteForce(b.read(repaired)), "seed %d, %s:\n%s", seed, damage.name, repaired)
			require.Equal(t, lessEntries(damaged, report.Changes.NetsRewired), lessEntries(repaired, report.Changes.NetsRewired))
		}
	}
	for _, damage := range damages {
		require.Greater(t, harmful[damage.name], 3, "%s does too little harm to prove anything", damage.name)
	}
}

// TestNoHarmWhereThereIsNoRoom leaves one layer for wires, which is too few.
func TestNoHarmWhereThereIsNoRoom(t *testing.T) {
	b := newBench(t)
	report, routed := b.fix(placedBlock(rand.New(rand.NewPCG(1, 0))), fix.Options{Layers: []string{"m2"}})
	require.NotEmpty(t, report.Changes.NetsRewired)
	require.NotEmpty(t, errorsOf(report))
	for _, v := range errorsOf(report) {
		require.Equal(t, "open", v.Rule)
		require.Equal(t, check.ChangeUnchanged, v.Baseline)
		require.Contains(t, v.Unfixed, "layers")
		require.NotContains(t, report.Changes.NetsRewired, v.Nets[0])
	}
	d := b.read(routed)
	for _, fault := range bruteForce(d) {
		require.Contains(t, fault, "open")
	}
	for _, w := range d.Wires.All() {
		require.Equal(t, "m2", d.Layers.At(w.Layer).Name)
	}
}

func TestSameBytesOnAnyNumberOfCores(t *testing.T) {
	b := newBench(t)
	placed := placedBlock(rand.New(rand.NewPCG(2, 0)))
	_, one := b.fix(placed, fix.Options{Check: check.Options{Jobs: 1}})
	_, four := b.fix(placed, fix.Options{Check: check.Options{Jobs: 4}})
	require.Equal(t, one, four)
}
