package figure

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/layout"
	"github.com/keepout-eda/keepout/render/internal/paint"
	"github.com/keepout-eda/keepout/render/internal/review"
	"github.com/keepout-eda/keepout/render/internal/scene"
	"github.com/keepout-eda/keepout/render/internal/theme"
)

// CloseUp draws violation i, which s must show, in room. The nets at fault are
// in full colour, and all else is pale. With more than a number of shapes in
// sight, it draws only those nets and what is large.
func (s Subject) CloseUp(pen paint.Pen, room paint.Box, i, shapes int) {
	violation := s.Report.Violations[i]
	place, _ := s.Shows(i)
	s.closeUp(pen, room, s.Surroundings(violation, place), violation, shapes)
}

// closeView returns the view of a window that leaves room for axes and a legend.
func (s Subject) closeView(pen paint.Pen, room, window paint.Box) view {
	room.X0 += axisWidth(pen, window, s.Scene.Ticks())
	room.Y1 -= axisHeight + 3*legendRow
	return filling(window, room)
}

func (s Subject) closeUp(pen paint.Pen, room, window paint.Box, violation check.Violation, shapes int) {
	place, _ := s.Scene.Place(violation)
	v := s.closeView(pen, room, window)
	frame := v.frame
	p, whole := s.closePlot(violation, v, shapes)
	p.draw(pen, shapes)
	standing := review.StandingOf(violation)
	pinTags, cellEntries := s.drawCells(pen, v, violation)
	entries := append(drawGaps(pen, v, s.Gaps(violation)), s.drawAntenna(pen, v, violation)...)
	spot := markPlace(pen, v, place, theme.Standing(standing), len(entries) == 0, !aboutOutline(violation.Rule))
	tracks := look{kind: scene.CentreLine, label: "track", color: theme.Ink, width: 0.5, dashed: true}
	entries = slices.Concat(entries, drawLines(pen, v, s.Tracks(violation, v.window), tracks), cellEntries)

	l := &labeller{pen: pen, frame: frame}
	if max(spot.W(), spot.H()) < frame.H()/2 || min(spot.W(), spot.H()) < 30 {
		l.reserve(spot.Grow(8))
	}
	var tags []tag
	what := tag{target: spot, text: review.Join(": ", violation.Rule, review.Amount(s.Report, violation)), color: theme.Standing(standing), size: 8.5}
	if len(violation.Metal) > 0 {
		what.target = s.onAntenna(v, violation)
	}
	for _, t := range slices.Concat([]tag{what}, s.gateTags(v, violation), p.netTags(spot), pinTags) {
		if t, ok := l.place(t, 12, 110); ok {
			tags = append(tags, t)
		}
	}
	p.nameOnly(s.CellsOf(violation), nil)
	p.label(l)
	drawTags(pen, tags)

	if !v.window.Holds(place) {
		entries = append(entries, remark("(one end of the place is shown)"))
	}
	s.annotate(pen, room, p, whole, entries)
}

// annotate writes the axes and the legend of a close-up, which begins with some entries.
func (s Subject) annotate(pen paint.Pen, room paint.Box, p *plot, whole bool, entries []entry) {
	v, frame := p.view, p.frame
	if !whole {
		entries = append(entries, remark("(other nets are left out at this scale)"))
	}
	entries = append(entries, p.legend()...)
	if !s.Scene.Schematic {
		v.axes(pen, s.Scene.Ticks())
		entries = slices.Insert(entries, 0, v.scaleBar(s.Scene.Ticks(), s.Report.Unit))
	}
	drawLegend(pen, paint.Box{X0: frame.X0, Y0: frame.Y1 + axisHeight, X1: room.X1, Y1: room.Y1}, entries)
}

