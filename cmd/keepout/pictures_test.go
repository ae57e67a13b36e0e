package main

import (
	"bytes"
	"encoding/json"
	"flag"
	"image"
	"image/png"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/internal/shared"
)

var redraw = flag.Bool("redraw", false, "write the manual's pictures anew")

var pictureLine = regexp.MustCompile(`(?m)^([\w-]+): (.*)$`)

// TestPictures draws the manual's pictures, and fails if one in docs/pictures
// differs. Every rule must have one, of a design that breaks that rule.
//
//	go test ./cmd/keepout -run TestPictures -redraw
func TestPictures(t *testing.T) {
	root := shared.Root()
	archive, err := txtar.ParseFile(filepath.Join(root, "testdata", "pictures.txtar"))
	require.NoError(t, err)
	t.Chdir(unpackCases(t, archive))
	require.NoError(t, os.CopyFS("sample", os.DirFS(filepath.Join(root, "testdata", "sample"))))

	commands, isRule := map[string]string{}, map[string]bool{}
	for _, r := range check.Rules() {
		commands[r.Name], isRule[r.Name] = "check "+r.Name+".csv --bare --size 360x220", true
	}
	for _, line := range pictureLine.FindAllStringSubmatch(string(archive.Comment), -1) {
		commands[line[1]] = line[2]
	}
	for _, name := range slices.Sorted(maps.Keys(commands)) {
		t.Run(name, func(t *testing.T) {
			var stdout, stderr bytes.Buffer
			args := append(strings.Fields(commands[name]), "--json", "-o", name+".png")
			require.NotEqual(t, exitFailed, (&app{stdout: &stdout, stderr: &stderr}).run(t.Context(), args), stderr.String())
			if isRule[name] {
				assert.Contains(t, brokenRules(t, stdout.Bytes()), name)
			}
			stored := filepath.Join(root, "docs", "pictures", name+".png")
			if *redraw {
				drawn, err := os.ReadFile(name + ".png")
				require.NoError(t, err)
				require.NoError(t, os.WriteFile(stored, drawn, 0o600))
			}
			assert.True(t, alike(readPNG(t, stored), readPNG(t, name+".png")), "%s is stale: run this test with -redraw", stored)
		})
	}

	var pages strings.Builder
	for _, page := range manual(t) {
		text, err := os.ReadFile(page)
		require.NoError(t, err)
		pages.Write(text)
	}
	stored, err := os.ReadDir(filepath.Join(root, "docs", "pictures"))
	require.NoError(t, err)
	for _, file := range stored {
		assert.NotEmpty(t, commands[strings.TrimSuffix(file.Name(), ".png")], "no command draws %s", file.Name())
		assert.True(t, strings.Contains(pages.String(), "pictures/"+file.Name()), "no page shows %s", file.Name())
	}
}

func brokenRules(t *testing.T, saved []byte) (rules []string) {
	var result check.Result
	require.NoError(t, json.Unmarshal(saved, &result))
	for _, v := range result.Designs[0].Violations {
		rules = append(rules, v.Rule)
	}
	return rules
}

func readPNG(t *testing.T, path string) image.Image {
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	picture, err := png.Decode(bytes.NewReader(data))
	require.NoError(t, err)
	return picture
}

// alike allows for the few pixels that another processor rounds otherwise.
func alike(a, b image.Image) bool {
	if a.Bounds() != b.Bounds() {
		return false
	}
	far := func(p, q uint32) bool { return max(p, q)-min(p, q) > 1<<13 }
	unlike := 0
	for y := range a.Bounds().Dy() {
		for x := range a.Bounds().Dx() {
			r, g, bl, _ := a.At(x, y).RGBA()
			r2, g2, bl2, _ := b.At(x, y).RGBA()
			if far(r, r2) || far(g, g2) || far(bl, bl2) {
				unlike++
			}
		}
	}
	return unlike < 20
}
