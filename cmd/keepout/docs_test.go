package main

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/internal/shared"
)

var (
	shownCommand = regexp.MustCompile(`(?m)^[ $]*(?:keepout|go run \./cmd/keepout) (.*?)(?:\s+# exits (\d).*)?$`)
	shownLink    = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]+))?\)`)
	shownOutput  = regexp.MustCompile("(?s)^\\s*```text\n(.*?)```")
	heading      = regexp.MustCompile(`(?m)^#+ (.*)$`)
	punctuation  = regexp.MustCompile(`[^\w -]`)
)

func manual(t *testing.T) []string {
	t.Helper()
	pages := []string{filepath.Join(shared.Root(), "README.md")}
	for _, pattern := range []string{"*.md", "*/*.md"} {
		found, err := filepath.Glob(filepath.Join(shared.Root(), "docs", pattern))
		require.NoError(t, err)
		pages = append(pages, found...)
	}
	return pages
}

// TestManualCommands runs every command that the manual shows, page by page.
// One that does not exit with 0 says so in a comment, or after its "```sh".
// A "```text" block right after it is a part of its output, where "..." is any lines.
func TestManualCommands(t *testing.T) {
	ran := 0
	for _, page := range manual(t) {
		text, err := os.ReadFile(page)
		require.NoError(t, err)
		t.Chdir(t.TempDir())
		require.NoError(t, os.CopyFS("testdata/sample", os.DirFS(filepath.Join(shared.Root(), "testdata", "sample"))))
		for _, block := range strings.Split(string(text), "```sh")[1:] {
			block, after, _ := strings.Cut(block, "```")
			var output bytes.Buffer
			info, _, _ := strings.Cut(block, "\n")
			for _, match := range shownCommand.FindAllStringSubmatch(block, -1) {
				var stderr bytes.Buffer
				status := (&app{stdout: &output, stderr: &stderr}).run(t.Context(), strings.Fields(match[1]))
				want, _ := strconv.Atoi(match[2] + strings.TrimPrefix(info, " exits "))
				require.Equal(t, want, status, "%s: %s\n%s", page, match[0], &stderr)
				output.Write(stderr.Bytes())
				ran++
			}
			if shown := shownOutput.FindStringSubmatch(after); shown != nil {
				for part := range strings.SplitSeq(shown[1], "...\n") {
					require.Contains(t, output.String(), part, page)
				}
			}
		}
	}
	require.Greater(t, ran, 15)
}

func TestManualLinks(t *testing.T) {
	for _, page := range manual(t) {
		text, err := os.ReadFile(page)
		require.NoError(t, err)
		for _, match := range shownLink.FindAllStringSubmatch(string(text), -1) {
			target := page
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(page), match[1])
			}
			if assert.FileExists(t, target, "linked from %s", page) && match[2] != "" {
				assert.Contains(t, anchors(t, target), match[2], "%s, linked from %s", target, page)
			}
		}
	}
}

func anchors(t *testing.T, page string) (names []string) {
	text, err := os.ReadFile(page)
	require.NoError(t, err)
	for _, match := range heading.FindAllStringSubmatch(string(text), -1) {
		names = append(names, strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-"))
	}
	return names
}
