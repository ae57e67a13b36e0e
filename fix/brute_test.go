package fix_test

import (
	"fmt"

	"github.com/keepout-eda/keepout/layout"
)

// The brute force knows the rules of the made-up technology, in steps of its
// manufacturing grid. It shares no code with the router or the checker.
const (
	stepsInMicron                  = 20
	leastWidth, leastGap, leastCut = 4, 4, 7
	leastArea                      = 64
)

type plate struct {
	layout.Shape
	// net is negative for what is on none. The plates of one object are joined.
	net, object int
	routed, pin bool
}

func platesOf(d *layout.Design) (plates []plate) {
	objects := 0
	add := func(net layout.NetID, routed, pin bool, t layout.Transform, shapes ...layout.Shape) {
		objects++
		for _, s := range shapes {
			p := plate{t.Shape(s), int(net), objects, routed, pin && net != 0}
			if net == 0 {
				p.net = -objects
			}
			plates = append(plates, p)
		}
	}
	var still layout.Transform
	for _, w := range d.Wires.All() {
		box := w.Bounds().Grow(w.Width / 2)
		add(w.Net, true, false, still, layout.Shape{Layer: w.Layer, Rect: box})
	}
	for _, v := range d.Vias.All() {
		add(v.Net, true, false, layout.Transform{Orient: v.Orient, Shift: v.At}, d.ViaDefs.At(v.Def).Shapes...)
	}
	for _, p := range d.Patches.All() {
		add(p.Net, true, false, still, p.Shape)
	}
	for _, p := range d.Pins.All() {
		add(p.Net, false, true, still, p.Ports[0]...)
	}
	for _, o := range d.Obstacles.All() {
		add(0, false, false, still, o.Shape)
	}
	for id, cell := range d.Instances.All() {
		macro := d.Macros.At(cell.Macro)
		for i, pin := range macro.Pins {
			var net layout.NetID
			for _, c := range d.Connections.All() {
				if c.Instance == id && int(c.Pin) == i {
					net = c.Net
				}
			}
			add(net, false, true, cell.Transform(macro.Size), pin.Shapes...)
		}
		for _, o := range macro.Obstructions {
			add(0, false, false, cell.Transform(macro.Size), o.Shape)
		}
	}
	return plates
}

// bruteForce returns the faults of a design in the made-up technology.
func bruteForce(d *layout.Design) (faults []string) {
	step, plates := d.Grid.Ticks()/stepsInMicron, platesOf(d)
	fault := func(what string, p plate) {
		faults = append(faults, fmt.Sprintf("%s: net %d on %s at %v", what, p.net, d.Layers.At(p.Layer).Name, p.Rect))
	}
	root := map[int]int{}
	find := func(object int) int {
		for root[object] != 0 {
			object = root[object]
		}
		return object
	}
	for i, a := range plates {
		if r := a.Rect; r.Min.X%step != 0 || r.Min.Y%step != 0 || r.Max.X%step != 0 || r.Max.Y%step != 0 {
			fault("off the grid", a)
		}
		cut, gap := d.Layers.At(a.Layer).Kind == layout.CutLayer, leastGap*step
		if cut {
			gap = leastCut * step
		}
		for _, b := range plates[:i] {
			if a.Layer != b.Layer {
				continue
			}
			dx := max(a.Rect.Min.X-b.Rect.Max.X, b.Rect.Min.X-a.Rect.Max.X, 0)
			dy := max(a.Rect.Min.Y-b.Rect.Max.Y, b.Rect.Min.Y-a.Rect.Max.Y, 0)
			if (a.routed || b.routed) && (a.net != b.net || cut && a.Rect != b.Rect) && dx*dx+dy*dy < gap*gap {
				fault("too near", a)
			}
			if a.net == b.net && dx+dy == 0 && find(a.object) != find(b.object) {
				root[find(a.object)] = find(b.object)
			}
		}
	}
	pieces := map[int]int{}
	for _, p := range plates {
		if p.pin && pieces[p.net] != 0 && pieces[p.net] != find(p.object) {
			fault("open", p)
		} else if p.pin {
			pieces[p.net] = find(p.object)
		}
	}
	for id, layer := range d.Layers.All() {
		if layer.Kind == layout.RoutingLayer {
			paint(d, plates, id, step).judge(func(what string, i int) { fault(what, plates[i]) })
		}
	}
	return faults
}

// picture has, for each square of the grid, the number of a plate on it, from 1.
type picture struct {
	plates        []plate
	width, height int
	squares       []int32
}

func paint(d *layout.Design, plates []plate, layer layout.LayerID, step int64) picture {
	const rim = 10
	die := d.Boundary.Bounds()
	p := picture{plates: plates, width: int(die.Max.X/step) + 2*rim, height: int(die.Max.Y/step) + 2*rim}
	p.squares = make([]int32, p.width*p.height)
	for i, s := range plates {
		for y := s.Rect.Min.Y / step; s.Layer == layer && y < s.Rect.Max.Y/step; y++ {
			for x := s.Rect.Min.X / step; x < s.Rect.Max.X/step; x++ {
				p.squares[int(y+rim)*p.width+int(x+rim)] = int32(i + 1)
			}
		}
	}
	return p
}

// judge finds notches, narrow metal and small polygons.
func (p picture) judge(fault func(what string, plate int)) {
	for at, s := range p.squares {
		if s == 0 {
			continue
		}
		for _, stride := range [...]int{1, p.width} {
			if p.squares[at+stride] != 0 {
				continue
			}
			for k := 2; k <= leastGap && p.plates[s-1].routed; k++ {
				if p.squares[at+k*stride] != 0 {
					fault("notch", int(s-1))
				}
			}
			for k := 1; k < leastWidth; k++ {
				if p.squares[at-k*stride] == 0 {
					fault("narrow", int(s-1))
				}
			}
		}
	}
	for at, s := range p.squares {
		area, fixed := 0, false
		for todo := []int{at}; s != 0 && len(todo) > 0; {
			next := todo[len(todo)-1]
			if todo = todo[:len(todo)-1]; p.squares[next] != 0 {
				area, fixed = area+1, fixed || !p.plates[p.squares[next]-1].routed
				p.squares[next] = 0
				todo = append(todo, next-1, next+1, next-p.width, next+p.width)
			}
		}
		if s != 0 && area < leastArea && !fixed {
			fault("small", int(s-1))
		}
	}
}
