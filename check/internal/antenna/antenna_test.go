package antenna_test

import (
	"bytes"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/formats"
	"github.com/keepout-eda/keepout/internal/shared"
	"github.com/keepout-eda/keepout/layout"
)

func design(tb testing.TB, lef, def string) *layout.Design {
	library := &formats.Library{}
	require.NoError(tb, library.Read(tb.Context(), strings.NewReader(lef), "t.lef"))
	def = "VERSION 5.8 ; DESIGN t ; UNITS DISTANCE MICRONS 1000 ;\n" + def + "\nEND DESIGN"
	designs, err := formats.Read(tb.Context(), strings.NewReader(def), "t.def", formats.ReadOptions{Library: library})
	require.NoError(tb, err)
	return designs[0]
}

func antennas(tb testing.TB, d *layout.Design) *check.Report {
	report, err := check.Run(tb.Context(), d, check.Options{Rules: []string{"antenna"}})
	require.NoError(tb, err)
	return report
}

func ratios(r *check.Report) (all []string) {
	for _, v := range r.Violations {
		all = append(all, fmt.Sprint(v.Layer, " ", v.Measured))
	}
	return all
}

// library has two metals, and a macro g whose pin is 0.1 square on m1.
func library(m1, m2, pin string) string {
	return `UNITS DATABASE MICRONS 1000 ; END UNITS
		LAYER m1 TYPE ROUTING ; WIDTH 0.1 ; ` + m1 + ` END m1
		LAYER v1 TYPE CUT ; END v1
		LAYER m2 TYPE ROUTING ; WIDTH 0.1 ; ` + m2 + ` END m2
		VIA v LAYER m1 ; RECT -.05 -.05 .05 .05 ; LAYER v1 ; RECT -.05 -.05 .05 .05 ; LAYER m2 ; RECT -.05 -.05 .05 .05 ; END v
		MACRO g SIZE 1 BY 1 ; PIN A DIRECTION INPUT ; ` + pin + ` PORT LAYER m1 ; RECT -.05 -.05 .05 .05 ; END END A END g`
}

// wired returns a cell at the origin, and a net on its pin.
func wired(pins, wiring string) string {
	return "COMPONENTS 1 ; - u g + PLACED ( 0 0 ) N ; END COMPONENTS\n" + pins + "\nNETS 1 ; - n ( u A ) " + wiring + " ; END NETS"
}

