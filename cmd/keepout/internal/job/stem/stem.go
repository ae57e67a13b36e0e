// Package stem finds the part of a file's name that names the instance.
package stem

import (
	"path/filepath"
	"strings"
	"unicode"
)

// Of returns a file name or path without ".gz" and without its extension. A
// last part with a digit, as in "ind1.n10o32", is no extension.
func Of(name string) string {
	name = Unzipped(name)
	ext := filepath.Ext(name)
	if ext == filepath.Base(name) || strings.ContainsFunc(ext, unicode.IsDigit) {
		return name
	}
	return strings.TrimSuffix(name, ext)
}

// Unzipped returns a file name without ".gz".
func Unzipped(name string) string {
	if strings.EqualFold(filepath.Ext(name), ".gz") {
		return name[:len(name)-len(".gz")]
	}
	return name
}
