package algo_test

import (
	"context"
	"fmt"
	"log"

	"github.com/keepout-eda/keepout/algo"
	"github.com/keepout-eda/keepout/layout"
)

func ExampleConnect() {
	points := []layout.Point{layout.Pt(0, 0), layout.Pt(10, 0), layout.Pt(4, 6)}
	tree, err := algo.Connect(context.Background(), points, algo.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(tree.Length, tree.Optimal, tree.Segments)
	// Output: 16 true [{{0 0} {10 0}} {{4 0} {4 6}}]
}

// Find how far each sink of a routed net is from its driver.
func ExampleWalk() {
	d := &layout.Design{}
	driver := d.Pins.Add(layout.Pin{Name: "driver", At: layout.Pt(4, 6)})
	d.Pins.Add(layout.Pin{Name: "left", At: layout.Pt(0, 0)})
	d.Pins.Add(layout.Pin{Name: "right", At: layout.Pt(10, 0)})
	routed, err := algo.Route(context.Background(), d, algo.Options{})
	if err != nil {
		log.Fatal(err)
	}
	steps, err := algo.Walk(routed, driver)
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range steps {
		if s.Pin != 0 {
			fmt.Println(routed.Pins.At(s.Pin).Name, "at", s.Distance)
		} else {
			fmt.Println(s.From, "to", s.To)
		}
	}
	// Output:
	// driver at 0
	// {4 6} to {4 0}
	// {4 0} to {0 0}
	// left at 10
	// {4 0} to {10 0}
	// right at 12
}
