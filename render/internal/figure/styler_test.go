package figure

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/layout"
	"github.com/keepout-eda/keepout/render/internal/paint"
	"github.com/keepout-eda/keepout/render/internal/theme"
)

func TestObstaclesHaveTheirLayersColourAndKeptWiresArePale(t *testing.T) {
	d := &layout.Design{Routing: &layout.Routing{KeptWires: 1}}
	net := d.Nets.Add(layout.Net{Name: "n"})
	for i, name := range []string{"m1", "m2"} {
		layer, y := d.Layers.Add(layout.Layer{Name: name}), int64(10*i)
		d.Obstacles.Add(layout.Obstacle{Shape: layout.Shape{Layer: layer, Rect: layout.Box(0, y, 5, y+5)}})
		d.Wires.Add(layout.Wire{Net: net, Layer: 1, Segment: layout.Segment{A: layout.Pt(10, y), B: layout.Pt(20, y)}})
	}
	o := Overview{Subject: NewSubject(&check.Report{}, d, Selection{})}
	colors := map[string]paint.Color{}
	for _, b := range o.plot(fitted(o.Window(), paint.Rect(0, 0, 400, 400)), false).batches {
		colors[b.label] = b.color
	}
	assert.Equal(t, map[string]paint.Color{
		"obstacle on m1": theme.Series(0), "obstacle on m2": theme.Series(1),
		"m1": theme.Series(0), "m1, kept": paint.Mix(theme.Series(0), theme.White, 0.6),
	}, colors)
}
