package metal

import (
	"fmt"
	"math"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// offTrackRule flags a regular wire along its layer whose centre line is on no track.
var offTrackRule = rule{
	name:    finding.OffTrack,
	doc:     "a wire off the routing tracks, on a layer that forbids it",
	applies: func(r *layerRules) bool { return r.tracks != nil },
	run:     func(l *tileLayer) { l.eachWire(l.judgeTrack) },
	atMost:  true,
	message: func(w wording) string {
		return fmt.Sprintf("a wire of %s is %s from the nearest track", w.subject, w.has)
	},
}

// requiredTracks returns the tracks that a layer's wires must be on, if it asks that.
func requiredTracks(d *layout.Design, id layout.LayerID) []layout.Tracks {
	l := d.Layers.At(id)
	if l.OnTrack == nil {
		return nil
	}
	if all := slices.DeleteFunc(d.TracksOn(id, l.Direction), func(t layout.Tracks) bool { return t.Count <= 0 }); len(all) > 0 {
		return all
	}
	return nil
}

func (l *tileLayer) judgeTrack(a *chip.Shape, w layout.Wire) {
	r := l.rules
	if w.Special || w.A == w.B || r.across(w.Segment) || r.OnTrack.ExceptWidth > 0 && w.Width > r.OnTrack.ExceptWidth {
		return
	}
	at, off := w.A.Y, int64(math.MaxInt64)
	if r.Direction == layout.Vertical {
		at = w.A.X
	}
	for _, t := range r.tracks {
		nearest := t.Start
		if t.Step > 0 {
			nearest += t.Step * min(max((at-t.Start+t.Step/2)/t.Step, 0), t.Count-1)
		}
		if off = min(off, geom.Abs(at-nearest)); off == 0 {
			return
		}
	}
	l.mark(marker{box: a.Box, measured: float64(off), statement: finding.Stated(l.Design, r.OnTrack.Statement)}, a, a)
}
