package metal

import (
	"slices"

	"github.com/keepout-eda/keepout/layout"
)

// withoutPendingSpacings drops the spacings that the model holds and no rule applies, and names them.
func withoutPendingSpacings(l *layout.Layer) (names []string) {
	note := func(stated bool, name string) {
		if stated {
			names = append(names, name)
		}
	}
	spacings, ends := len(l.Spacings), len(l.LineEnds)
	l.Spacings = slices.DeleteFunc(slices.Clone(l.Spacings), func(s layout.Spacing) bool { return s.OtherRanged || s.UseLengthThreshold })
	l.LineEnds = slices.DeleteFunc(slices.Clone(l.LineEnds), func(e layout.LineEndSpacing) bool {
		return e.OneCut != 0 || e.HasExtension || e.OtherEndWidth != 0
	})
	note(len(l.Spacings) < spacings, "SPACING RANGE")
	note(len(l.LineEnds) < ends || slices.ContainsFunc(l.LineEnds, inDoubt), "LEF58_SPACING ENDTOEND")
	note(l.LengthThresholds != nil, "SPACING LENGTHTHRESHOLD")
	note(l.TwoWidths != nil, "SPACINGTABLE TWOWIDTHS")
	note(l.Influence != nil, "SPACINGTABLE INFLUENCE")
	note(l.StubSpacings != nil, "SPACING INFLUENCE")
	note(l.Notches != nil, "SPACING NOTCHLENGTH")
	note(l.NotchEnds != nil, "SPACING ENDOFNOTCHWIDTH")
	note(l.CornerSpacings != nil, "LEF58_CORNERSPACING")
	note(l.LineEndKeepouts != nil, "LEF58_EOLKEEPOUT")
	return names
}
