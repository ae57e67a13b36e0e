package iccad

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"strconv"

	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/internal/derive"
	"github.com/keepout-eda/keepout/layout"
)

// ReadAnswer reads lines and vias. M1 is the lowest routing layer of the design
// that they are for, whatever its name, and a design with no layers has only M1.
func ReadAnswer(ctx context.Context, text []byte, in build.Input) (*layout.Design, error) {
	return build.Design(in, "ans", func(b *build.Builder) error {
		most := maxLayers
		if in.Host != nil {
			for _, l := range in.Host.Layers.All() {
				if l.Kind == layout.RoutingLayer {
					b.Layers.Add(layout.Layer{Name: l.Name})
				}
			}
			most = max(b.Layers.Len(), 1)
		}
		layer := func(n int) layout.LayerID {
			for in.Host == nil && b.Layers.Len() < n {
				b.Layers.Add(layout.Layer{Name: "M" + strconv.Itoa(b.Layers.Len()+1)})
			}
			return layout.LayerID(min(n, b.Layers.Len()))
		}
		for l := (&line{Lines: in.Lines(text)}); l.next(); {
			switch {
			case l.keyword == "via" && l.want(4, "Via V1 (x,y)"):
				n := l.layer("V", most-1)
				b.Vias.Add(layout.Via{Def: derive.PointVia(b.Design, layer(n), layer(n+1)), At: l.point(2, b.Ruler), Pos: l.pos()})
			case l.keyword == "h-line" && l.want(6, "H-line M1 (x1,y) (x2,y)"), l.keyword == "v-line" && l.want(6, "V-line M1 (x,y1) (x,y2)"):
				w := layout.Wire{Layer: layer(l.layer("M", most)), Segment: l.segment(2, b.Ruler), Pos: l.pos()}
				if b.Wires.Add(w); l.keyword == "h-line" && w.A.Y != w.B.Y {
					l.failf("the ends of the H-line differ in y")
				} else if l.keyword == "v-line" && w.A.X != w.B.X {
					l.failf("the ends of the V-line differ in x")
				}
			default:
				l.err = cmp.Or(l.err, l.Unexpected("H-line, V-line or Via"))
			}
			if l.err != nil || ctx.Err() != nil {
				return cmp.Or(l.err, ctx.Err())
			}
		}
		return nil
	})
}

// WriteAnswer writes the horizontal and vertical wires of d, and its vias, which
// each join two neighbours among layers that are all for routing.
func WriteAnswer(w io.Writer, d *layout.Design) error {
	p := printer{bufio.NewWriter(w), d.Grid}
	for _, wire := range d.Wires.All() {
		kind := "H"
		if wire.A.Y != wire.B.Y {
			kind = "V"
		}
		fmt.Fprintf(p, "%s-line M%d %s\n", kind, wire.Layer, p.box(wire.Bounds()))
	}
	for _, via := range d.Vias.All() {
		fmt.Fprintf(p, "Via V%d %s\n", d.ViaDefs.At(via.Def).Bottom, p.point(via.At))
	}
	return p.Flush()
}

// AnswerFacts states the lines and vias of an answer, for comparison.
func AnswerFacts(d *layout.Design, state func(string)) {
	p := printer{grid: d.Grid}
	for _, w := range d.Wires.All() {
		state(fmt.Sprintf("a line on M%d at %s", w.Layer, p.box(w.Bounds())))
	}
	for _, v := range d.Vias.All() {
		state(fmt.Sprintf("a via on V%d at %s", d.ViaDefs.At(v.Def).Bottom, p.point(v.At)))
	}
}
