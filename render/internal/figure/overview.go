package figure

import (
	"fmt"
	"math"
	"slices"

	"github.com/keepout-eda/keepout/layout"
	"github.com/keepout-eda/keepout/render/internal/paint"
	"github.com/keepout-eda/keepout/render/internal/review"
)

// Overview is the picture of a design with a marker on each violation.
type Overview struct {
	Subject
	// Numbered, if not nil, holds the only violations that get their number.
	Numbered []int
	// Vectors is the most shapes that are not flattened to pixels.
	Vectors int
}

// footer is the room for an overview's coordinates, legend and caption.
const footer = axisHeight + 3*legendRow + 14

// Height returns the height at which o fills a width.
func (o Overview) Height(width float64) float64 {
	if o.Scene == nil {
		return 30
	}
	shape := o.Window().H() / o.Window().W()
	if _, ok := o.hotSpot(); ok {
		shape = 0.7
		if o.wide() {
			shape = 1
		}
	}
	return (width-25)*shape + footer
}

func (o Overview) wide() bool { return o.Window().W() > 1.8*o.Window().H() }

// Draw draws o at the top of room, and returns the y under it. Where the
// violations crowd in one spot, that is drawn enlarged beside the whole.
func (o Overview) Draw(pen paint.Pen, room paint.Box) float64 {
	if o.Scene == nil {
		return pen.Lines(paint.Pt(room.X0, room.Y0), pen.Wrap(o.Absence(), quietText, room.W(), 3), quietText)
	}
	inner := room
	inner.Y1 = max(room.Y1-footer, room.Y0+room.H()/2)
	if !o.Scene.Schematic {
		inner.X0 += axisWidth(pen, o.Window(), o.Scene.Ticks())
	}
	whole := panel{Overview: o, view: fitted(o.Window(), inner)}
	main := &whole
	if spot, ok := o.hotSpot(); ok {
		main = &panel{Overview: o}
		whole.view, main.view = o.split(spot, inner)
		whole.enlarged = &main.view
		main.draw(pen)
	}
	whole.draw(pen)
	numbers, entries := whole.numbers, whole.entries
	if main != &whole {
		numbers += main.numbers
		entries = slices.Concat(main.entries, slices.DeleteFunc(entries[1:], func(e entry) bool {
			return slices.ContainsFunc(main.entries, func(other entry) bool { return other.label == e.label })
		}))
	}
	y := drawLegend(pen, paint.Rect(room.X0, max(whole.frame.Y1, main.frame.Y1)+axisHeight+2, room.W(), 3*legendRow), entries)
	return pen.Lines(paint.Pt(room.X0, y+1), pen.Wrap(o.caption(len(o.markers(whole.view)), numbers), quietText, room.W(), 1), quietText)
}

// panel is one frame of an overview.
type panel struct {
	Overview
	view
	// enlarged, if not nil, is the view of another panel, which numbers the markers in it.
	enlarged *view
	// numbers counts the markers that were numbered, and entries is the legend.
	numbers int
	entries []entry
}

func (p *panel) draw(pen paint.Pen) {
	markers := p.markers(p.view)
	shapes := p.plot(p.view, len(markers) > 0)
	shapes.draw(pen, p.Vectors)
	changed := p.drawChanges(pen, p.view)
	l := &labeller{pen: pen, frame: p.frame}
	if p.enlarged != nil {
		markers = p.pointOut(l, markers)
	}
	p.entries = slices.Concat(p.drawGaps(pen, p.view, markers), drawMarkers(pen, p.frame, markers), changed, shapes.legend())
	tags := numberMarkers(l, markers, p.numbered, p.note)
	changeTags := p.tagChanges(l, p.view)
	shapes.label(l)
	drawTags(pen, slices.Concat(changeTags, tags))
	if p.numbers = len(tags); !p.Scene.Schematic {
		p.axes(pen, p.Scene.Ticks())
		p.entries = slices.Insert(p.entries, 0, p.scaleBar(p.Scene.Ticks(), p.Report.Unit))
	}
}

