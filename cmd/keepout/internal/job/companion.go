package job

import (
	"context"
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/cmd/keepout/internal/job/stem"
	"github.com/keepout-eda/keepout/formats"
)

// companionMark is the first line of a LEF that was written for one DEF. Only
// such a LEF is read without being asked for, or replaced without being named.
const companionMark = "# Written by keepout, which reads it with the DEF of the same name."

func companionPath(def string) string { return stem.Of(def) + ".lef" }

// companionOf returns the LEF that was written for the DEF at path, or "".
func companionOf(path string) string {
	if hasExtension(path, ".def") && startsWith(companionPath(path), companionMark) {
		return companionPath(path)
	}
	return ""
}

// companion returns the LEF to read for the first of the files that has its
// own, or "". Libraries that the job names come first.
func (l *loader) companion(paths ...string) string {
	for _, path := range paths {
		if lef := companionOf(path); lef != "" && len(l.LEFs) == 0 {
			return lef
		}
	}
	return ""
}

// libraryFor returns the job's library, or else the companion of one of the files.
func (l *loader) libraryFor(ctx context.Context, paths ...string) (*formats.Library, error) {
	if lef := l.companion(paths...); lef != "" {
		return formats.ReadLibrary(ctx, lef)
	}
	return l.options.Library, nil
}

// needsCompanion reports whether an item's DEF at path gets a LEF beside it. The
// LEF of an earlier DEF there is renewed, since it would be read with this one.
func (r *run) needsCompanion(it *item, path string) bool {
	return formats.NeedsLEF(it.design) || r.loader.companion(it.input.path) != "" || companionOf(path) != ""
}

// isCompanion reports whether o is the LEF of a DEF among the outputs.
func (p *plan) isCompanion(o output) bool {
	return o.design == formats.LEF && slices.ContainsFunc(p.outputs, func(def output) bool {
		return def.design == formats.DEF && companionPath(def.path) == o.path
	})
}

// claimCompanion reserves the path of a LEF that no flag named.
func (p *plan) claimCompanion(lef string) error {
	if err := p.claim(lef); err != nil {
		return err
	}
	if exists(lef) && !startsWith(lef, companionMark) {
		return fmt.Errorf("the DEF needs a LEF beside it, and %s is another library: choose another name, or remove that file", lef)
	}
	return nil
}
