package main

import (
	"bytes"
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/internal/shared"
)

// runJSON runs keepout, and returns what it prints with --json.
func runJSON(t *testing.T, args ...string) (*check.Result, []byte) {
	t.Helper()
	var stdout, stderr bytes.Buffer
	status := (&app{stdout: &stdout, stderr: &stderr}).run(t.Context(), append(args, "--json"))
	require.NotEqual(t, exitFailed, status, stderr.String())
	var result check.Result
	require.NoError(t, json.Unmarshal(stdout.Bytes(), &result))
	return &result, stdout.Bytes()
}

// The files in testdata/stored were written by release 1.0.0, and must open in every later one.
func TestStoredFilesStillOpen(t *testing.T) {
	t.Chdir(filepath.Join(shared.Root(), "testdata"))

	result, _ := runJSON(t, "check", "sample/chip.def", "--lef", "sample/chip.lef", "--waivers", "stored/waivers.csv")
	require.Equal(t, check.Clean, result.Designs[0].Verdict)
	require.Empty(t, result.StaleWaivers)

	result, _ = runJSON(t, "check", "stored/chip.csv", "stored/routed.csv", "stored/graph.csv")
	for i, want := range []struct {
		verdict check.Verdict
		length  float64
	}{{check.Violations, 140.3}, {check.Clean, 76}, {check.Clean, 16}} {
		require.Equal(t, want.verdict, result.Designs[i].Verdict)
		require.Equal(t, want.length, result.Designs[i].Length)
		require.Empty(t, result.Designs[i].Warnings)
	}

	requireOpensWhole(t, "stored/result.json")
}

// The files of release 1.1.0 break each of its new rules, and route across layers.
func TestFilesOfRelease110StillOpen(t *testing.T) {
	t.Chdir(filepath.Join(shared.Root(), "testdata", "stored", "1.1.0"))
	for _, waivers := range []string{"waivers.csv", "review.xlsx"} {
		result, _ := runJSON(t, "check", "designs", "--waivers", waivers)
		require.Subset(t, waivedRules(t, result), strings.Fields(`overlap floating unpowered antenna density
			enclosure min-cut min-step enclosed-area max-width shape off-track`), waivers)
	}
	for _, saved := range []string{"check.json", "fix.json", "route.json"} {
		requireOpensWhole(t, saved)
	}
}

// requireOpensWhole asks that report keeps every field of a saved result.
func requireOpensWhole(t *testing.T, saved string) {
	stored, err := os.ReadFile(saved)
	require.NoError(t, err)
	_, again := runJSON(t, "report", saved)
	var before, after struct{ Designs []map[string]json.RawMessage }
	require.NoError(t, json.Unmarshal(stored, &before))
	require.NoError(t, json.Unmarshal(again, &after))
	require.Len(t, after.Designs, len(before.Designs))
	for i, design := range before.Designs {
		for field, value := range design {
			require.JSONEq(t, string(value), string(after.Designs[i][field]), field)
		}
	}
}

// The waivers hold every ID that release 1.0.0 gave to designs that break all its rules.
func TestReleasedIDsStillWaive(t *testing.T) {
	t.Chdir(filepath.Join(shared.Root(), "testdata", "stored", "ids"))
	result, _ := runJSON(t, "check", "chip.def", "planar.csv", "graph.csv", "claim.csv", "--lef", "chip.lef", "--waivers", "waivers.csv")
	require.ElementsMatch(t, strings.Fields(`obstacle soft-length open short crossing outside angle pin-blocked spacing
		cut-spacing width min-area off-grid edge claimed-length loop dangling duplicate`), waivedRules(t, result))
}

// waivedRules asks that every design is clean and every waiver in use, and returns the rules that were waived.
func waivedRules(t *testing.T, result *check.Result) []string {
	require.Empty(t, result.StaleWaivers)
	waived := map[string]bool{}
	for _, design := range result.Designs {
		require.Equal(t, check.Clean, design.Verdict, design.Name)
		for _, v := range design.Violations {
			if v.Waived != "" {
				waived[v.Rule] = true
			}
		}
	}
	return slices.Collect(maps.Keys(waived))
}
