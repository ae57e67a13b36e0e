// Package derive poses one kind of design as another: a grid graph as pins
// among obstacles, a planar instance as a graph, and a chip as a planar instance.
//
// Those start at holes.go, escape.go and cut.go.
package derive

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/keepout-eda/keepout/layout"
)

// Holes returns the planar instance that a grid graph with holes stands for:
// a pin for each terminal, the grid's box as the boundary, and obstacles that
// block exactly the grid edges that the graph lacks. Real edges run between
// obstacles that abut, so seams are open. Both instances have the same optimum.
//
// The grid may be uneven. Where the graph has no coordinates, or weights that
// are not the distances, the nodes are placed by the weights. If that gives no
// plane drawing with horizontal and vertical edges, the error says why. The
// work is about linear in the number of cells of the grid.
func Holes(d *layout.Design) (*layout.Design, error) {
	g := d.Graph
	switch {
	case g == nil:
		return nil, errors.New("the design is not a graph")
	case g.Variant != "":
		return nil, fmt.Errorf("a %s problem has no planar form", g.Variant)
	case g.Edges.Len() == 0:
		return nil, errors.New("the graph has no edges")
	}
	drawn, err := draw(d)
	if err != nil {
		return nil, fmt.Errorf("the graph is no grid with holes: %w", err)
	}
	out := &layout.Design{
		Name: d.Name, Format: d.Format, Unit: d.Unit, Grid: drawn.grid,
		Seams: layout.SeamsOpen, Metric: layout.Rectilinear, Warnings: slices.Clone(d.Warnings),
	}
	copySources(out, d)
	net := out.Nets.Add(layout.Net{Name: "net"})
	for _, t := range g.Terminals {
		out.Pins.Add(layout.Pin{Name: strconv.Itoa(int(t)), Net: net, At: drawn.places[t]})
	}
	for i, s := range drawn.lattice.obstacles() {
		out.Obstacles.Add(layout.Obstacle{Name: "hole" + strconv.Itoa(i+1), Shape: s})
	}
	if box := drawn.lattice.box(); box.Dx() > 0 && box.Dy() > 0 {
		out.Boundary = box.Polygon()
	} else if out.Obstacles.Len() > 0 {
		return nil, errors.New("the graph is no grid with holes: its nodes lie on one broken line")
	}
	return out, nil
}

func copySources(to, from *layout.Design) {
	for _, s := range from.Sources.All() {
		to.Sources.Add(s)
	}
}
