package check_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/formats"
	"github.com/keepout-eda/keepout/layout"
)

// checkBoard checks a wire that runs through an obstacle, and any more rows.
func checkBoard(more string) *check.Report {
	const board = `kind,name,net,x1,y1,x2,y2
obstacle,ram,,20,20,40,60
pin,a,clk,5,30,,
pin,b,clk,95,30,,
wire,,clk,5,30,95,30
`
	designs, err := formats.Read(context.Background(), strings.NewReader(board+more), "board.csv", formats.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	report, err := check.Run(context.Background(), designs[0], check.Options{})
	if err != nil {
		log.Fatal(err)
	}
	return report
}

func ExampleReport_Waive() {
	const table = "rule,net,reason\nobstacle,clk*,agreed with the vendor\n"
	waivers, _, err := check.ReadWaivers(context.Background(), strings.NewReader(table), "waivers.csv")
	if err != nil {
		log.Fatal(err)
	}
	waivers = append(waivers, check.Waiver{Rule: "open", Reason: "routed later"})

	report := checkBoard("")
	stale, err := report.Waive(waivers)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Verdict, report.Violations[0].Waived)
	fmt.Println("stale:", stale[0].Match)
	// Output:
	// clean agreed with the vendor
	// stale: rule open
}

func ExampleReport_CompareWith() {
	before, after := checkBoard(""), checkBoard("obstacle,rom,,60,20,80,60\n")
	after.CompareWith(before)
	for _, v := range after.Violations {
		fmt.Println(v.Obstacle, v.Baseline, v.Fails())
	}
	// Output:
	// rom new true
	// ram unchanged false
}

func ExampleReadResult() {
	file, err := os.Open("../testdata/stored/result.json")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	saved, err := check.ReadResult(file, file.Name())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(saved.Schema, saved.Version[:5])
	// Output: 1 1.0.0
}

// Wiring from a file has no word from the router.
func ExampleNet_Routing() {
	net := checkBoard("").Nets[0]
	_, routed := net.Routing()
	fmt.Println(net.Length, routed, net.IsOptimal())
	// Output: 90 false false
}

func ExampleWireMetal() {
	wire := layout.Wire{Segment: layout.Segment{A: layout.Pt(0, 0), B: layout.Pt(100, 0)}, Width: 20, ExtendB: 10}
	fmt.Println(check.WireMetal(&layout.Design{}, wire).Bounds())
	// Output: {{0 -10} {110 10}}
}
