package job

import (
	"context"
	"errors"
	"slices"
	"strconv"

	"github.com/keepout-eda/keepout/algo"
	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/internal/derive"
	"github.com/keepout-eda/keepout/internal/netlist"
	"github.com/keepout-eda/keepout/layout"
)

// redo brings a design that was read again to the state that its report describes.
func redo(ctx context.Context, d *layout.Design, report *check.Report) (_ *layout.Design, err error) {
	j := Job{Nets: report.Options["net"], Layers: slices.Concat(report.Options["layer"], report.Options["layers"])}
	switch Command(report.Command) {
	case Convert:
		if j.Nets != nil || j.Layers != nil {
			d, _, err = j.cut(d)
		}
	case Skeleton:
		set := func(flag string) bool { return last(report.Options[flag]) == "true" }
		return algo.Skeleton(ctx, d, algo.SkeletonOptions{Connected: set("connected"), StandardCells: set("standard-cells")})
	case Fix:
		return nil, errors.New("a result does not hold the repaired wiring; use diff on the input and the repaired DEF")
	case Route:
		if d.Instances.Len() > 0 {
			if d, _, err = j.cut(d); err != nil {
				return nil, err
			}
		}
		return d, restoreRoutes(d, report)
	}
	return d, err
}

// restoreRoutes gives a design the trees that its report lists.
func restoreRoutes(d *layout.Design, report *check.Report) error {
	routes := map[string]*check.Route{}
	for _, net := range report.Nets {
		routes[net.Name] = net.Route
		if d.Graph != nil {
			d.Graph.Solution = &layout.Solution{}
			for _, e := range net.Edges {
				d.Graph.Solution.Links = append(d.Graph.Solution.Links, layout.Link{U: layout.NodeID(e[0]), V: layout.NodeID(e[1])})
			}
		}
	}
	if last(report.Options["keep-wires"]) != "true" {
		netlist.RemoveWiring(d, func(net layout.NetID) bool { return routes[d.Nets.At(net).Name] != nil })
	}
	d.Routing = &layout.Routing{KeptWires: d.Wires.Len(), KeptVias: d.Vias.Len()}
	for id, net := range d.Nets.All() {
		if route := routes[net.Name]; route != nil {
			if err := restoreRoute(d, id, route); err != nil {
				return err
			}
		}
	}
	return nil
}

// restoreRoute adds a net's saved wires and vias. Each may refine the grid, with all before it.
func restoreRoute(d *layout.Design, net layout.NetID, route *check.Route) error {
	value := func(v float64, ticks *int64) distance {
		return distance{"a saved wire", strconv.FormatFloat(v, 'f', -1, 64), ticks}
	}
	for i, ends := range route.Wires {
		w := layout.Wire{Net: net, Layer: d.LayerNamed(route.Layer)}
		if i < len(route.WireLayers) {
			w.Layer = d.LayerNamed(route.WireLayers[i])
		}
		err := toTicks(d, value(ends[0], &w.A.X), value(ends[1], &w.A.Y), value(ends[2], &w.B.X), value(ends[3], &w.B.Y), value(route.Width/2, &w.ExtendA))
		if err != nil {
			return err
		}
		w.Width, w.ExtendB = 2*w.ExtendA, w.ExtendA
		d.Wires.Add(w)
	}
	for _, saved := range route.NewVias {
		v := layout.Via{Net: net, Def: derive.PointVia(d, d.LayerNamed(saved.Layer), d.LayerNamed(saved.ToLayer))}
		if err := toTicks(d, value(saved.At[0], &v.At.X), value(saved.At[1], &v.At.Y)); err != nil {
			return err
		}
		d.Vias.Add(v)
	}
	return nil
}
