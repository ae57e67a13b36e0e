package formats_test

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var token = regexp.MustCompile(`[\w.-]+|\n|.`)

// mutate deletes, repeats or replaces a few words and lines. It gets further
// into a reader than changing bytes does.
func mutate(rng *rand.Rand, text string, words []string) string {
	for range 1 + rng.IntN(3) {
		parts := token.FindAllString(text, -1)
		if rng.IntN(3) == 0 {
			parts = slices.Collect(strings.Lines(text))
		}
		if len(parts) == 0 {
			break
		}
		i, j := rng.IntN(len(parts)), rng.IntN(len(parts))
		switch rng.IntN(4) {
		case 0:
			parts[i] = ""
		case 1:
			parts[i] += parts[j]
		case 2:
			parts[i], parts[j] = parts[j], parts[i]
		default:
			parts[i] = words[rng.IntN(len(words))]
		}
		text = strings.Join(parts, "")
	}
	return text
}

func TestMutatedFilesAreRefusedOrSurvive(t *testing.T) {
	words := strings.Fields("0 -1 1e14 0.1234567890123456789 1e-9 inf NaN # \" END EOF")
	for _, seeds := range []struct {
		name  string
		texts []string
	}{
		{"a.stp", stpSeeds}, {"a.txt", textSeeds}, {"a.csv", csvSeeds}, {"a.iccad", caseSeeds},
		{"a.tsp", []string{threeCities}}, {"a.nets", []string{saltNets, saltTree}}, {"a.gr", []string{globalRouting, flatGlobalRouting}},
	} {
		words := slices.Concat(words, words, token.FindAllString(strings.Join(seeds.texts, " "), -1))
		accepted := 0
		for seed := range uint64(1500) {
			rng := rand.New(rand.NewPCG(seed, 0))
			if refusedOrSurvives(t, seeds.name, mutate(rng, seeds.texts[rng.IntN(len(seeds.texts))], words)) {
				accepted++
			}
		}
		if accepted < 100 || accepted > 1400 {
			t.Errorf("%d of 1500 mutants of %s were read: the test needs both outcomes", accepted, seeds.name)
		}
	}
}
