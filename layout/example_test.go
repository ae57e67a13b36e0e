package layout_test

import (
	"context"
	"fmt"
	"log"

	"github.com/keepout-eda/keepout/algo"
	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/layout"
)

// A design can be built in code, then routed and checked.
func Example() {
	d := &layout.Design{Name: "wall", Grid: 10} // ten ticks to a unit
	d.Obstacles.Add(layout.Obstacle{Name: "ram", Shape: layout.Shape{Rect: layout.Box(20, -15, 80, 40)}})
	clk := d.Nets.Add(layout.Net{Name: "clk"})
	d.Pins.Add(layout.Pin{Net: clk, At: layout.Pt(0, 0)})
	d.Pins.Add(layout.Pin{Net: clk, At: layout.Pt(100, 0)})

	ctx := context.Background()
	routed, err := algo.Route(ctx, d, algo.Options{Objective: algo.LengthThenBends})
	if err != nil {
		log.Fatal(err)
	}
	report, err := check.Run(ctx, routed, check.Options{})
	if err != nil {
		log.Fatal(err)
	}
	net := report.Nets[0]
	fmt.Println(report.Verdict, net.Length, net.Bends, net.IsOptimal())
	// Output: clean 13 2 true
}

func ExampleDesign_PartsByNet() {
	d := &layout.Design{}
	a, b := d.Nets.Add(layout.Net{Name: "a"}), d.Nets.Add(layout.Net{Name: "b"})
	for _, net := range []layout.NetID{b, a, b} {
		d.Pins.Add(layout.Pin{Net: net})
	}
	d.Wires.Add(layout.Wire{Net: b, Segment: layout.Segment{B: layout.Pt(5, 0)}})
	d.Vias.Add(layout.Via{Net: a})

	parts := d.PartsByNet()[d.NetNamed("b")]
	fmt.Println(parts.Pins, parts.Vias, d.Wires.At(parts.Wires[0]).Segment)
	// Output: [1 3] [] {{0 0} {5 0}}
}

func ExampleGrid_Parse() {
	grid := layout.Grid(1000)
	fmt.Println(grid.Parse("0.14"))
	fmt.Println(grid.Parse("0.0005"))
	// Output:
	// 140 <nil>
	// 0 0.0005 is off the grid of 1/1000, and needs one 2 times finer
}
