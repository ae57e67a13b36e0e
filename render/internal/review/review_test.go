package review

import (
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check"
)

func TestNumber(t *testing.T) {
	for v, want := range map[float64]string{
		1e12: "1000000000000", 0.30000000000000004: "0.3", 141.4213562373095: "141.4213562", -0.0005: "-0.0005", 123456789012.125: "123456789012.125",
	} {
		assert.Equal(t, want, Number(v))
	}
	assert.Equal(t, "0.001%", Percent(0.001))
}

func TestQualityClaimsNoMoreThanIsProven(t *testing.T) {
	net := func(length float64, route check.Route) check.Net { return check.Net{Length: length, Route: &route} }
	for want, nets := range map[string][]check.Net{
		"optimal":                {net(5, check.Route{Optimal: true})},
		"shortest possible":      {net(100, check.Route{LowerBound: 100})},
		"within 0.1% of optimal": {net(100.001, check.Route{LowerBound: 100})},
		"within 1.1% of optimal": {net(101.01, check.Route{LowerBound: 100})},
		"within 5% of optimal":   {net(100, check.Route{Optimal: true}), net(110, check.Route{LowerBound: 100})},
		"within 100% of optimal": {net(100, check.Route{Factor: 2})},
		"":                       {net(5, check.Route{Optimal: true}), net(0, check.Route{Failure: "walled in"})},
	} {
		assert.Equal(t, want, Quality(&check.Report{Nets: nets}))
	}
}

func TestEveryRuleHasAMeaning(t *testing.T) {
	for _, rule := range check.Rules() {
		assert.NotEmpty(t, Meaning(rule.Name), rule.Name)
	}
}

func TestDensityMapGivesOverlappingWindowsATileEach(t *testing.T) {
	r := &check.Report{Density: []check.DensityMap{{
		Layer: "m1", Window: [2]float64{8, 8}, X: []float64{0, 4, 8}, Y: []float64{0}, Percent: [][]float64{{10, 70, 30}}, Maximum: 60,
	}}}
	maps := HeatMaps(r)
	require.Len(t, maps, 1)
	tiles, peak := maps[0].Tiles()
	assert.Equal(t, []float64{0, 6, 10, 16}, maps[0].X)
	assert.Equal(t, [4]float64{6, 0, 10, 8}, peak.Box)
	assert.Equal(t, []bool{false, true, false}, []bool{tiles[0].Broken, tiles[1].Broken, tiles[2].Broken})
	maps[0].Least = 20
	assert.Contains(t, maps[0].Summary(), "highest 70% near (8, 4), lowest 10% near (3, 4); needs at least 20%")
}

func TestGroupsHoldEveryViolationOnce(t *testing.T) {
	const rows = 40
	grouped := 0
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		r, nets := &check.Report{}, 1+random.IntN(60)
		for range random.IntN(200) {
			x, y := float64(random.IntN(100)), float64(random.IntN(int(seed)+1))
			r.Violations = append(r.Violations, check.Violation{
				Rule: []string{"open", "open", "open", "short"}[random.IntN(4)], Nets: []string{strconv.Itoa(random.IntN(nets))}, BBox: [4]float64{x, y, x, y},
			})
		}
		groups := Groups(r, rows)
		seen := make([]int, len(r.Violations))
		for _, g := range groups {
			for _, i := range g.Members {
				seen[i]++
				v := r.Violations[i]
				require.Equal(t, r.Violations[g.Members[0]].Rule, v.Rule)
				require.True(t, g.Box[0] <= v.BBox[0] && v.BBox[2] <= g.Box[2] && g.Box[1] <= v.BBox[1] && v.BBox[3] <= g.Box[3])
			}
		}
		for _, n := range seen {
			require.Equal(t, 1, n, "seed %d", seed)
		}
		require.LessOrEqual(t, len(groups), rows)
		if len(r.Violations) <= rows {
			require.Len(t, groups, len(r.Violations))
		} else {
			grouped++
		}
	}
	require.Greater(t, grouped, 100)
}