func TestRatios(t *testing.T) {
	const (
		gate = "ANTENNAGATEAREA 0.01 ;"
		// The wire meets the second port of a pin with this one.
		firstPort = `PROPERTY LEF58_MUSTJOINALLPORTS "MUSTJOINALLPORTS ;" ; PORT LAYER m1 ; RECT 0 .5 .1 .6 ; END`
		// This wire is 2 by 0.1, so its ratio is 20.
		wire = "+ ROUTED m1 ( 0 0 ) ( 1900 0 )"
		port = "PINS 1 ; - p + NET n + LAYER m1 ( -50 -50 ) ( 50 50 ) + PLACED ( 1900 0 ) N %s ; END PINS"
	)
	for name, c := range map[string]struct {
		m1, m2, pin, pins, wiring string
		want                      []string
	}{
		"at the limit":                           {m1: "ANTENNAAREARATIO 20 ;", pin: gate, wiring: wire},
		"one step past it":                       {m1: "ANTENNAAREARATIO 20 ;", pin: gate, wiring: "+ ROUTED m1 ( 0 0 ) ( 1901 0 )", want: []string{"m1 20.01"}},
		"a later statement replaces the earlier": {m1: "ANTENNAAREARATIO 5 ; ANTENNAAREARATIO 20 ;", pin: gate, wiring: wire},
		"a jumper cuts it":                       {m1: "ANTENNAAREARATIO 10 ;", m2: "ANTENNAAREARATIO 10 ;", pin: gate, wiring: "+ ROUTED m1 ( 0 0 ) v ( 400 0 ) v ( 9000 0 )"},
		"the ratio inside is the start":          {m2: "ANTENNACUMAREARATIO 25 ;", pin: gate + "ANTENNAMAXAREACAR 7 LAYER m1 ;", wiring: wire + " v", want: []string{"m2 28"}},
		"a partial area that it holds counts once": {m2: "ANTENNACUMAREARATIO 25 ;", wiring: wire + " v", want: []string{"m2 28"},
			pin: gate + "ANTENNAPARTIALMETALAREA 0.03 LAYER m1 ; ANTENNAMAXAREACAR 7 LAYER m1 ;"},
		"the side ratio inside": {m1: "THICKNESS 0.1 ; ANTENNACUMSIDEAREARATIO 50 ;", pin: gate + "ANTENNAMAXSIDEAREACAR 9 LAYER m1 ;", wiring: wire, want: []string{"m1 51"}},
		"the cut ratio inside goes on in the metal": {m2: "ANTENNACUMROUTINGPLUSCUT ; ANTENNACUMAREARATIO 5 ;", wiring: "+ ROUTED m1 ( 0 0 ) v", want: []string{"m2 6"},
			pin: gate + "ANTENNAMAXCUTCAR 4 LAYER v1 ;"},
		"a partial area with no layer is on each": {m2: "ANTENNAAREARATIO 5 ;", pin: gate + "ANTENNAPARTIALMETALAREA 0.05 ;", wiring: wire + " v", want: []string{"m2 6"}},
		"a port protects nothing":                 {m1: "ANTENNAAREARATIO 10 ;", pin: gate, pins: fmt.Sprintf(port, ""), wiring: wire, want: []string{"m1 20"}},
		"unless it has diffusion":                 {m1: "ANTENNAAREARATIO 10 ;", pin: gate, pins: fmt.Sprintf(port, "+ ANTENNAPINDIFFAREA 100"), wiring: wire},
		"its areas are in DEF units": {m1: "ANTENNAAREARATIO 10 ;", pin: gate, wiring: wire, want: []string{"m1 12.5"},
			pins: fmt.Sprintf(port, "+ ANTENNAPINPARTIALMETALAREA 50000 LAYER m1 + ANTENNAMODEL OXIDE1 + ANTENNAPINGATEAREA 10000")},
		"a polygon is measured as drawn": {m1: "THICKNESS 1 ; ANTENNAAREARATIO 5 ; ANTENNASIDEAREARATIO 100 ;", pin: gate, want: []string{"m1 6", "m1 120"},
			pins: "SPECIALNETS 1 ; - n + POLYGON m1 ( -50 -50 ) ( 350 -50 ) ( -50 250 ) ; END SPECIALNETS"},
		"a drawn cut joins the layers": {m2: "ANTENNAAREARATIO 10 ;", pin: gate, wiring: "+ ROUTED m2 ( 0 0 ) ( 1900 0 )", want: []string{"m2 20"},
			pins: "SPECIALNETS 1 ; - n + RECT v1 ( -50 -50 ) ( 50 50 ) ; END SPECIALNETS"},
		"every port of a pin leads to its gate": {m1: "ANTENNAAREARATIO 10 ;", pin: gate + firstPort, wiring: wire, want: []string{"m1 21"}},
		"and to its diffusion": {m1: "ANTENNAAREARATIO 10 ;", pin: "ANTENNADIFFAREA 1 ;" + firstPort, wiring: wire,
			pins: fmt.Sprintf(port, "+ ANTENNAPINGATEAREA 10000")},
		"a missing cell may be a diode": {m1: "ANTENNAAREARATIO 10 ;", pin: gate, wiring: "( d A ) " + wire,
			pins: "COMPONENTS 1 ; - d diode + PLACED ( 1900 0 ) N ; END COMPONENTS"},
	} {
		t.Run(name, func(t *testing.T) {
			d := design(t, library(c.m1, c.m2, c.pin), wired(c.pins, c.wiring))
			assert.Equal(t, c.want, ratios(antennas(t, d)))

			var table, lef, def bytes.Buffer
			for format, to := range map[formats.Format]*bytes.Buffer{formats.CSV: &table, formats.LEF: &lef, formats.DEF: &def} {
				_, err := formats.Write(to, d, format, formats.WriteOptions{})
				require.NoError(t, err)
			}
			written := &formats.Library{}
			require.NoError(t, written.Read(t.Context(), &lef, "t.lef"))
			for file, text := range map[string]*bytes.Buffer{"t.csv": &table, "t.def": &def} {
				back, err := formats.Read(t.Context(), text, file, formats.ReadOptions{Library: written})
				require.NoError(t, err)
				assert.Equal(t, c.want, ratios(antennas(t, back[0])), "through %s", file)
			}
		})
	}
}

