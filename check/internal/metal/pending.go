package metal

import (
	"slices"

	"github.com/keepout-eda/keepout/layout"
)

// withoutPending drops the rules on cuts and shapes that the model holds and no rule applies, and names them.
func withoutPending(l *layout.Layer) (names []string) {
	note := func(stated bool, name string) {
		if stated && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	l.CutSpacings = slices.DeleteFunc(slices.Clone(l.CutSpacings), func(s layout.CutSpacing) bool {
		note(s.SameMetal, "LEF58_SPACING SAMEMETAL")
		note(s.ParallelOverlap, "SPACING PARALLELOVERLAP")
		note(s.Area != 0, "SPACING AREA")
		note(s.ExceptSamePower, "SPACING EXCEPTSAMEPGNET")
		return s.SameMetal || s.ParallelOverlap || s.Area != 0 || s.ExceptSamePower
	})
	note(l.CutTables != nil, "LEF58_SPACINGTABLE")
	note(l.Orthogonal != nil, "SPACINGTABLE ORTHOGONAL")
	note(l.Enclosures != nil, "ENCLOSURE")
	note(l.LineEndEnclosures != nil, "LEF58_EOLENCLOSURE")
	note(l.ArraySpacings != nil, "ARRAYSPACING")
	note(l.MinCuts != nil, "MINIMUMCUT")
	note(l.MinSteps != nil, "MINSTEP")
	note(l.EnclosedAreas != nil, "MINENCLOSEDAREA")
	note(l.MaxWidth.Width != 0, "MAXWIDTH")
	note(l.Protrusions != nil, "PROTRUSIONWIDTH")
	note(l.RectOnly != nil, "LEF58_RECTONLY")
	note(l.OnTrack != nil, "LEF58_RIGHTWAYONGRIDONLY")
	return names
}