// Surroundings returns the window in which a violation at a place can be
// understood: some wire widths around it, or a part of a planar design.
func (s Subject) Surroundings(v check.Violation, place paint.Box) paint.Box {
	d := s.Scene.Design
	width := d.Layers.At(d.LayerNamed(v.Layer)).Width
	for _, layer := range d.Layers.All() {
		width = cmp.Or(width, layer.Width)
	}
	least := 14 * float64(width)
	if v.Rule == "enclosure" || v.Rule == "min-step" || aboutOutline(v.Rule) {
		least = 5 * float64(width) // these faults are hardly larger than a wire is wide
	}
	if width == 0 {
		objects := float64(d.Wires.Len() + d.Obstacles.Len() + d.Pins.Len() + s.Report.Counts.Nodes)
		least = max(s.Scene.Bounds.W(), s.Scene.Bounds.H(), 8) / max(2.5, math.Sqrt(objects)/3)
	}
	if thin := min(place.W(), place.H()); width > 0 && thin < least/2 && alongside(v.Rule) {
		// The whole of a long run would leave the fault too thin to see.
		place = place.Intersect(paint.Rect(place.X0, place.Y0, 2*least, 2*least))
	}
	if len(v.Gates) > 0 {
		place = place.Union(s.Scene.Box(v.Gates[0].BBox))
	}
	margin := 0.22 * max(place.W(), place.H())
	if v.Rule == "spacing" || v.Rule == "cut-spacing" {
		margin = max(margin, 2*v.Required*s.Scene.Ticks())
	}
	return place.Grow(margin).AtLeast(least)
}

// alongside reports whether a rule's faults are the same all along their place.
func alongside(rule string) bool {
	return rule == "spacing" || rule == "short" || rule == "width" || rule == "off-track"
}

// aboutOutline reports whether a rule's faults are seen in where the metal ends, which a filled place would hide.
func aboutOutline(rule string) bool {
	return rule == "shape" || rule == "enclosed-area" || rule == "max-width" || rule == "off-track"
}

// closePlot gathers the shapes of a close-up, and reports whether that is all of them.
func (s Subject) closePlot(violation check.Violation, v view, limit int) (p *plot, whole bool) {
	st := s.styler()
	st.faint, st.stroke, st.openFrom = s.Scene.Design.Graph == nil, 1.4, 16
	st.obstructed = strings.HasSuffix(violation.Obstacle, "/OBS")
	for _, name := range violation.Nets {
		if net := s.Scene.Net(name); net != layout.NoNet && !slices.Contains(st.focus, net) {
			st.focus = append(st.focus, net)
		}
	}
	st.closeInOn(s.FaultLayer(violation))
	if violation.Rule == "overlap" {
		// Only the outlines of cells matter.
		clear(st.shown[1:])
	}
	p = newPlot(s.Scene, st, v)
	if len(st.focus) == 0 {
		limit = math.MaxInt
	}
	if whole = p.gather(limit); !whole {
		p = newPlot(s.Scene, st, v)
		s.Scene.EachLandmark(p.add)
		for _, net := range st.focus {
			s.Scene.EachOf(net, p.add)
		}
	}
	if st.fault == layout.NoLayer {
		p.addPins()
	}
	return p, whole
}

// FaultLayer returns the layer that the close-up of v keeps to. An open and an
// antenna have none: they are understood by following the net through its layers.
func (s Subject) FaultLayer(v check.Violation) layout.LayerID {
	if v.Rule == "open" || v.Rule == "antenna" {
		return layout.NoLayer
	}
	return s.Scene.Design.LayerNamed(v.Layer)
}

// closeInOn makes a layer that of the fault, and hides all beyond the next layer of its kind on each side.
func (s *styler) closeInOn(layer layout.LayerID) {
	if s.fault = layer; layer == layout.NoLayer {
		return
	}
	for _, step := range []layout.LayerID{-1, 1} {
		beyond := false
		for id := layer + step; id > 0 && int(id) < len(s.shown); id += step {
			s.shown[id] = s.shown[id] && !beyond
			beyond = beyond || s.design.Layers.At(id).Kind == s.design.Layers.At(layer).Kind
		}
	}
}

// markPlace marks a violation's place, and returns the box of the mark.
func markPlace(pen paint.Pen, v view, place paint.Box, c paint.Color, boxed, filled bool) paint.Box {
	box := v.box(place).Intersect(v.frame).AtLeast(2)
	small := max(box.W(), box.H()) < 45
	if boxed {
		opacity := 0.7
		if !filled || min(box.W(), box.H()) > 45 {
			opacity = 0.08
		}
		pen.Fill(box.Area(), paint.Fade(c, opacity))
		pen.Frame(box, 1.2, c)
	}
	if !small {
		return box
	}
	radius := math.Hypot(box.W(), box.H())/2 + 9
	haloed(pen, paint.Disc(box.Center(), radius).Sides(), 1.6, c)
	return paint.Around(box.Center(), 1.5*radius, 1.5*radius)
}

