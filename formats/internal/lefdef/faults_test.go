package lefdef

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/formats/internal/lefdef/def"
	"github.com/keepout-eda/keepout/formats/internal/syntax"
	"github.com/keepout-eda/keepout/layout"
)

// sampler uses most of the language.
var sampler = file(`HISTORY made "by hand ;
PROPERTYDEFINITIONS NET tag STRING ; END PROPERTYDEFINITIONS
DIEAREA ( 0 0 ) ( 20000 9000 ) ;
ROW r core 0 0 N DO 9 BY 1 STEP 100 0 ;
TRACKS X 0 DO 5 STEP 200 LAYER m1 ;
VIAS 1 ; - g + VIARULE r + CUTSIZE 20 20 + LAYERS m1 v1 m2 + CUTSPACING 10 10 + ENCLOSURE 2 8 4 10 + ROWCOL 2 3 ; END VIAS
STYLES 1 ; - STYLE 0 ( 10 10 ) ( -10 10 ) ( -10 -10 ) ( 10 -10 ) ; END STYLES
NONDEFAULTRULES 1 ; - fat + LAYER m1 WIDTH 140 SPACING 9 + MINCUTS v1 2 ; END NONDEFAULTRULES
` + threeCells + `
PINS 1 ; - p + NET n + USE CLOCK + LAYER m2 ( -5 0 ) ( 5 90 ) + FIXED ( 70 0 ) E ; END PINS
BLOCKAGES 2 ; - LAYER m1 + PUSHDOWN RECT ( 0 0 ) ( 9 9 ) ; - PLACEMENT RECT ( 0 0 ) ( 9 9 ) ; END BLOCKAGES
FILLS 1 ; - LAYER m2 + OPC RECT ( 0 0 ) ( 4 4 ) ; END FILLS
SPECIALNETS 1 ; - vdd ( * VDD ) + USE POWER + FIXED m1 80 + SHAPE STRIPE ( 0 1900 ) ( 9000 * ) ( * 3000 ) g DO 2 BY 1 STEP 300 0
  + COVER + POLYGON m2 ( 0 0 ) ( 90 0 ) ( 0 90 ) ; END SPECIALNETS
NETS 2 ; - n ( PIN p ) ( u2 A ) + PROPERTY tag "a ; - b" + NONDEFAULTRULE fat
  + ROUTED m1 ( 0 0 ) MASK 1 ( 500 * 0 ) V12 ( * 900 ) RECT ( 0 0 300 300 ) NEW m1 TAPER STYLE 0 ( 0 0 ) ( 40 0 ) ;
- MUSTJOIN ( w R ) + FIXED m1 ( 9100 100 ) ( 10100 * ) ; END NETS
BEGINEXT "other" anything " at all ENDEXT`)

func TestFaultsInDEF(t *testing.T) {
	lib := library(t, techLEF, cellLEF)
	path := func(points string) string { return nets("- n + ROUTED m1 " + points + " ;") }
	for want, body := range map[string]string{
		`t.def:2: found "NETZ", want a DEF statement`:       "NETZ 1 ;",
		`t.def:2: found "*", want a number`:                 path("( * 0 ) ( 1 0 )"),
		`t.def:3: found "1O", want a number`:                path("( 0 0 )\n( 1O 0 )"),
		`t.def:2: found "NaN", want a number`:               path("( NaN 0 )"),
		`t.def:2: found "5", want "(" or the name of a via`: path("( 0 0 ) 5 0 )"),
		`t.def:3: found "-", want ";" before it`:            nets("- a + SOURCE USER\n- b ;"),
		`t.def:2: found "-", want ";" before it`:            path("( 0 0 ) ( 1 0 ) - b"),
		"+ ROUTD is unknown here, and may hold a shape":     nets("- n + ROUTD m1 ( 0 0 ) ( 1 0 ) ;"),
		`found "+ SOURCE USER ( u2 A )", want no "("`:       nets("- n + SOURCE USER ( u2 A ) ;"),
		`found "+ WEIGHT 1 ROUTED m1`:                       nets("- n + WEIGHT 1 ROUTED m1 ( 0 0 ) ( 1 0 ) ;"),
		`found "+ SOURCE DIST FIXED`:                        "COMPONENTS ; - u inv + SOURCE DIST FIXED ( 0 0 ) N ; END COMPONENTS",
		`found "+ USE SIGNAL LAYER`:                         "PINS ; - p + USE SIGNAL LAYER m1 ( 0 0 ) ( 1 1 ) ; END PINS",
		"found a negative distance":                         specialNets("- n + ROUTED m1 -4 ( 0 0 ) ( 1 0 ) ;"),
		"larger than the limit":                             path("( 999999999999999 0 )"),
		"a distance is larger than the limit":               path("( 1e99 0 )"),
		"array of 99999 by 99999":                           path("( 0 0 ) V12 DO 99999 BY 99999 STEP 1 1"),
		"array of 4000000000 by 1":                          "VIAS ; - g + ROWCOL 1 4000000000 ; END VIAS",
		"reaches past the largest coordinate":               path("( 0 0 ) V12 DO 9999 BY 1 STEP 999999999999 1"),
		"does not describe 1 rows of 1 cuts":                "VIAS ; - g + CUTSIZE 1 1 + LAYERS m1 v1 m2 + PATTERN 1_x ; END VIAS",
		"the polygon crosses itself":                        "BLOCKAGES ; - LAYER m1 POLYGON ( 0 0 ) ( 9 9 ) ( 9 0 ) ( 0 5 ) ; END BLOCKAGES",
		"cell u2 is listed already on line 2":               threeCells + "COMPONENTS ; - u2 inv ; END COMPONENTS",
		"the layer of the wire after it is in doubt":        nets("- n + ROUTED m7 ( 0 0 ) V12 ( 5 0 ) ;"),
		"want nothing after END DESIGN":                     "END DESIGN " + nets(""),
		"UNITS differs":                                     "UNITS DISTANCE MICRONS 2000 ;",
		"blockage 1 is not where this note says":            `BEGINEXT "keepout" OBSTACLE 1 ( 0 0 ) ( 1 1 ) LIMIT 3 ; ENDEXT`,
	} {
		_, err := parse(t, file(body), lib)
		var fault *syntax.Error
		require.ErrorAs(t, err, &fault, want)
		assert.ErrorContains(t, err, want)
	}
	_, err := parse(t, "DESIGN t ; END DESIGN", library(t, cellLEF))
	assert.ErrorContains(t, err, "no UNITS")
}

