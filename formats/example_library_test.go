package formats_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/keepout-eda/keepout/formats"
	"github.com/keepout-eda/keepout/layout"
)

// Read a LEF and a DEF that are in no file.
func ExampleLibrary_Read() {
	const lef = "VERSION 5.8 ;\nLAYER m1 TYPE ROUTING ; WIDTH 0.2 ; END m1\n"
	const def = "DESIGN top ;\nUNITS DISTANCE MICRONS 1000 ;\nNETS 1 ;\n- a + ROUTED m1 ( 0 0 ) ( 900 0 ) ;\nEND NETS\nEND DESIGN\n"
	ctx := context.Background()
	var library formats.Library
	if err := library.Read(ctx, strings.NewReader(lef), "tech.lef"); err != nil {
		log.Fatal(err)
	}
	designs, err := formats.Read(ctx, strings.NewReader(def), "top.def", formats.ReadOptions{Library: &library})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(designs[0].Grid.Format(designs[0].Wires.At(1).Width))
	// Output: 0.2
}

func ExampleTicks() {
	d := &layout.Design{}
	pin := d.Pins.Add(layout.Pin{At: layout.Pt(3, 0)})
	ticks, err := formats.Ticks(d, "0.5", "0.3")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d.Grid, ticks, d.Pins.At(pin).At)
	// Output: 10 [5 3] {30 0}
}

func ExampleCut() {
	ctx := context.Background()
	library, err := formats.ReadLibrary(ctx, "../testdata/sample/chip.lef")
	if err != nil {
		log.Fatal(err)
	}
	designs, err := formats.ReadFile(ctx, "../testdata/sample/chip.def", formats.ReadOptions{Library: library})
	if err != nil {
		log.Fatal(err)
	}
	clock, _, err := formats.Cut(designs[0], formats.CutOptions{Nets: []string{"clk"}, Layer: "m3"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(clock.Nets.Len(), clock.Instances.Len())
	// Output: 1 0
}
