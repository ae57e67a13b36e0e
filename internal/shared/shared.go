// Package shared finds the public benchmark data for tests and benchmarks.
package shared

import (
	"os"
	"path/filepath"
	"testing"
)

// Data returns the path of a file or folder in the data folder, which is
// $KEEPOUT_DATA or else ../shared/data beside the checkout. It skips the test
// if that folder is absent.
func Data(tb testing.TB, parts ...string) string {
	tb.Helper()
	dir := os.Getenv("KEEPOUT_DATA")
	if dir == "" {
		dir = filepath.Join(Root(), "..", "shared", "data")
	}
	if _, err := os.Stat(dir); err != nil {
		tb.Skipf("no benchmark data in %s: set KEEPOUT_DATA to run this test", dir)
	}
	return filepath.Join(append([]string{dir}, parts...)...)
}

// Root returns the folder of the checkout.
func Root() string { return root }

// root is found before any test leaves its package's folder. The path of this
// source file would not do, since -trimpath removes it.
var root = func() string {
	dir, _ := os.Getwd()
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			break
		}
	}
	return dir
}()
