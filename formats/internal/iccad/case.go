package iccad

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/formats/internal/syntax"
	"github.com/keepout-eda/keepout/internal/contest"
	"github.com/keepout-eda/keepout/layout"
)

// header holds the settings of a case.
type header struct {
	viaCost, spacing int64
	boundary         layout.Rect
	counts           map[string]int
	// lines holds the line of each setting, by its keyword.
	lines map[string]int
}

// ReadCase reads a case. Its lines may come in any order.
func ReadCase(ctx context.Context, text []byte, in build.Input) (*layout.Design, error) {
	return build.Design(in, "iccad", func(b *build.Builder) error {
		h, err := readHeader(ctx, b, &line{Lines: in.Lines(text)})
		if err != nil {
			return err
		}
		contest.Pose(b.Design, h.counts["#metallayers"], h.boundary, h.viaCost, h.spacing)
		found := map[string]int{}
		for l := (&line{Lines: in.Lines(text)}); l.next(); found[l.keyword]++ {
			if readObject(b, l); l.err != nil || ctx.Err() != nil {
				return cmp.Or(l.err, ctx.Err())
			}
		}
		for _, kind := range []string{"RoutedShape", "RoutedVia", "Obstacle"} {
			key := "#" + strings.ToLower(kind) + "s"
			declared, listed := h.counts[key], found[strings.ToLower(kind)]
			if listed < declared {
				return b.Errorf(h.lines[key], "the file declares %d %s lines, and lists %d: it may be cut short", declared, kind, listed)
			} else if listed > declared && h.lines[key] != 0 {
				b.Warnf(h.lines[key], "the file declares %d %s lines, and lists %d; all are read", declared, kind, listed)
			}
		}
		return nil
	})
}

func readHeader(ctx context.Context, b *build.Builder, l *line) (header, error) {
	h := header{counts: map[string]int{}, lines: map[string]int{}}
	for l.next() && ctx.Err() == nil {
		switch l.keyword {
		case "routedshape", "routedvia", "obstacle":
			continue
		case "viacost":
			h.viaCost = l.distance(b, "ViaCost = 20")
		case "spacing":
			h.spacing = l.distance(b, "Spacing = 5")
		case "boundary":
			if l.want(5, "Boundary = (x1,y1) (x2,y2)") {
				h.boundary = l.segment(1, b.Ruler).Bounds()
			}
		case "#metallayers":
			h.counts[l.keyword] = l.count(1, maxLayers)
		case "#routedshapes", "#routedvias", "#obstacles":
			h.counts[l.keyword] = l.count(0, build.MaxCount)
		default:
			return h, l.Unexpected("ViaCost, Spacing, Boundary, a count, RoutedShape, RoutedVia or Obstacle")
		}
		if before := h.lines[l.keyword]; before != 0 {
			l.failf("%s is given again, after line %d", l.words[0], before)
		}
		if h.lines[l.keyword] = l.Line; l.err != nil {
			return h, l.err
		}
	}
	for _, name := range []string{"ViaCost", "Spacing", "Boundary", "#MetalLayers"} {
		if h.lines[strings.ToLower(name)] == 0 {
			return h, cmp.Or(ctx.Err(), b.Errorf(0, "the case has no line for %s", name))
		}
	}
	if min(h.boundary.Dx(), h.boundary.Dy()) <= 2*h.spacing {
		return h, b.Errorf(h.lines["boundary"], "the boundary has no area within the spacing")
	}
	return h, ctx.Err()
}

func (l *line) distance(b *build.Builder, form string) (ticks int64) {
	if l.want(2, "a line such as "+form) {
		if ticks = l.whole(1, b.Ruler); ticks < 0 {
			l.failf("found %s, want 0 or more", l.words[1])
		}
	}
	return ticks
}

func (l *line) count(low, high int) (n int) {
	if l.want(2, "a count, such as #Obstacles = 3") {
		var err error
		if n, err = syntax.Whole(l.words[1], low, high, "a count"); err != nil {
			l.failf("%w", err)
		}
	}
	return n
}

func readObject(b *build.Builder, l *line) {
	var pin layout.Pin
	switch {
	case l.keyword == "obstacle" && l.want(6, "Obstacle M1 (x1,y1) (x2,y2)"):
		box := l.segment(2, b.Ruler).Bounds().Grow(b.Grown)
		shape := layout.Shape{Layer: layout.LayerID(l.layer("M", b.Layers.Len())), Rect: b.Block(layout.Segment{A: box.Min, B: box.Max}, l.Line)}
		b.Obstacles.Add(layout.Obstacle{Shape: shape, Pos: l.pos()})
		return
	case l.keyword == "routedshape" && l.want(6, "RoutedShape M1 (x1,y1) (x2,y2)"):
		pin = contest.Shape(layout.LayerID(l.layer("M", b.Layers.Len())), l.segment(2, b.Ruler).Bounds())
	case l.keyword == "routedvia" && l.want(4, "RoutedVia V1 (x,y)"):
		pin = contest.Via(layout.LayerID(l.layer("V", b.Layers.Len()-1)), l.point(2, b.Ruler))
	default:
		return
	}
	pin.Pos = l.pos()
	b.Pins.Add(pin)
}

// WriteCase writes a design that package contest posed, in whole units.
func WriteCase(w io.Writer, d *layout.Design) error {
	p := printer{bufio.NewWriter(w), d.Grid}
	vias := build.CountIf(&d.Pins, contest.IsVia)
	fmt.Fprintf(p, "ViaCost = %s\nSpacing = %s\n", d.Grid.Format(d.ViaCost), d.Grid.Format(d.Grown))
	fmt.Fprintf(p, "Boundary = %s\n#MetalLayers = %d\n", p.box(d.Boundary.Bounds().Grow(d.Grown)), d.Layers.Len())
	fmt.Fprintf(p, "#RoutedShapes = %d\n#RoutedVias = %d\n#Obstacles = %d\n", d.Pins.Len()-vias, vias, d.Obstacles.Len())
	for _, pin := range d.Pins.All() {
		if !contest.IsVia(pin) {
			fmt.Fprintf(p, "RoutedShape M%d %s\n", pin.Layer, p.box(pin.Ports[0][0].Rect))
		}
	}
	for _, pin := range d.Pins.All() {
		if contest.IsVia(pin) {
			fmt.Fprintf(p, "RoutedVia V%d %s\n", pin.Layer, p.point(pin.At))
		}
	}
	for _, o := range d.Obstacles.All() {
		fmt.Fprintf(p, "Obstacle M%d %s\n", o.Layer, p.box(o.Rect.Grow(-d.Grown)))
	}
	return p.Flush()
}

type printer struct {
	*bufio.Writer
	grid layout.Grid
}

func (p printer) point(at layout.Point) string {
	return "(" + p.grid.Format(at.X) + "," + p.grid.Format(at.Y) + ")"
}

func (p printer) box(r layout.Rect) string { return p.point(r.Min) + " " + p.point(r.Max) }
