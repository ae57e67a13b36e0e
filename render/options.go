package render

import (
	"fmt"
	"math"
	"slices"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/escape"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
	"github.com/keepout-eda/keepout/render/internal/review"
)

// Options say what pictures show. They never change a verdict or a table.
type Options struct {
	// Window is the part to draw, as x1, y1, x2, y2 in the design's units.
	// Nil means the whole design.
	Window *[4]float64
	// Nets, if not empty, are drawn in full colour and all others faintly.
	Nets []string
	// Layers, if not empty, are the only layers drawn.
	Layers []string
	// Size is the size of a PNG or SVG.
	Size Size
	// Font is the name or file of a font to use in place of the embedded one.
	Font string
	// Bare makes a PDF, PNG or SVG a figure for a paper: the drawing of one design
	// and its key, with no verdict, no tables and no names that its file did not give.
	Bare bool
	// CloseUps is the most close-ups in a PDF. Zero means 300, and a negative
	// number none.
	CloseUps int
	// Before[i] is the earlier revision of design i, for a report that has
	// Changes. With it, pictures show each change before and after.
	Before []*layout.Design
}

// Size is a size in pixels. With no Width it is 1600, and with no Height that
// follows from the design's shape. Each is from 16 to 10,000.
type Size struct{ Width, Height int }

const (
	defaultCloseUps     = 300
	leastSide, mostSide = 16, 10_000
)

// validate checks o against the designs that it is for.
func (o Options) validate(designs []*layout.Design) error {
	for _, side := range []int{o.Size.Width, o.Size.Height} {
		if side != 0 && (side < leastSide || side > mostSide) {
			return fmt.Errorf("found a picture size of %d pixels, want %d to %d", side, leastSide, mostSide)
		}
	}
	if w := o.Window; w != nil {
		// Beyond these ratios a float64 cannot tell the window's sides apart, or a picture shows nothing.
		width, height := math.Abs(w[2]-w[0]), math.Abs(w[3]-w[1])
		reach := max(math.Abs(w[0]), math.Abs(w[1]), math.Abs(w[2]), math.Abs(w[3]), 1)
		if short := min(width, height); !(short > reach*1e-13 && short > max(width, height)*1e-6 && reach < 1e18) {
			return fmt.Errorf("found the window %g,%g,%g,%g, want x1,y1,x2,y2 of a rectangle with a width and a height", w[0], w[1], w[2], w[3])
		}
	}
	designs = slices.DeleteFunc(slices.Clone(designs), func(d *layout.Design) bool { return d == nil })
	if len(designs) == 0 {
		return nil
	}
	var nets, layers []string
	for _, d := range designs {
		if err := validateDrawable(d); err != nil {
			return fmt.Errorf("%s: %w", review.Join(" ", "design", d.Name), err)
		}
		for _, layer := range d.Layers.All() {
			if !slices.Contains(layers, layer.Name) {
				layers = append(layers, layer.Name)
			}
		}
		for id := layout.NetID(1); len(o.Nets) > 0 && int(id) <= d.Nets.Len(); id++ {
			nets = append(nets, d.Nets.At(id).Name)
		}
	}
	if err := allAmong("net", o.Nets, nets); err != nil {
		return err
	}
	return allAmong("layer", o.Layers, layers)
}

func allAmong(noun string, wanted, known []string) error {
	for _, name := range wanted {
		switch {
		case len(known) == 0:
			return fmt.Errorf("found no %s %q: there are no %ss", noun, name, noun)
		case !slices.Contains(known, name):
			return fmt.Errorf("found no %s %q among %s", noun, name, escape.Text(review.List(known, 24)))
		}
	}
	return nil
}

func validateDrawable(d *layout.Design) error {
	if err := geom.Validate(d); err != nil {
		return err
	}
	return chip.LimitVias(d, chip.ViaShapesAtOnce)
}
