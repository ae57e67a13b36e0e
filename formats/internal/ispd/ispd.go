// Package ispd reads the nets and pins of the global-routing contests of ISPD
// 2007 and 2008, and of the older files with no layers that they extend. The
// model has no capacities, so the design lists them as unchecked. Start at [Read].
package ispd

import (
	"cmp"
	"context"
	"strconv"

	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/formats/internal/syntax"
	"github.com/keepout-eda/keepout/layout"
)

// Format is the format of a design that [Read] made.
const Format = "ispd"

// Opens reports whether the current line starts a global-routing file.
func Opens(lines syntax.Lines) bool {
	return lines.Is(0, "grid") && lines.Numeric(1) && (lines.Len() == 3 || lines.Len() == 4) &&
		(!lines.NextWords() || isLayerRule(&lines) || lines.Is(0, "num"))
}

func isLayerRule(l *syntax.Lines) bool {
	return l.Is(1, "capacity") || l.Is(0, "minimum") && (l.Is(1, "width") || l.Is(1, "spacing")) || l.Is(0, "via") && l.Is(1, "spacing")
}

// Read reads a file. Pins keep its coordinates, and are not moved to their tiles.
func Read(ctx context.Context, text []byte, in build.Input) (*layout.Design, error) {
	return build.Design(in, Format, func(b *build.Builder) error {
		b.Metric = layout.Rectilinear
		r := reader{Builder: b, lines: in.Lines(text)}
		if err := r.header(); err != nil {
			return err
		}
		if err := r.nets(ctx); err != nil {
			return err
		}
		return r.adjustments(ctx)
	})
}

// reader reads the parts of a file in order. Each leaves lines at the first line of the next.
type reader struct {
	*build.Builder
	lines syntax.Lines
}

func (r *reader) header() error {
	l := &r.lines
	l.NextWords()
	layers, err := 0, error(nil)
	if l.Len() == 4 {
		layers, err = l.Int(3, 1, build.MaxLayers, "a count of layers")
	}
	if err != nil {
		return err
	}
	for i := range layers {
		r.Layers.Add(layout.Layer{Name: "M" + strconv.Itoa(i+1), Kind: layout.RoutingLayer})
	}
	r.Technology.Unchecked = []string{"the capacities of the global-routing grid"}
	if layers > 0 {
		r.Technology.Unchecked = append(r.Technology.Unchecked, "the minimum widths and spacings that count against capacity")
	}
	// The line of four numbers has the origin and the size of the tiles.
	for ; l.Is(0, "grid") || isLayerRule(l) || l.Len() == 4 && l.Numeric(0); l.NextWords() {
		r.Leave("the grid and its capacities", l)
	}
	return nil
}

func (r *reader) nets(ctx context.Context) error {
	l := &r.lines
	if !l.Is(0, "num") || !l.Is(1, "net") || l.Len() != 3 {
		return l.Unexpected(`"num net" and a count`)
	}
	line := l.Line
	count, err := l.Int(2, 0, build.MaxCount, "a count of nets")
	if err != nil {
		return err
	}
	for l.NextWords(); l.Len() > 1; {
		if err := r.net(ctx); err != nil {
			return err
		}
	}
	return r.CompareCount(line, "the file", count, r.Nets.Len(), "net")
}

func (r *reader) net(ctx context.Context) error {
	l := &r.lines
	pinForm, pinWords := `a pin "x y layer"`, 3
	if r.Layers.Len() == 0 {
		pinForm, pinWords = `a pin "x y"`, 2
	}
	if l.Len() != 3 && l.Len() != 4 || !l.Numeric(1) || l.Len() == pinWords && l.Numeric(0) {
		return l.Unexpected(`a net "name id pins width"`)
	}
	name, line := string(l.Word(0)), l.Line
	count, err := l.Int(2, 0, build.MaxCount, "a count of pins")
	if err != nil {
		return err
	}
	net, err := r.AddNet(name, line)
	if err != nil {
		return err
	}
	listed := 0
	// Only its count of words tells a net with a number for a name from a pin.
	for ; l.NextWords() && l.Len() > 1 && (l.Len() <= pinWords && l.Numeric(0) || listed < count && !l.Numeric(1)); listed++ {
		pin := layout.Pin{Net: net, Pos: build.At(l.Line)}
		err := cmp.Or(r.Halt(ctx), l.Want(pinWords, pinForm), l.Ticks(0, r.Ruler, &pin.At.X, &pin.At.Y))
		if err == nil && r.Layers.Len() > 0 {
			var layer int
			layer, err = l.Int(2, 1, r.Layers.Len(), "a layer")
			pin.Layer = layout.LayerID(layer)
		}
		if err != nil {
			return err
		}
		r.Pins.Add(pin)
	}
	return r.CompareCount(line, "net "+name, count, listed, "pin")
}

// adjustments passes over the capacities of single edges. It counts them, since
// too few are the only sign of a file that was cut there.
func (r *reader) adjustments(ctx context.Context) error {
	l := &r.lines
	if l.Len() == 0 {
		return nil
	}
	line, listed := l.Line, 0
	count, err := l.Int(0, 0, build.MaxCount, "a count of capacity adjustments")
	if err != nil {
		return err
	}
	for ; l.NextWords() && ctx.Err() == nil; listed++ {
		if l.Len() != 7 || !l.Numeric(0) {
			return l.Unexpected(`a capacity adjustment "column row layer column row layer capacity"`)
		}
	}
	return cmp.Or(ctx.Err(), r.CompareCount(line, "the file", count, listed, "capacity adjustment"))
}
