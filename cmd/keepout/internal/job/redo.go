package job

import (
	"context"
	"errors"
	"strconv"

	"github.com/keepout-eda/keepout/algo"
	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/internal/netlist"
	"github.com/keepout-eda/keepout/layout"
)

// redo brings a design that was read again to the state that its report describes.
func redo(ctx context.Context, d *layout.Design, report *check.Report) (_ *layout.Design, err error) {
	j := Job{Nets: report.Options["net"], Layers: report.Options["layer"]}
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
	// The first round refines the grid, and the second puts the wires on it.
	var added []layout.Wire
	for range 2 {
		added = nil
		for id, net := range d.Nets.All() {
			if route := routes[net.Name]; route != nil {
				for _, saved := range route.Wires {
					w, err := savedWire(d, saved, route)
					if err != nil {
						return err
					}
					w.Net = id
					added = append(added, w)
				}
			}
		}
	}
	netlist.RemoveWiring(d, func(net layout.NetID) bool { return routes[d.Nets.At(net).Name] != nil })
	for _, w := range added {
		d.Wires.Add(w)
	}
	return nil
}

func savedWire(d *layout.Design, ends [4]float64, route *check.Route) (w layout.Wire, err error) {
	value := func(v float64, ticks *int64) distance {
		return distance{"a saved wire", strconv.FormatFloat(v, 'f', -1, 64), ticks}
	}
	err = toTicks(d, value(ends[0], &w.A.X), value(ends[1], &w.A.Y), value(ends[2], &w.B.X), value(ends[3], &w.B.Y),
		value(route.Width/2, &w.ExtendA))
	w.Width, w.ExtendB, w.Layer = 2*w.ExtendA, w.ExtendA, d.LayerNamed(route.Layer)
	return w, err
}
