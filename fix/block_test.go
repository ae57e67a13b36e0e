package fix_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/fix"
	"github.com/keepout-eda/keepout/formats"
	"github.com/keepout-eda/keepout/layout"
)

// technology is made up. Stacked vias lack the least area, two pads side by side
// are too near, and some pins lie off the tracks.
func technology() string {
	lef := "VERSION 5.8 ;\nUNITS DATABASE MICRONS 1000 ; END UNITS\nMANUFACTURINGGRID 0.05 ;\n"
	for i := 1; i <= 4; i++ {
		if i > 1 {
			lef += fmt.Sprintf("LAYER v%d TYPE CUT ; SPACING 0.35 ; END v%[1]d\n", i-1)
		}
		lef += fmt.Sprintf("LAYER m%d TYPE ROUTING ; DIRECTION %s ; PITCH 0.5 ; WIDTH 0.2 ; SPACING 0.2 ; AREA 0.16 ; ANTENNAAREARATIO 40 ; END m%[1]d\n",
			i, [...]string{"VERTICAL", "HORIZONTAL"}[i%2])
	}
	pads := [...]string{"-0.15 -0.2 0.15 0.2", "-0.2 -0.15 0.2 0.15"}
	for i := 1; i < 4; i++ {
		lef += fmt.Sprintf("VIA via%d DEFAULT LAYER m%[1]d ; RECT %[3]s ; LAYER v%[1]d ; RECT -0.1 -0.1 0.1 0.1 ; LAYER m%[2]d ; RECT %[4]s ; END via%[1]d\n",
			i, i+1, pads[i%2], pads[1-i%2])
	}
	const rails = `PIN VDD USE POWER ; PORT LAYER m1 ; RECT 0 2.8 2.5 3.2 ; END END VDD
PIN VSS USE GROUND ; PORT LAYER m1 ; RECT 0 -0.2 2.5 0.2 ; END END VSS
`
	return lef + `MACRO GATE CLASS CORE ; SIZE 2.5 BY 3 ;
PIN A PORT LAYER m1 ; RECT 0.15 0.9 0.55 1.6 ; END END A
PIN B PORT LAYER m1 ; RECT 0.9 1.35 1.3 1.7 ; END END B
PIN Y PORT LAYER m1 ; RECT 1.8 0.6 2.2 2.4 ; RECT 1.2 2.1 2.2 2.4 ; END END Y
` + rails + `OBS LAYER m1 ; RECT 0.85 0.5 1.5 0.9 ; END
END GATE
MACRO SINK CLASS CORE ; SIZE 2.5 BY 3 ;
PIN A DIRECTION INPUT ; ANTENNAGATEAREA 0.05 ; PORT LAYER m1 ; RECT 0.55 0.9 0.95 1.6 ; END END A
PIN Y DIRECTION OUTPUT ; ANTENNADIFFAREA 1 ; PORT LAYER m1 ; RECT 1.55 0.9 1.95 1.6 ; END END Y
` + rails + "END SINK\nEND LIBRARY\n"
}

const header = "VERSION 5.8 ;\nDESIGN block ;\nUNITS DISTANCE MICRONS 1000 ;\n"

// placedBlock returns the DEF of three rows of gates, with random nets and no wires.
func placedBlock(random *rand.Rand) string {
	var cells, pins []string
	for i := range 12 {
		at := layout.Pt(int64(1000+i%4*3000+random.IntN(2)*500), int64(1000+i/4*3000))
		orient := [...]string{"N", "FN", "FS", "S"}[i/4%2*2+random.IntN(2)]
		cells = append(cells, fmt.Sprintf("- u%d GATE + PLACED ( %d %d ) %s ;\n", i, at.X, at.Y, orient))
		for _, pin := range []string{"A", "B", "Y"} {
			pins = append(pins, fmt.Sprintf("( u%d %s )", i, pin))
		}
	}
	random.Shuffle(len(pins), func(i, j int) { pins[i], pins[j] = pins[j], pins[i] })
	nets := []string{"- n0 ( PIN in ) " + pins[0] + " ;\n"}
	for pins = pins[1:]; len(pins) > 1; {
		k := min(2+random.IntN(3), len(pins))
		nets, pins = append(nets, fmt.Sprintf("- n%d %s + USE SIGNAL ; # a comment\n", len(nets), strings.Join(pins[:k], " "))), pins[k:]
	}
	return header + "DIEAREA ( 0 0 ) ( 14000 11000 ) ;\nCOMPONENTS 12 ;\n" + strings.Join(cells, "") + "END COMPONENTS\n" +
		fmt.Sprintf("PINS 1 ;\n- in + NET n0 + LAYER m3 ( 0 -100 ) ( 900 100 ) + PLACED ( 0 %d ) N ;\nEND PINS\n", 2000+50*random.IntN(100)) +
		fmt.Sprintf("NETS %d ;\n%sEND NETS\nEND DESIGN\n", len(nets), strings.Join(nets, ""))
}

// bench reads DEFs with one library.
type bench struct {
	testing.TB
	library *formats.Library
}

func newBench(tb testing.TB, lefs ...string) bench {
	if lefs == nil {
		lefs = []string{filepath.Join(tb.TempDir(), "made-up.lef")}
		require.NoError(tb, os.WriteFile(lefs[0], []byte(technology()), 0o600))
	}
	library, err := formats.ReadLibrary(tb.Context(), lefs...)
	require.NoError(tb, err)
	return bench{tb, library}
}

func (b bench) read(text string) *layout.Design {
	designs, err := formats.Read(b.Context(), strings.NewReader(text), "chip.def", formats.ReadOptions{Library: b.library})
	require.NoError(b, err, "%.5000s", text)
	return designs[0]
}

func (b bench) write(d *layout.Design) string {
	var text bytes.Buffer
	_, err := formats.Write(&text, d, formats.DEF, formats.WriteOptions{})
	require.NoError(b, err)
	return text.String()
}

// fix repairs a DEF, and returns the report and the revised text.
func (b bench) fix(text string, o fix.Options) (*check.Report, string) {
	d := b.read(text)
	result, err := fix.Run(b.Context(), d, o)
	require.NoError(b, err)
	var revised bytes.Buffer
	_, err = formats.ReviseDEF(b.Context(), &revised, strings.NewReader(text), d, result.Design)
	require.NoError(b, err)
	return result.Report, revised.String()
}

func errorsOf(r *check.Report) (errors []check.Violation) {
	for _, v := range r.Violations {
		if v.Severity == check.Error && v.Waived == "" {
			errors = append(errors, v)
		}
	}
	return errors
}

// wiringFaults returns the violations, warnings included, but for those of the made-up netlists.
func wiringFaults(r *check.Report) []check.Violation {
	return slices.DeleteFunc(slices.Clone(r.Violations), func(v check.Violation) bool { return v.Rule == "floating" || v.Rule == "unpowered" })
}

// lessEntries returns a DEF without the entries of some nets.
func lessEntries(text string, nets []string) string {
	start := strings.Index(text, "\nNETS")
	for _, name := range nets {
		from := start + strings.Index(text[start:], "- "+name+" ")
		text = text[:from] + text[from+strings.IndexByte(text[from:], ';'):]
	}
	return text
}
