package metal

import (
	"context"
	"maps"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// looseRule warns of each piece of a net's metal that reaches no pin. Of a net
// with no pin in any piece, the piece of most objects stands for the net.
var looseRule = rule{name: finding.Dangling, applies: always, whole: (*checker).loosePieces}

func (c *checker) loosePieces(context.Context) ([]finding.Finding, error) {
	// The root of a piece with routed metal is a routed object.
	anchored, size := make([]bool, c.FirstPort), make([]int32, c.FirstPort)
	for n := range c.FirstObstacle {
		if root := c.connected.root(n); n < c.FirstPort {
			size[root]++
		} else if root < c.FirstPort {
			anchored[root] = true
		}
	}
	main := slices.Repeat([]chip.Node{-1}, c.Nets.Len()+1)
	loose := map[chip.Node][]place{}
	for n := range c.FirstPort {
		if size[n] == 0 {
			continue
		}
		_, net, _ := c.RoutedObject(n)
		if m := main[net]; m < 0 || !anchored[m] && (anchored[n] || size[n] > size[m]) {
			main[net] = n
		}
		if !anchored[n] && net != layout.NoNet && chip.Owner(net) != c.trimFill && !c.unknown[net] {
			loose[n] = nil
		}
	}
	for _, n := range main {
		delete(loose, n)
	}
	for n := chip.Node(0); len(loose) > 0 && n < c.FirstPort; n++ {
		if root := c.connected.root(n); !anchored[root] {
			if places, ok := loose[root]; ok {
				loose[root] = c.appendPlaces(places, n)
			}
		}
	}
	var found []finding.Finding
	for _, root := range slices.Sorted(maps.Keys(loose)) {
		// Centre lines have a rule of their own.
		if places := slices.DeleteFunc(loose[root], func(p place) bool { return rects.Width(p.box) == 0 }); len(places) > 0 {
			found = append(found, c.describeLoose(root, places))
		}
	}
	return found, nil
}

func (c *checker) describeLoose(root chip.Node, places []place) finding.Finding {
	_, net, pos := c.RoutedObject(root)
	f := finding.Finding{
		Rule: finding.Dangling, Nets: []layout.NetID{net}, Detail: finding.LoosePiece, Layer: places[0].layer, Box: places[0].box, Pos: pos,
		Message: "a piece of " + c.Title(chip.Owner(net)) + " reaches no pin, and none of the net's other wiring",
	}
	for _, p := range places {
		f.Box = f.Box.Union(p.box)
	}
	return f
}