func TestFaultsInLEF(t *testing.T) {
	for want, text := range map[string]string{
		"the file is empty":                     "# nothing",
		`1.lef:1: found "HELLO"`:                "hello world ;",
		"1.lef:1: the layer has no TYPE":        "LAYER a WIDTH 1 ; END a",
		`1.lef:2: found "WIDTH", want ";"`:      "LAYER a TYPE ROUTING ; PITCH 1\nWIDTH 1 ; END a",
		"has 1 spacings, want 2":                "LAYER a TYPE ROUTING ; SPACINGTABLE PARALLELRUNLENGTH 0 1 WIDTH 0 1 ; END a",
		`1.lef:2: found "b", want END a`:        "MACRO a\nEND b",
		"RECT comes before any LAYER":           "MACRO a OBS RECT 0 0 1 1 ; END END a",
		"RECT is outside any PORT or OBS":       "MACRO a OSB LAYER m ; RECT 0 0 1 1 ; END END a",
		"array of 9999 by 9999":                 "MACRO a OBS LAYER m ; RECT ITERATE 0 0 1 1 DO 9999 BY 9999 STEP 1 1 ; END END a",
		"larger than the limit of 10000000 mic": "MACRO a SIZE 1e8 BY 1 ; END a",
		"1.lef:2: the file is cut short":        "MACRO a\nSIZE 1 BY 1 ;\n",
	} {
		assert.ErrorContains(t, (&Library{}).Add([]byte(text), layout.Source{File: "1.lef"}), want)
	}
}

func TestSlipsGiveWarnings(t *testing.T) {
	for want, body := range map[string]string{
		"NETS declares 999999999999 entries and lists 1":                          "NETS 999999999999 ; - n ; END NETS",
		"entries follow END NETS, and are read as part of that section":           nets("- a ;") + "- b ; END NETS",
		"net a is listed twice, and its entries are joined":                       nets("- a ; - a ;"),
		"the option + COLOUR is unknown here, and is not interpreted":             nets("- a + COLOUR red ;"),
		"USE PWR is unknown, and is taken as SIGNAL":                              nets(`- a + USE PWR + ORIGINAL a(0) + PROPERTY p "( (" ;`),
		"( * VDDD ) matches no pin of any cell":                                   threeCells + nets("- a ( * VDDD ) ;"),
		"some distances are not whole database units":                             "DIEAREA ( 0 0 ) ( 10.25 10 ) ;",
		"a special wire of width 0 has no metal, and is left out":                 specialNets("- n + ROUTED m1 0 ( 0 0 ) ( 5 0 ) ;"),
		"via V12 is defined differently in a LEF, and the DEF's takes precedence": "VIAS ; - V12 + RECT m1 ( 0 0 ) ( 1 1 ) ; END VIAS",
	} {
		assert.Equal(t, []string{want}, texts(chip(t, body).Warnings))
	}
}

func TestSlipsInUsedDefinitionsAreReported(t *testing.T) {
	lib := library(t, `LAYER m1 TYPE ROUTING ; DIRECTION HORIZ ; WIDTH 0.1 ; END m1
NONDEFAULTRULE wide LAYER M1 WIDTH 0.3 ; END M1 END wide
MACRO used PIN V USE PWR ; END V END used
MACRO unused END unused`)
	d, err := parse(t, file("COMPONENTS ; - u used + PLACED ( 0 0 ) FS ; END COMPONENTS "+nets("- n + NONDEFAULTRULE wide ;")), lib)
	require.NoError(t, err)
	assert.Equal(t, []string{
		"DIRECTION HORIZ is unknown, so the layer prefers none", "USE PWR is unknown, and is taken as SIGNAL",
		"macro used has no SIZE, so its cells turn about their origin",
	}, texts(d.Warnings))
	assert.Equal(t, []string{"layer M1 is not defined"}, texts(d.Missing))
}

