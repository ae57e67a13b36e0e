package job

import (
	"go/scanner"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/internal/shared"
)

// Reports, which render writes, are for the command's users and may name flags.
func TestTheLibraryNamesNoFlag(t *testing.T) {
	flag, texts := regexp.MustCompile(`[" (]--[a-z]{2}`), 0
	require.NoError(t, fs.WalkDir(os.DirFS(shared.Root()), ".", func(path string, entry fs.DirEntry, err error) error {
		if path == "cmd" || path == "render" || path == ".ci" || path == "internal/shared" || path == "internal/browser" {
			return fs.SkipDir
		}
		if err != nil || entry.IsDir() || filepath.Ext(path) != ".go" || strings.HasSuffix(path, "_test.go") {
			return err
		}
		source, err := os.ReadFile(filepath.Join(shared.Root(), path))
		var s scanner.Scanner
		s.Init(token.NewFileSet().AddFile(path, -1, len(source)), source, nil, 0)
		for _, kind, text := s.Scan(); kind != token.EOF; _, kind, text = s.Scan() {
			if kind == token.STRING {
				texts++
				assert.False(t, flag.MatchString(text), "%s: %s: name the option, and add it to flagNames", path, text)
			}
		}
		return err
	}))
	require.Greater(t, texts, 1000)
}