func TestViolationNamesGateLayerRatioAndLimit(t *testing.T) {
	d := design(t, library("ANTENNAAREARATIO 10 ;", "", "ANTENNAGATEAREA 0.01 ;"), wired("", "+ ROUTED m1 ( 0 0 ) ( 1900 0 )"))
	v := antennas(t, d).Violations[0]
	assert.Equal(t, "gate u/A is on an antenna of net n: its area ratio on m1 is 20, over the limit of 10", v.Message)
	assert.Equal(t, "ANTENNAAREARATIO 10 (t.lef:2)", v.Statement)
	assert.Equal(t, [4]float64{-0.05, -0.05, 1.95, 0.05}, v.BBox)
	assert.Contains(t, v.Metal, v.BBox)
	assert.Equal(t, []check.Gate{{Pin: "u/A", Layer: "m1", BBox: [4]float64{-0.05, -0.05, 0.05, 0.05}}}, v.Gates)
}

func TestSmallLimitKeepsItsDigits(t *testing.T) {
	d := design(t, library("ANTENNAAREARATIO 0.004 ;", "", "ANTENNAGATEAREA 1 ;"), wired("", "+ ROUTED m1 ( 0 0 ) ( 1900 0 )"))
	assert.Contains(t, antennas(t, d).Violations[0].Message, "is 0.2, over the limit of 0.004")
}

func TestStatementThatWasNotUnderstoodMayExcuseIt(t *testing.T) {
	const unread = `PROPERTY LEF57_ANTENNAGATEPWL "ANTENNAGATEPWL OXIDE1 ( ( 0 1 ) ) ;" ;`
	for _, c := range []struct {
		m1, m2  string
		excused bool
	}{
		{"", "ANTENNAAREARATIO 0.5 ;" + unread, true},
		{unread, "ANTENNACUMAREARATIO 0.5 ;", true},
		{unread, "ANTENNAAREARATIO 0.5 ;", false},
	} {
		d := design(t, library(c.m1, c.m2, "ANTENNAGATEAREA 0.01 ;"), wired("", "+ ROUTED m1 ( 0 0 ) v"))
		message := antennas(t, d).Violations[0].Message
		assert.Equal(t, c.excused, strings.Contains(message, "may excuse it: PROPERTY LEF57_ANTENNAGATEPWL"), message)
	}
}

func TestWhatCannotBeDecidedIsListed(t *testing.T) {
	const limit, gate = "ANTENNAAREARATIO 10 ;", "ANTENNAGATEAREA 0.01 ;"
	for want, c := range map[string][4]string{
		"m1: ANTENNASIDEAREARATIO (m1 has no THICKNESS)":                             {"ANTENNASIDEAREARATIO 1 ;", "", gate},
		"m2: ANTENNACUMSIDEAREARATIO (m1 has no THICKNESS)":                          {"", "THICKNESS 1 ; ANTENNACUMSIDEAREARATIO 1 ;", gate},
		"antenna at inputs with no ANTENNAGATEAREA (macro g is left out)":            {limit},
		"antenna (no pin on a net has an ANTENNAGATEAREA)":                           {limit, "", "ANTENNADIFFAREA 1 ;"},
		"antenna at gates of an oxide that no layer limits (macro g is left out)":    {limit, "", "ANTENNAMODEL OXIDE2 ;" + gate},
		"antenna values on a layer that no LEF defines (macro g is left out)":        {limit, "", "ANTENNAGATEAREA 1 LAYER poly ;"},
		"antenna on supply nets, whose diffusion no LEF gives (macro g is left out)": {limit, "", gate, "+ USE POWER"},
		"m1: LEF58_ANTENNAGATEPLUSDIFF PWL":                                          {limit + `PROPERTY LEF58_ANTENNAGATEPLUSDIFF "ANTENNAGATEPLUSDIFF PWL ((0 1)) ;" ;`, "", gate},
	} {
		assert.Contains(t, antennas(t, design(t, library(c[0], c[1], c[2]), wired("", c[3]))).NotChecked, want)
	}
}

func TestGateOnSupplyWithNoUseIsListedAndNotFlagged(t *testing.T) {
	lef := library("ANTENNAAREARATIO 10 ;", "", "ANTENNAGATEAREA 0.01 ;") +
		"\nMACRO s SIZE 1 BY 1 ; PIN vdd USE POWER ; PORT LAYER m1 ; RECT -.05 -.05 .05 .05 ; END END vdd END s"
	for _, pins := range []string{"( u A ) ( * vdd )", "( u A )"} {
		report := antennas(t, design(t, lef, `COMPONENTS 2 ; - u g + PLACED ( 0 0 ) N ; - w s + PLACED ( 5000 0 ) N ; END COMPONENTS
			SPECIALNETS 1 ; - vdd `+pins+` + ROUTED m1 100 ( 0 0 ) ( 5000 0 ) ; END SPECIALNETS`))
		assert.Empty(t, report.Violations, pins)
		assert.Contains(t, report.NotChecked, "antenna on supply nets, whose diffusion no LEF gives (macro g is left out)", pins)
	}
}

