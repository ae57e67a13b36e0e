// Package convert reduces a design to what a format can carry, and says what is
// lost on the way. Nothing in it changes the design that it is given.
//
// Start at convert.go.
package convert

import (
	"fmt"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/kept"
	"github.com/keepout-eda/keepout/layout"
)

// Losses has a phrase for each thing that a conversion leaves behind.
type Losses []string

// Addf lists a loss, unless it is listed.
func (l *Losses) Addf(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(*l, text) {
		*l = append(*l, text)
	}
}

// Count lists n things, if there are any, in a format with one %s for them.
func (l *Losses) Count(n int, thing, format string) {
	if n > 0 {
		l.Addf(format, build.Count(n, thing))
	}
}

// maxSections is the number of lost sections that are listed by name.
const maxSections = 50

// KeepVerbatim returns d with only the uninterpreted text that keep accepts.
func (l *Losses) KeepVerbatim(d *layout.Design, keep func(layout.Verbatim) bool) *layout.Design {
	rest := *d
	rest.Verbatim.Clear()
	listed := map[string]bool{}
	for _, v := range d.Verbatim.All() {
		switch {
		case keep(v):
			rest.Verbatim.Add(v)
		case listed[v.Section], v.Section == kept.Libraries: // it names the LEFs, and is no text of the file
		case len(listed) >= maxSections:
			listed[v.Section] = true
		case v.Section == "":
			l.Addf("uninterpreted text between sections")
		default:
			listed[v.Section] = true
			l.Addf("uninterpreted text: %s", v.Section)
		}
	}
	l.Count(len(listed)-maxSections, "more section", "the uninterpreted text of %s")
	return &rest
}

// Skeletons lists the skeletons of d, which only a table carries.
func (l *Losses) Skeletons(d *layout.Design) { l.Count(len(d.Skeletons), "skeleton", "%s") }

// WithoutName returns d with no name, for a format that has none but its file's.
func (l *Losses) WithoutName(d *layout.Design) *layout.Design {
	if d.Sources.Len() == 0 && d.Name != "" || !build.NamedByFile(d) && !strings.EqualFold(d.Name, build.Stem(d.Sources.At(1).File)) {
		l.Addf("the name %q", d.Name)
	}
	bare := *d
	bare.Name = ""
	return &bare
}