// Thumbnail draws o in room with no text, and returns the y under it.
func (o Overview) Thumbnail(pen paint.Pen, room paint.Box) float64 {
	v := fitted(o.Window(), room)
	markers := o.markers(v)
	o.plot(v, len(markers) > 0).draw(pen, o.Vectors)
	drawMarkers(pen, v.frame, markers)
	return v.frame.Y1
}

func (o Overview) markers(v view) (markers []marker) {
	for i, violation := range o.Report.Violations {
		if place, ok := o.Shows(i); ok && place.Touches(v.window) {
			markers = append(markers, marker{index: i, standing: review.StandingOf(violation), box: v.box(place).Intersect(v.frame)})
		}
	}
	return markers
}

func (o Overview) plot(v view, marked bool) *plot {
	s := o.styler()
	if s.faint = len(o.Nets) > 0 || len(o.Changes) > 0; marked && !s.byNet {
		s.strength = 0.52
	}
	s.size = min(math.Sqrt(max(v.frame.W(), v.frame.H())/500), 1)
	for _, name := range o.Nets {
		s.focus = append(s.focus, o.Scene.Net(name))
	}
	p := newPlot(o.Scene, s, v)
	p.gather(math.MaxInt)
	p.addPins()
	return p
}

func (s Subject) styler() *styler {
	st := newStyler(s.Scene.Design)
	for id, layer := range s.Scene.Design.Layers.All() {
		st.shown[id] = len(s.Layers) == 0 || slices.Contains(s.Layers, layer.Name)
	}
	return st
}

// addPins puts a dot on each metal pin of the nets in focus.
func (p *plot) addPins() {
	for _, net := range p.styler.focus {
		if p.scene.Design.Instances.Len() > 0 && net != layout.NoNet {
			for _, pin := range p.scene.Pins(net) {
				p.add(pin)
			}
		}
	}
}

// drawGaps draws the missing connections of open nets, if there are few.
func (o Overview) drawGaps(pen paint.Pen, v view, markers []marker) []entry {
	var gaps []paint.Line
	for i, m := range markers {
		if len(markers) > few {
			break
		}
		// The gaps say more than a box around them, so the marker shrinks to the first.
		if own := o.Gaps(o.Report.Violations[m.index]); len(own) > 0 {
			gaps = append(gaps, own...)
			if at := v.point(own[0].A.Toward(own[0].B, 0.5)); v.frame.Contains(at) {
				markers[i].box = paint.Span(at, at)
			}
		}
	}
	return drawGaps(pen, v, gaps)
}

// numbered reports whether violation i is to get its number.
func (o Overview) numbered(i int) bool {
	if o.Numbered != nil {
		return slices.Contains(o.Numbered, i)
	}
	return !review.Repeats(o.Report.Violations[i])
}

// note is what the marker of violation i says beside its number.
func (o Overview) note(i int) string {
	switch v := o.Report.Violations[i]; {
	case v.Rule == "soft-length":
		return review.Amount(o.Report, v)
	case len(o.Report.Violations) <= 12:
		return v.Rule
	}
	return ""
}

func (o Overview) caption(markers, numbers int) string {
	var parts []string
	if o.Scene.Schematic {
		parts = append(parts, "The graph has no coordinates: these positions are made up.")
	}
	if all := len(o.Report.Violations); markers < all {
		parts = append(parts, fmt.Sprintf("%d of %d violations have a place in this picture.", markers, all))
	}
	if numbers < markers {
		parts = append(parts, fmt.Sprintf("%d of %d markers are numbered.", numbers, markers))
	}
	if len(o.Nets) > 0 {
		parts = append(parts, "Nets in full colour: "+review.List(o.Nets, 5)+".")
	}
	if len(o.Layers) > 0 {
		parts = append(parts, "Layers shown: "+review.List(o.Layers, 5)+".")
	}
	return review.Join(" ", parts...)
}
