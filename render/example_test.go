package render_test

import (
	"bytes"
	"context"
	"fmt"
	"image/png"
	"log"
	"os"
	"strings"

	"github.com/keepout-eda/keepout/algo"
	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/formats"
	"github.com/keepout-eda/keepout/layout"
	"github.com/keepout-eda/keepout/render"
)

// Read a design, route it, check the result and draw it.
func Example() {
	const board = `kind,name,net,x1,y1,x2,y2
obstacle,ram,,20,20,40,60
pin,a,clk,5,30,,
pin,b,clk,95,30,,
`
	ctx := context.Background()
	designs, err := formats.Read(ctx, strings.NewReader(board), "board.csv", formats.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	routed, err := algo.Route(ctx, designs[0], algo.Options{})
	if err != nil {
		log.Fatal(err)
	}
	report, err := check.Run(ctx, routed, check.Options{})
	if err != nil {
		log.Fatal(err)
	}

	var picture bytes.Buffer
	result := &check.Result{Designs: []*check.Report{report}}
	options := render.Options{Size: render.Size{Width: 640, Height: 480}}
	if err := render.Write(ctx, &picture, render.PNG, result, []*layout.Design{routed}, options); err != nil {
		log.Fatal(err)
	}
	size, err := png.DecodeConfig(&picture)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s, length %g, drawn at %dx%d\n", report.Verdict, report.Length, size.Width, size.Height)
	// Output: clean, length 110, drawn at 640x480
}

// A format with no pictures needs only the result.
func ExampleWrite() {
	const board = `kind,name,net,x1,y1,x2,y2
obstacle,ram,,20,20,40,60
pin,a,clk,5,30,,
pin,b,clk,95,30,,
wire,,clk,5,30,95,30
`
	ctx := context.Background()
	designs, err := formats.Read(ctx, strings.NewReader(board), "board.csv", formats.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	report, err := check.Run(ctx, designs[0], check.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result := &check.Result{Designs: []*check.Report{report}}
	if err := render.Write(ctx, os.Stdout, render.Text, result, nil, render.Options{}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// board.csv: violations (1 error)
	//   not checked  nothing that the input asks for
	//   holds        1 net, 2 pins, 1 obstacle, 1 wire
	//   length       90
	//
	// obstacle: 1 error - a wire or via lies in an obstacle
	//     1  wire of net clk runs through obstacle ram
	//        (20, 30) to (40, 30)  board.csv:5  id vadc0d54da3b7
}
