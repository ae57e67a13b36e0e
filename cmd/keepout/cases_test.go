package main

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/internal/shared"
)

// TestCases runs small inputs whose right results are known, model-labelled from
// the formats' references. Each archive in testdata/cases holds one group.
//
// A file CASE/NAME is an input, in which a line "<FILE" stands for the archive's
// file of that name. CASE/want has a comment, then for each run a command and a line:
//
//	check t.def --lef t.lef
//	violations short spacing*2 width*1-3 antenna=80 ; warns=dangling ; says=UNITS
//
// That is the verdict and every rule that gives errors, with their number, or
// with the measure of the only one to within 3%. Then come any of warns=RULE,
// length=N, not_checked=TEXT, says=TEXT and silent=TEXT, for a text that the
// output has or lacks. The verdict "refused" is exit status 2.
func TestCases(t *testing.T) {
	groups, err := filepath.Glob(filepath.Join(shared.Root(), "testdata", "cases", "*.txtar"))
	require.NoError(t, err)
	require.NotEmpty(t, groups)
	for _, group := range groups {
		archive, err := txtar.ParseFile(group)
		require.NoError(t, err)
		root := unpackCases(t, archive)
		for _, f := range archive.Files {
			name, isWant := strings.CutSuffix(f.Name, "/want")
			if !isWant {
				continue
			}
			t.Run(strings.TrimSuffix(filepath.Base(group), ".txtar")+"/"+name, func(t *testing.T) {
				t.Chdir(filepath.Join(root, name))
				lines := slices.DeleteFunc(strings.Split(string(f.Data), "\n"), func(line string) bool { return line == "" || line[0] == '#' })
				require.True(t, len(lines) > 0 && len(lines)%2 == 0, "want pairs of a command and its result")
				for run := range slices.Chunk(lines, 2) {
					runCase(t, run[0], run[1])
				}
			})
		}
	}
}

var inclusion = regexp.MustCompile(`(?m)^<[\w.-]+\n`)

func unpackCases(t *testing.T, archive *txtar.Archive) (root string) {
	root = t.TempDir()
	for _, f := range archive.Files {
		text := inclusion.ReplaceAllFunc(f.Data, func(line []byte) []byte {
			i := slices.IndexFunc(archive.Files, func(f txtar.File) bool { return "<"+f.Name+"\n" == string(line) })
			require.NotEqual(t, -1, i, "%s: %s", f.Name, line)
			return archive.Files[i].Data
		})
		path := filepath.Join(root, f.Name)
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o700))
		require.NoError(t, os.WriteFile(path, text, 0o600))
	}
	return root
}

// caseResult is what the cases look at in a design's JSON.
type caseResult struct {
	Verdict    string
	Length     float64
	NotChecked []string `json:"not_checked"`
	Violations []struct {
		Rule, Severity, Waived string
		Measured               float64
	}
}

func runCase(t *testing.T, command, want string) {
	var stdout, stderr bytes.Buffer
	status := (&app{stdin: strings.NewReader(""), stdout: &stdout, stderr: &stderr}).run(t.Context(), append(strings.Fields(command), "--json"))
	output := stdout.String() + stderr.String()
	result := caseResult{Verdict: "refused"}
	if status != exitFailed {
		var all struct{ Designs []caseResult }
		require.NoError(t, json.Unmarshal(stdout.Bytes(), &all), output)
		result = all.Designs[0]
	}
	failed, seen := map[string][]float64{}, map[string]bool{}
	for _, v := range result.Violations {
		if seen[v.Rule] = true; v.Severity == "error" && v.Waived == "" {
			failed[v.Rule] = append(failed[v.Rule], v.Measured)
		}
	}
	parts := strings.Split(want, " ; ")
	words := strings.Fields(parts[0])
	require.Equal(t, words[0], result.Verdict, "%s\n%v %s", command, failed, stderr.String())
	assertErrors(t, words[1:], failed)
	for _, part := range parts[1:] {
		key, value, _ := strings.Cut(part, "=")
		holds := map[string]bool{
			"warns":       seen[value],
			"length":      strconv.FormatFloat(result.Length, 'f', -1, 64) == value,
			"not_checked": strings.Contains(strings.ToLower(strings.Join(result.NotChecked, " ")), strings.ToLower(value)),
			"says":        strings.Contains(output, value),
			"silent":      !strings.Contains(output, value),
		}
		assert.True(t, holds[key], "%s: want %s\n%s", command, part, output)
	}
}

var wantedErrors = regexp.MustCompile(`^([a-z-]+)(?:\*(\d+)(?:-(\d+))?|=(.+))?$`)

// assertErrors compares the measures of the errors of each rule with those that are wanted.
func assertErrors(t *testing.T, wanted []string, failed map[string][]float64) {
	number := func(text string) float64 {
		n, err := strconv.ParseFloat(text, 64)
		require.NoError(t, err)
		return n
	}
	for _, word := range wanted {
		m := wantedErrors.FindStringSubmatch(word)
		require.NotNil(t, m, word)
		rule, least, most, measure := m[1], m[2], m[3], m[4]
		found := failed[rule]
		require.NotEmpty(t, found, "want %s, found %v", word, failed)
		if most == "" {
			most = least
		}
		if n := float64(len(found)); least != "" {
			assert.True(t, number(least) <= n && n <= number(most), "want %s, found %v", word, n)
		}
		if measure != "" {
			assert.Len(t, found, 1, word)
			assert.InDelta(t, number(measure), found[0], 0.03*number(measure), word)
		}
		delete(failed, rule)
	}
	assert.Empty(t, failed, "errors of other rules")
}
