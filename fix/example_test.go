package fix_test

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/keepout-eda/keepout/fix"
	"github.com/keepout-eda/keepout/formats"
)

func ExampleRun() {
	ctx := context.Background()
	library, err := formats.ReadLibrary(ctx, "../testdata/sample/chip.lef")
	if err != nil {
		log.Fatal(err)
	}
	designs, err := formats.ReadFile(ctx, "../testdata/sample/chip.def", formats.ReadOptions{Library: library})
	if err != nil {
		log.Fatal(err)
	}
	result, err := fix.Run(ctx, designs[0], fix.Options{Keep: []string{"q"}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Report.Verdict, result.Report.Changes.NetsRewired)

	// The repaired DEF is the original's text, with the wiring of those nets changed.
	original, err := os.Open("../testdata/sample/chip.def")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = original.Close() }()
	fmt.Println(formats.ReviseDEF(ctx, io.Discard, original, designs[0], result.Design))
	// Output:
	// clean [clk n2 y]
	// [] <nil>
}
