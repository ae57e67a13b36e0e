package figure

import (
	"slices"
	"strconv"

	"github.com/keepout-eda/keepout/layout"
	"github.com/keepout-eda/keepout/render/internal/paint"
)

// Bare is an overview for a paper: the drawing and its key. It has no axes and
// no caption, and a marker has the name of its rule in place of a number.
type Bare struct{ Overview }

// WithOwnNames returns d without the names that a reader gave to unnamed pins and obstacles.
func WithOwnNames(d *layout.Design) *layout.Design {
	d = d.Clone()
	for id, p := range d.Pins.All() {
		if p.Name == "p"+strconv.Itoa(int(id)) {
			p.Name = ""
			d.Pins.Set(id, p)
		}
	}
	for id, o := range d.Obstacles.All() {
		if o.Name == "o"+strconv.Itoa(int(id)) {
			o.Name = ""
			d.Obstacles.Set(id, o)
		}
	}
	return d
}

// HeightIn returns how much of room b fills.
func (b Bare) HeightIn(fonts *paint.Fonts, room paint.Box) float64 {
	v, key := b.fit(paint.Pen{Fonts: fonts}, room)
	return v.frame.H() + key
}

// fit returns the view that leaves room for the key, and the key's height.
func (b Bare) fit(pen paint.Pen, room paint.Box) (v view, key float64) {
	pen.Surface, v = paint.Nowhere{}, fitted(b.Window(), room)
	key = b.drawKey(pen, room, 0, b.drawFrame(pen, v))
	room.Y1 = max(room.Y1-key, room.Y0+room.H()/2)
	return fitted(b.Window(), room), key
}

// Draw draws b at the top of room.
func (b Bare) Draw(pen paint.Pen, room paint.Box) {
	v, _ := b.fit(pen, room)
	b.drawKey(pen, room, v.frame.Y1, b.drawFrame(pen, v))
}

func (b Bare) drawKey(pen paint.Pen, room paint.Box, top float64, entries []entry) (bottom float64) {
	return drawLegend(pen, paint.Rect(room.X0, top+3, room.W(), 3*legendRow), entries)
}

// drawFrame draws the shapes and markers, and returns the entries of their key.
func (b Bare) drawFrame(pen paint.Pen, v view) []entry {
	markers := b.markers(v)
	shapes := b.plot(v, len(markers) > 0)
	shapes.draw(pen, b.Vectors)
	changed := b.drawChanges(pen, v)
	scale := remark("positions are made up")
	if !b.Scene.Schematic {
		scale = v.scaleBar(b.Scene.Ticks(), b.Report.Unit)
	}
	entries := slices.Concat([]entry{scale}, b.drawGaps(pen, v, markers), drawMarkers(pen, v.frame, markers), changed, shapes.legend())
	l := &labeller{pen: pen, frame: v.frame}
	tags := tagMarkers(l, markers, func(i int) bool { return b.note(i) != "" }, b.note)
	shapes.label(l)
	drawTags(pen, tags)
	return entries
}
