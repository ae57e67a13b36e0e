package formats_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/algo"
	"github.com/keepout-eda/keepout/formats"
	"github.com/keepout-eda/keepout/internal/gridtest"
	"github.com/keepout-eda/keepout/layout"
)

const (
	contestCase = `ViaCost = 20
Spacing = 5
Boundary = (0,0) (200,200)
#MetalLayers = 2
#RoutedShapes = 2
#RoutedVias = 1
#Obstacles = 2
RoutedShape M1 (10,50) (20,60)
RoutedShape M2 (120,50) (120,60)
RoutedVia V1 (70,100)
Obstacle M1 (60,20) (80,45)
Obstacle M2 (30,80) (30,80)
`
	contestAnswer = "H-line M1 (20,60) (70,60)\nV-line M1 (70,60) (70,100)\nH-line M1 (70,60) (120,60)\nVia V1 (120,60)\n"
)

func TestContestCaseSurvivesItselfAndCSV(t *testing.T) {
	d := read(t, "case", contestCase, formats.ReadOptions{})
	require.Equal(t, layout.Box(55, 15, 85, 50), d.Obstacles.At(1).Rect)
	require.Equal(t, layout.Box(5, 5, 195, 195), d.Boundary.Bounds())
	table, losses := writeVerified(t, d, formats.CSV, "")
	require.Empty(t, losses)
	for _, from := range []*layout.Design{d, readCSV(t, table)} {
		text, _ := writeVerified(t, from, formats.ICCAD, "")
		require.Equal(t, contestCase, text)
	}
}

func TestContestCaseAsPeopleTypeIt(t *testing.T) {
	for name, text := range map[string]string{
		"blanks":        strings.NewReplacer(",", " , ", "(", "( ", " = ", "=", "\n", " \r\n\r\n").Replace(contestCase),
		"lower case":    strings.ToLower(contestCase),
		"comments":      "# a case\n" + strings.Replace(contestCase, "(20,60)", "(20,60) # the first", 1),
		"corners":       strings.Replace(contestCase, "(60,20) (80,45)", "(80,20) (60,45)", 1),
		"counts first":  "#MetalLayers = 2\n" + strings.Replace(contestCase, "#MetalLayers = 2\n", "", 1),
		"no last break": strings.TrimSpace(contestCase),
	} {
		written, _ := write(t, read(t, name, text, formats.ReadOptions{}), formats.ICCAD, "")
		require.Equal(t, contestCase, written, name)
	}
}

func TestContestFaults(t *testing.T) {
	for want, change := range map[string][2]string{
		`case:8: found the layer "M3", want M1 to M2`:       {"M1 (10", "M3 (10"},
		`case:10: found the layer "V2", want V1 to V1`:      {"V1", "V2"},
		`case:8: found "10.5", want a whole number`:         {"(10,", "(10.5,"},
		"case:7: the file declares 3 Obstacle lines":        {"#Obstacles = 2", "#Obstacles = 3"},
		"the case has no line for Spacing":                  {"Spacing = 5\n", ""},
		"case:2: ViaCost is given again":                    {"Spacing = 5", "ViaCost = 5"},
		"case:3: the boundary has no area":                  {"Spacing = 5", "Spacing = 100"},
		"case:1: found -1, want 0 or more":                  {"= 20", "= -1"},
		"want Obstacle M1 (x1,y1) (x2,y2)":                  {"(30,80)\n", "(30,8"},
		"want ViaCost, Spacing, Boundary, a count, RoutedS": {"RoutedVia V1", "RoutedVya V1"},
	} {
		_, err := formats.Read(t.Context(), strings.NewReader(strings.Replace(contestCase, change[0], change[1], 1)), "case", formats.ReadOptions{})
		require.ErrorContains(t, err, want)
	}
}

func TestAnswerIsReadAndWritten(t *testing.T) {
	d := read(t, "case", contestCase, formats.ReadOptions{})
	merge(t, d, "a.ans", contestAnswer)
	report := checked(t, d)
	require.Empty(t, report.Violations)
	require.InDelta(t, 160, *report.Cost, 0)
	text, _ := writeVerified(t, d, formats.ANS, "")
	require.Equal(t, contestAnswer, text)
}

// A design, the case and the graph that are written for it all have the oracle's optimum.
// The graph's tree and the design's answer read back as wiring of that cost.
func TestConversionsKeepTheOptimumAcrossLayers(t *testing.T) {
	route := func(d *layout.Design) *layout.Design {
		routed, err := algo.Route(t.Context(), d, algo.Options{Jobs: 1})
		require.NoError(t, err)
		return routed
	}
	solved := 0
	for seed := range uint64(120) {
		c := gridtest.RandomLayerCase(rand.New(rand.NewPCG(seed, 3)), 8, 4, 8)
		for i := range c.Allowed {
			c.Allowed[i] = true
		}
		score, ok := c.BestScore()
		if !ok {
			continue
		}
		solved++
		want := float64(score / gridtest.Score(1, 0, 0))
		asCase, _ := writeVerified(t, c.Design, formats.ICCAD, "")
		contest := read(t, "a", asCase, formats.ReadOptions{})
		answer, _ := writeVerified(t, route(contest), formats.ANS, "")
		merge(t, contest, "a.ans", answer)
		asGraph, _ := writeVerified(t, c.Design, formats.STP, "")
		tree, _ := write(t, route(read(t, "a", asGraph, formats.ReadOptions{})), formats.OST, "")
		merge(t, c.Design, "a.ost", tree)
		for _, d := range []*layout.Design{contest, c.Design} {
			report := checked(t, d)
			require.InDelta(t, want, *report.Cost, 0, "seed %d", seed)
			for _, v := range report.Violations {
				require.NotContains(t, []string{"open", "claimed-length"}, v.Rule, "seed %d", seed)
			}
		}
	}
	require.Greater(t, solved, 80)
}