func TestMisspeltStatementsInUsedDefinitionsAreReported(t *testing.T) {
	lib := library(t, `LAYER m1 TYPE ROUTING ; WIDTH 0.1 ; END m1
NONDEFAULTRULE wide LAYER m1 WIDTH 0.3 ; SPACNG 0.3 ; RESISTANCE RPERSQ 1 ; END m1 END wide
MACRO used SIZE 1 BY 1 ; ORIGN 1 1 ; SYMMETRY X ; PIN V USEE POWER ; DIRECTION INOUT ; ANTENNAGATEAREA 1 ; END V END used`)
	d, err := parse(t, file("COMPONENTS ; - u used + PLACED ( 0 0 ) N ; END COMPONENTS "+nets("- n + NONDEFAULTRULE wide ;")), lib)
	require.NoError(t, err)
	var want []string
	for _, word := range []string{"SPACNG", "ORIGN", "USEE"} {
		want = append(want, "the statement "+word+" is unknown here, and is not interpreted")
	}
	assert.ElementsMatch(t, want, texts(d.Warnings))
}

func TestViaThatRepeatsTheLibrarysIsNoSlip(t *testing.T) {
	d := chip(t, "VIAS ; - V12 + RECT m1 ( -80 -50 ) ( 80 50 ) + RECT v1 ( -40 -40 ) ( 40 40 ) + RECT m2 ( -100 -100 ) ( 100 120 ) ; END VIAS")
	assert.Empty(t, d.Warnings)
	assert.Equal(t, 1, d.ViaDefs.Len())
}

func TestSecondDieAreaMustAgree(t *testing.T) {
	const die = "UNITS DISTANCE MICRONS 1000 ;\nDIEAREA ( 0 0 ) ( 9 9 ) ;\n"
	_, err := parse(t, die+"DIEAREA ( 0 0 ) ( 9 9 ) ; END DESIGN", nil)
	require.NoError(t, err)
	_, err = parse(t, die+"DIEAREA ( 0 0 ) ( 5 5 ) ; END DESIGN", nil)
	require.ErrorContains(t, err, ":3: DIEAREA differs from an earlier")
}

func TestEveryTruncationIsRefused(t *testing.T) {
	lib := library(t, techLEF, cellLEF)
	for end := range len(strings.TrimSpace(sampler)) {
		_, err := parse(t, sampler[:end], lib)
		require.Error(t, err, "%q", sampler[:end])
	}
}

func TestReadingStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := Read(ctx, []byte(sampler), layout.Source{}, nil, 0)
	require.ErrorIs(t, err, context.Canceled)
}

// awkwardDEF has semicolons in comments and strings, and names that first appear late.
func awkwardDEF(rng *rand.Rand) []byte {
	pick := func(options ...string) string { return options[rng.IntN(len(options))] }
	var cells, wiring strings.Builder
	for i := range 150 {
		fmt.Fprintf(&cells, "- u%d %s %s+ PLACED ( %d 0 ) N ;%s", i, pick("inv", "inv", "twin", fmt.Sprint("m", i/20)),
			pick("", "", "+ SOURCE DIST ", `+ PROPERTY p "; - x inv ;" `), i, pick("\n", " ", " # ; - y inv ;\n"))
		fmt.Fprintf(&wiring, "- n%d ( u%d %s ) + %s m%d ( 0 0 ) ( %d * ) %s ;%s", i%140, i, pick("A", "L"), pick("ROUTED", "FIXED"),
			1+rng.IntN(2), i, pick("", "V12", fmt.Sprint("via", i/30), "V12 DO 2 BY 1 STEP 5 5"), pick("\n", " # ; - z ;\n"))
	}
	text := []byte(file("COMPONENTS ; " + cells.String() + "END COMPONENTS " + nets(wiring.String())))
	if rng.IntN(3) == 0 {
		text[rng.IntN(len(text))] = '('
	}
	return text
}

func TestResultDoesNotDependOnJobs(t *testing.T) {
	lib, faults := library(t, techLEF, cellLEF), 0
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 0))
		in := def.Input{Text: awkwardDEF(rng), Library: lib, Jobs: 1}
		want, wantErr := def.Read(t.Context(), in)
		in.Jobs, in.Chunk = 2+rng.IntN(3), 1+rng.IntN(300)
		got, err := def.Read(t.Context(), in)
		require.Equal(t, wantErr, err, "seed %d", seed)
		if err != nil {
			faults++
			continue
		}
		require.True(t, assert.ObjectsAreEqual(want, got), "seed %d", seed)
	}
	assert.Greater(t, faults, 5)
	assert.Less(t, faults, 30)
}
