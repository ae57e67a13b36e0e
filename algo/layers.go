package algo

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/algo/internal/steiner"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/netlist"
	"github.com/keepout-eda/keepout/internal/stack"
	"github.com/keepout-eda/keepout/layout"
)

// layering says where new wires may go.
type layering struct {
	// allowed are the layers that they may use, of the design's routing layers in all.
	allowed []layout.LayerID
	all     int
	members *netlist.Members
	// deep is true if a search across all the layers would exhaust memory.
	deep bool
	// directed is true if an allowed layer has a direction.
	directed bool
	// obstaclesOn lists the obstacles by layer, and obstructed counts the layers that have their own.
	obstaclesOn [][]layout.ObstacleID
	obstructed  int
	// scenes are the planes, by layer. Layers with no obstacles of their own share one.
	scenes []func() *scene
	// stacks are for signal nets and for supply nets, and relaxed gives their bounds
	// where they are not exact. Each is built when it is first needed.
	stacks, relaxed [2]func() *stack.Stack
}

// planeOnly names what asks for a method that knows only points on one plane, or is empty.
func (r *routing) planeOnly() string {
	switch {
	case r.cut:
		return "a chip with cells"
	case r.metal():
		return "a width or spacing"
	case r.Noncrossing:
		return "noncrossing nets"
	case r.design.Metric == layout.Octilinear:
		return "the metric oct"
	case r.shapesPaths():
		return "an objective other than length, or a bound"
	case !r.wantsSteiner():
		return "the tree " + string(r.Tree)
	case r.Algorithm != "":
		return "the algorithm " + string(r.Algorithm)
	case r.deep:
		return "so many layers"
	}
	return ""
}

// allowLayers checks the layers that were asked for.
func (r *routing) allowLayers() error {
	d, names := r.design, r.Layers
	if r.Layer != "" {
		names = []string{r.Layer}
	}
	for _, name := range names {
		id := d.LayerNamed(name)
		switch {
		case id == layout.NoLayer && r.Layer != "" && d.Layers.Len() == 0:
			id = d.Layers.Add(layout.Layer{Name: name})
		case id == layout.NoLayer:
			return fmt.Errorf("there is no layer %q", name)
		case d.Layers.At(id).Kind != layout.RoutingLayer:
			return fmt.Errorf("%s is no routing layer", name)
		}
		r.allowed = append(r.allowed, id)
	}
	for id, l := range d.Layers.All() {
		if l.Kind == layout.RoutingLayer {
			if r.all++; len(names) == 0 {
				r.allowed = append(r.allowed, id)
			}
		}
	}
	slices.Sort(r.allowed)
	r.allowed = slices.Compact(r.allowed)
	return nil
}

// startLayering takes stock of the design, once the wiring that is not kept is gone.
func (r *routing) startLayering() error {
	d := r.design
	r.members = netlist.New(d)
	d.Routing.ViaCost, d.Routing.KeptWires, d.Routing.KeptVias = d.ViaCost, d.Wires.Len(), d.Vias.Len()
	if r.ViaCost != nil {
		d.Routing.ViaCost = *r.ViaCost
	}
	if d.Routing.ViaCost < 0 || d.Routing.ViaCost > 8*layout.MaxCoordinate/int64(r.all+1) {
		return fmt.Errorf("the via cost %s is out of range", d.Grid.Format(d.Routing.ViaCost))
	}
	r.directed = slices.ContainsFunc(r.allowed, func(id layout.LayerID) bool { return d.Layers.At(id).Direction != layout.AnyDirection })
	r.obstaclesOn = make([][]layout.ObstacleID, d.Layers.Len()+1)
	for id, o := range d.Obstacles.All() {
		r.obstaclesOn[o.Layer] = append(r.obstaclesOn[o.Layer], id)
	}
	var plain func() *scene
	for layer := range layout.LayerID(d.Layers.Len() + 1) {
		own := sync.OnceValue(func() *scene { return r.newScene(layer) })
		switch {
		case layer == layout.NoLayer:
		case r.hasOwnObstacles(layer):
			r.obstructed++
		case plain == nil:
			plain = own
		default:
			own = plain
		}
		r.scenes = append(r.scenes, own)
	}
	for i, power := range [...]bool{false, true} {
		o := stack.Options{Layers: r.allowed, ViaCost: d.Routing.ViaCost, Power: power, Jobs: r.Jobs}
		relaxed := o
		relaxed.Relaxed = true
		r.stacks[i] = sync.OnceValue(func() *stack.Stack { return stack.New(d, o) })
		r.relaxed[i] = sync.OnceValue(func() *stack.Stack { return stack.New(d, relaxed) })
	}
	return nil
}

func (r *routing) hasOwnObstacles(layer layout.LayerID) bool {
	return layer != layout.NoLayer && r.obstaclesOn[layer] != nil
}

// fewLayers is more routing layers than a real stack has.
const fewLayers = 32

// isDeep reports whether d has too many layers for each to get lines through
// every obstacle and every pin of a net.
func isDeep(d *layout.Design) bool {
	const mostLines = 250_000
	layers, pins := 0, make([]int, d.Nets.Len()+1)
	for _, l := range d.Layers.All() {
		if l.Kind == layout.RoutingLayer {
			layers++
		}
	}
	for _, p := range d.Pins.All() {
		pins[p.Net]++
	}
	return layers > fewLayers && layers*(d.Obstacles.Len()+slices.Max(pins)) > mostLines
}

