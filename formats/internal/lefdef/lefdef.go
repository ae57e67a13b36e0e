// Package lefdef reads and writes LEF and DEF, versions 5.4 to 5.8.
package lefdef

import (
	"context"
	"io"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/compare"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/def"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/kept"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/lef"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/write"
	"github.com/keepout-eda/keepout/layout"
)

// Library is a set of LEF files, which may be added in any order. The zero
// Library is empty. Goroutines may share it once every file is added.
type Library = lef.Library

// Read returns the design in a DEF file. The library may be nil. At most jobs
// goroutines parse at once, or one on each core if jobs is 0; the result is the
// same for any number. The design's first source is src, and the LEFs follow.
func Read(ctx context.Context, data []byte, src layout.Source, lib *Library, jobs int) (*layout.Design, error) {
	return def.Read(ctx, def.Input{Text: data, Source: src, Library: lib, Jobs: jobs})
}

// WriteDEF writes a chip or a planar design, and returns what the file lacks
// of it. A design that was read from DEF keeps all that its file held, but for
// comments and the way that its wiring was split into paths.
func WriteDEF(w io.Writer, d *layout.Design) (losses []string, err error) { return write.DEF(w, d) }

// WriteLEF writes the layers and macros that the DEF of a design refers to.
func WriteLEF(w io.Writer, d *layout.Design) error { return write.LEF(w, d) }

// LEFLosses returns what the LEF of a design lacks of those that it was read with.
func LEFLosses(d *layout.Design) []string { return write.LEFLosses(d) }

// NeedsLEF reports whether the DEF of a design must be read with the file that
// [WriteLEF] writes. One that was read from DEF needs only its own LEFs.
func NeedsLEF(d *layout.Design) bool { return write.NeedsLEF(d) }

// HasLibrary reports whether a design takes layers, vias or macros from a LEF.
func HasLibrary(d *layout.Design) bool {
	store := kept.NewStore(d)
	for id := range d.Sources.All() {
		if store.FromLibrary(layout.Pos{Source: id}) {
			return true
		}
	}
	return false
}

// Differ returns an error that names a difference between d and the design that
// was read back from its DEF, other than the losses that [WriteDEF] listed.
func Differ(d, back *layout.Design) error {
	want, _, err := write.Adapt(d)
	if err != nil {
		return err
	}
	return compare.Designs(withStatementsOnly(want), withStatementsOnly(back), compare.Everything)
}

// withStatementsOnly drops the kept options of objects, whose number depends on
// the objects' order, and leaves whole statements, which go by their keywords.
func withStatementsOnly(d *layout.Design) *layout.Design {
	bare := *d
	bare.Verbatim.Clear()
	for _, v := range d.Verbatim.All() {
		if v.Section == strings.ToUpper(v.Section) {
			bare.Verbatim.Add(v)
		}
	}
	return &bare
}