func TestBadStatementsAreErrors(t *testing.T) {
	for statement, want := range map[string]string{
		"ANTENNAAREARATIO -1 ;":                          "want a number from 0",
		"ANTENNAAREARATIO ;":                             "want a number",
		"ANTENNAMODEL OXIDE33 ;":                         "OXIDE1 to OXIDE32",
		"ANTENNADIFFAREARATIO PWL ( ) ;":                 "needs a point",
		"ANTENNADIFFAREARATIO PWL ( ( 1 5 ) ( 0 6 ) ) ;": "must ascend",
		"MAXIMUMDENSITY 101 ;":                           "up to 100",
	} {
		err := (&formats.Library{}).Read(t.Context(), strings.NewReader(library(statement, "", "")), "t.lef")
		require.ErrorContains(t, err, want, statement)
		require.ErrorContains(t, err, "t.lef:2", statement)
	}
}

func rows(t *testing.T, name string) (all [][]string) {
	text, err := os.ReadFile(shared.Data(t, "antenna", name))
	require.NoError(t, err)
	for _, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:] {
		all = append(all, strings.Split(line, "\t"))
	}
	return all
}

// OpenROAD's own tests, named ant_, have so little wire that its leaving out
// pin metal shows. There, only its violations must be found.
func TestFindsWhatOpenROADReports(t *testing.T) {
	known := rows(t, "violations.tsv")
	for _, row := range rows(t, "designs.tsv") {
		t.Run(row[0], func(t *testing.T) {
			var lefs []string
			for lef := range strings.FieldsSeq(row[2]) {
				lefs = append(lefs, shared.Data(t, lef))
			}
			library, err := formats.ReadLibrary(t.Context(), lefs...)
			require.NoError(t, err)
			designs, err := formats.ReadFile(t.Context(), shared.Data(t, row[1]), formats.ReadOptions{Library: library})
			require.NoError(t, err)
			found, matched, realDesign := antennas(t, designs[0]).Violations, map[int]bool{}, !strings.HasPrefix(row[0], "ant_")
			for _, want := range known {
				if want[0] != row[0] {
					continue
				}
				i := slices.IndexFunc(found, func(v check.Violation) bool {
					return v.Nets[0] == want[1] && v.Layer == want[3] && strings.Contains(v.Statement, "SIDEAREA") &&
						slices.ContainsFunc(v.Gates, func(g check.Gate) bool { return g.Pin == want[2] })
				})
				require.GreaterOrEqual(t, i, 0, "%v is not found", want)
				matched[i] = true
				if ratio, _ := strconv.ParseFloat(want[5], 64); realDesign {
					assert.InEpsilon(t, ratio, found[i].Measured, 0.05, "%v", want)
				}
			}
			if realDesign {
				assert.Len(t, found, len(matched))
			}
		})
	}
}

// BenchmarkOneLargeNet reports how many times as long a net of 100,000 pins takes as one of 10,000.
func BenchmarkOneLargeNet(b *testing.B) {
	seconds := func(pins int) float64 {
		var cells, wiring strings.Builder
		for i := range pins {
			x, y := 1000*(i%300), 1000*(i/300)
			fmt.Fprintf(&cells, "- u%d g + PLACED ( %d %d ) N ;\n", i, x, y)
			fmt.Fprintf(&wiring, "NEW m1 ( %d %d ) ( %d * ) v ( * %d )\n", x, y, x+500, y+1000)
		}
		d := design(b, library("ANTENNAAREARATIO 5 ;", "ANTENNACUMAREARATIO 9 ;", "ANTENNAGATEAREA 0.01 ;"),
			fmt.Sprintf("COMPONENTS %d ;\n%sEND COMPONENTS\nNETS 1 ; - n ( * A ) + ROUTED m1 ( 0 0 ) ( 299000 0 )\n%s; END NETS", pins, &cells, &wiring))
		start := shared.CPUTime()
		require.NotEmpty(b, antennas(b, d).Violations)
		return (shared.CPUTime() - start).Seconds()
	}
	for b.Loop() {
		b.ReportMetric(seconds(100_000)/seconds(10_000), "x-for-10x")
	}
}