// limitCopies refuses nets that need too many scenes, each with a copy of the obstacles that have no layer.
func (r *routing) limitCopies(nets []*net) error {
	used, vias := map[layout.LayerID]bool{}, false
	for _, n := range nets {
		used[n.layer], vias = true, vias || r.hasPinElsewhere(n)
	}
	layers, shared := r.obstructed, len(r.obstaclesOn[layout.NoLayer])
	if !vias {
		layers = min(layers, len(used))
	}
	if layers > fewLayers && layers*shared > geom.CopiesInMemory {
		return fmt.Errorf("%d obstacles that have no layer make %d copies on the %d layers that have others, and the limit is %d: give them layers",
			shared, layers*shared, layers, geom.CopiesInMemory)
	}
	return nil
}

func (r *routing) hasPinElsewhere(n *net) bool {
	return slices.ContainsFunc(n.pins, func(id layout.PinID) bool {
		layer := r.design.Pins.At(id).Layer
		return layer != layout.NoLayer && layer != n.layer
	})
}

// scopeOf words the limit to some layers, and is empty if they are all that there are.
func (r *routing) scopeOf(layers ...layout.LayerID) string {
	switch {
	case !r.cut && (r.all < 2 || len(layers) == r.all):
		return ""
	case r.cut || layers[0] == layout.NoLayer:
		return "on one plane"
	case len(layers) == 1:
		return "on layer " + r.design.Layers.At(layers[0]).Name
	}
	var names []string
	for _, id := range layers {
		names = append(names, r.design.Layers.At(id).Name)
	}
	return "on layers " + strings.Join(names, ", ")
}

// onlyPoints reports whether a net is nothing but pins that are points.
func (r *routing) onlyPoints(n *net) bool {
	m, id := r.members, int(n.id)
	return len(m.Wires.Of(id))+len(m.Vias.Of(id))+len(m.Patches.Of(id)) == 0 &&
		!slices.ContainsFunc(n.pins, func(pin layout.PinID) bool { return len(r.design.Pins.At(pin).Ports) > 0 })
}

// undirectedPins is the size from which the plane's methods are worth more than a layer's direction.
const undirectedPins = 13

// planeSuffices reports whether a best tree of the net lies on its own plane: if
// its pins are points on that layer, and no other layer has more room between them.
func (r *routing) planeSuffices(n *net) bool {
	switch {
	case !r.onlyPoints(n) || r.hasPinElsewhere(n):
		return false
	case len(n.points) > 1 && len(n.points) < undirectedPins && r.directed:
		return false
	case n.layer == layout.NoLayer:
		return r.all == 0 || r.obstructed == 0
	}
	return len(r.allowed) == 1 || !r.hasOwnObstacles(n.layer) ||
		len(n.points) > 1 && r.scenes[n.layer]().leavesRoom(n.points)
}

// routeAcross gives a net its tree across the layers. If soft obstacles or slanted
// sides are near, the plane's method may know a cheaper one, and flat routes that.
func (r *routing) routeAcross(ctx context.Context, n *net, search plane.Search, flat func(*net) error) error {
	kind := 0
	if r.design.Nets.At(n.id).Use != layout.Signal {
		kind = 1
	}
	conductors := stack.Conductors(r.design, r.members, n.id, r.design.JoinsAtEnds)
	metal := r.stacks[kind]().Net(conductors)
	n.scope = r.scopeOf(r.allowed...)
	if err := r.joinPieces(ctx, n, metal, search); err != nil || metal.Exact || len(metal.Pins) < 2 {
		return cmp.Or(err, ctx.Err())
	}
	search.Progress = nil
	relaxed := *n
	if err := r.joinPieces(ctx, &relaxed, r.relaxed[kind]().Net(conductors), search); err != nil || relaxed.failure != "" {
		*n = relaxed
		return err
	}
	if !r.KeepWires {
		other := &net{id: n.id, pins: n.pins, points: n.points, first: n.first, layer: n.layer, scope: n.scope}
		if err := flat(other); err != nil {
			return err
		}
		if other.failure == "" && (n.failure != "" || r.cost(other) < r.cost(n)) {
			*n = *other
		}
	}
	n.route.LowerBound, n.route.Factor = relaxed.route.LowerBound, 0
	n.route.Optimal, n.route.Note = r.cost(n) <= n.route.LowerBound, ""
	const limit = "across layers, soft obstacles count as hard and slanted sides as stairs"
	if n.failure != "" {
		n.failure = "no route was found, though one may exist: " + limit
	} else if !n.route.Optimal {
		n.route.Note = "not proven optimal: " + limit
	}
	return nil
}

// joinPieces stores the outcome of the search for a net's tree.
func (r *routing) joinPieces(ctx context.Context, n *net, metal *stack.Net, search plane.Search) error {
	wiring, route, err := steiner.Across(ctx, r.improve, metal, search)
	n.route, n.failure = route, ""
	n.wires, n.vias = metal.Layout(wiring)
	if cutOff, ok := errors.AsType[*plane.UnreachableError](err); ok {
		n.failure = r.whyCutOff(metal, metal.Pins[0], metal.Pins[cutOff.Pin])
	} else if err != nil {
		return fmt.Errorf("net %s: %w", r.design.Nets.At(n.id).Name, err)
	}
	return nil
}

func (r *routing) whyCutOff(metal *stack.Net, first, other layout.PinID) string {
	d := r.design
	for _, id := range [...]layout.PinID{first, other} {
		pin, free := d.Pins.At(id), false
		for i, l := range metal.Levels {
			free = free || (pin.Layer == l.Layer || pin.Layer == layout.NoLayer) && metal.Free(i, pin.At)
		}
		if !free && len(pin.Ports) == 0 {
			return r.describePinAt(id, pin.At) + " " + r.scenes[pin.Layer]().whyBlocked(pin.At)
		}
	}
	return fmt.Sprintf("obstacles or the boundary cut off %s from %s", r.describePinAt(other, d.Pins.At(other).At), r.describePinAt(first, d.Pins.At(first).At))
}
