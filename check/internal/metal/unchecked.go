package metal

import (
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Unchecked names the statements of a layer that [Check] does not apply. One
// with no reason was not understood.
func Unchecked(l layout.Layer) (names []string) {
	for _, name := range l.Unchecked {
		if strings.HasSuffix(name, "CURRENTDENSITY") {
			name += " (needs currents, which geometry cannot give)"
		}
		names = append(names, name)
	}
	return names
}

// Undecided names, as "layer: statement (reason)", the rules that [Check] cannot
// apply to all of this design.
func Undecided(d *layout.Design) (names []string) {
	for id, l := range d.Layers.All() {
		if l.OnTrack != nil && requiredTracks(d, id) == nil {
			names = append(names, l.Name+": LEF58_RIGHTWAYONGRIDONLY (the design has no tracks along the layer)")
		}
		stated := []bool{l.MinSteps != nil, l.EnclosedAreas != nil, l.Protrusions != nil}
		if !slices.Contains(stated, true) || !hasSlantedMetal(d, id) {
			continue
		}
		for i, keyword := range []string{"MINSTEP", "MINENCLOSEDAREA", "PROTRUSIONWIDTH"} {
			if stated[i] {
				names = append(names, l.Name+": "+keyword+" (at slanted shapes)")
			}
		}
	}
	return names
}

// hasSlantedMetal reports whether some wiring or pin on a layer is not rectilinear.
func hasSlantedMetal(d *layout.Design, id layout.LayerID) (found bool) {
	note := func(shapes ...layout.Shape) {
		for _, s := range shapes {
			found = found || (s.Layer == id || s.Layer == layout.NoLayer) && s.Polygon != nil && !geom.Rectilinear(s.Polygon)
		}
	}
	for _, w := range d.Wires.All() {
		if w.Style != 0 || w.Width > 0 && !geom.Axial(w.Segment) {
			note(geom.WireMetal(d, w))
		}
	}
	for _, p := range d.Patches.All() {
		note(p.Shape)
	}
	for _, def := range d.ViaDefs.All() {
		note(def.Shapes...)
	}
	for _, pin := range d.Pins.All() {
		for _, port := range pin.Ports {
			note(port...)
		}
	}
	for _, m := range d.Macros.All() {
		for _, pin := range m.Pins {
			note(pin.Shapes...)
		}
	}
	return found
}

// relaxing lists, for a rule, the statements that can replace another or be an alternative to it.
var relaxing = map[finding.Rule][]string{
	finding.Spacing:    {"SPACING", "SPACINGTABLE"},
	finding.CutSpacing: {"SPACING", "SPACINGTABLE", "ARRAYSPACING", "CUTCLASS"},
	finding.Width:      {"WIDTH", "MINWIDTH", "WIDTHTABLE"},
	finding.MinArea:    {"AREA", "MINSIZE"},
	finding.Enclosure:  {"ENCLOSURE", "ENCLOSURETABLE", "CUTCLASS"},
	finding.MinCut:     {"CUTCLASS"},
}

// onlyAdding are the words of the spacings that hold beside the others.
var onlyAdding = []string{"ENDOFLINE", "NOTCHLENGTH", "ADJACENTCUTS", "PARALLELOVERLAP", "INFLUENCE"}

// mayExcuse returns the first statement of a layer that was not understood and
// might relax a rule.
func (r *layerRules) mayExcuse(rule finding.Rule) (layout.Statement, bool) {
	for _, s := range r.Unread {
		words := strings.Fields(strings.ToUpper(s.Text))
		has := func(word string) bool { return slices.Contains(words, word) }
		if slices.Contains(relaxing[rule], finding.Keyword(s)) &&
			(has("SAMENET") || has("SAMEMETAL") || !slices.ContainsFunc(onlyAdding, has)) {
			return s, true
		}
	}
	return layout.Statement{}, false
}