// netTags returns a tag for each net in focus, on its metal a little way from spot.
func (p *plot) netTags(spot paint.Box) (tags []tag) {
	for rank, net := range p.styler.focus[:min(len(p.styler.focus), 4)] {
		var best paint.Point
		miss := math.Inf(1)
		for c, b := range p.byClass {
			if c.net != net || c.layer < 0 {
				continue
			}
			for _, at := range b.samples() {
				off := math.Abs(at.Distance(spot.Nearest(at)) - 35)
				if p.frame.Grow(-3).Contains(at) && cmp.Or(cmp.Compare(off, miss), cmp.Compare(at.X, best.X), cmp.Compare(at.Y, best.Y)) < 0 {
					best, miss = at, off
				}
			}
		}
		if !math.IsInf(miss, 1) {
			color := paint.Mix(theme.Series(rank), theme.Ink, 0.3)
			tags = append(tags, tag{target: paint.Around(best, 0, 0), text: p.styler.netName(net), color: color, size: 7.5})
		}
	}
	return tags
}

// samples returns points along the middle of each wire of b.
func (b *batch) samples() (points []paint.Point) {
	lines := slices.Clip(b.lines)
	for _, box := range b.area.Boxes {
		lines = append(lines, midline(box))
	}
	for _, l := range lines {
		for share := 0.1; share < 1; share += 0.2 {
			points = append(points, l.A.Toward(l.B, share))
		}
	}
	return points
}

// Gaps returns the missing connections of an open net, where they can be told.
func (s Subject) Gaps(v check.Violation) []paint.Line {
	if v.Rule != "open" || len(v.Nets) != 1 || s.Scene.Net(v.Nets[0]) == layout.NoNet {
		return nil
	}
	// Where only a via is missing, there is no line to draw.
	return slices.DeleteFunc(s.Scene.Gaps(s.Scene.Net(v.Nets[0]), int(v.Measured)), func(l paint.Line) bool { return l.A == l.B })
}

func drawGaps(pen paint.Pen, v view, gaps []paint.Line) []entry {
	return drawLines(pen, v, gaps, look{kind: scene.CentreLine, label: "missing connection", color: theme.Fault, width: 1.3, dashed: true})
}

// Tracks returns the routing tracks in a window, if v is a wire that is off them and they are few enough to tell apart.
func (s Subject) Tracks(v check.Violation, window paint.Box) (lines []paint.Line) {
	const most = 100
	d, layer := s.Scene.Design, s.FaultLayer(v)
	if v.Rule != "off-track" || layer == layout.NoLayer {
		return nil
	}
	from, to, direction := window.Y0, window.Y1, d.Layers.At(layer).Direction
	if direction == layout.Vertical {
		from, to = window.X0, window.X1
	}
	for _, t := range d.TracksOn(layer, direction) {
		start, step := float64(t.Start), float64(max(t.Step, 1))
		for i := max(math.Ceil((from-start)/step), 0); i < float64(t.Count) && start+i*step <= to; i++ {
			at := start + i*step
			line := paint.Ln(window.X0, at, window.X1, at)
			if direction == layout.Vertical {
				line = paint.Ln(at, window.Y0, at, window.Y1)
			}
			if lines = append(lines, line); len(lines) > most {
				return nil
			}
		}
	}
	return lines
}

// drawLines draws lines of the design, and returns the legend's entry if any is in sight.
func drawLines(pen paint.Pen, v view, inDesign []paint.Line, l look) []entry {
	var lines []paint.Line
	for _, line := range inDesign {
		lines = append(lines, v.line(line))
	}
	if lines = paint.ClipLines(lines, v.frame); len(lines) == 0 {
		return nil
	}
	(&batch{look: l, lines: lines}).draw(pen, v.frame)
	return []entry{l.entry()}
}

// Locator draws the outline of the design in room, with a cross on violation i.
func (s Subject) Locator(pen paint.Pen, room paint.Box, i int) {
	place, _ := s.Shows(i)
	whole := Subject{Scene: s.Scene}.Window().Union(place)
	room.X1 = min(room.X1, room.X0+room.H()*whole.W()/whole.H())
	v := fitted(whole, room)
	die := v.box(s.Scene.Bounds)
	pen.Fill(die.Area(), theme.Panel)
	pen.Frame(die, 0.5, theme.Grey)
	at, c := v.point(place.Center()), theme.Standing(review.StandingOf(s.Report.Violations[i]))
	pen.Stroke([]paint.Line{paint.Ln(v.frame.X0, at.Y, v.frame.X1, at.Y), paint.Ln(at.X, v.frame.Y0, at.X, v.frame.Y1)}, 0.3, c)
	pen.Fill(paint.Disc(at, 2).Area(), c)
}
