package lefdef

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/layout"
)

func TestRegularWiring(t *testing.T) {
	for wiring, want := range map[string][]string{
		"m1 ( 0 0 ) ( 500 * ) ( * 300 )":                  {"m1 -50 -50 550 50", "m1 450 -50 550 350"},
		"m1 ( 0 0 10 ) ( 500 * 0 ) ( * 300 )":             {"m1 -10 -50 500 50", "m1 450 0 550 350"},
		"m1 ( 0 0 ) ( 500 * ) ( * * 7 )":                  {"m1 -50 -50 550 50"},
		"m1 ( 0 0 ) ( 500 * 9 ) ( * * 7 ) ( * 300 )":      {"m1 -50 -50 509 50", "m1 450 -7 550 350"},
		"m1 ( 0 0 ) ( 500 * 9 ) V12 ( * 900 )":            {"m1 -50 -50 509 50", "m2 400 -100 600 1000", "V12 500 0 N"},
		"m1 ( 0 0 ) ( 500 * ) V12 + NONDEFAULTRULE flush": {"m1 -50 -50 500 50", "V12 500 0 N"},
		"m1 ( 0 0 ) ( 500 * ) V12 ( * 900 )":              {"m1 -50 -50 550 50", "m2 400 -100 600 1000", "V12 500 0 N"},
		"m2 ( 0 0 ) V12 FE ( * * 5 ) ( 400 * )":           {"m1 -5 -50 450 50", "V12 0 0 FE"},
		"m1 ( 0 0 ) ( * * ) V12":                          {"V12 0 0 N"},
		"m1 ( 0 0 ) ( 0 0 )":                              {"m1 -50 -50 50 50"},
		"m1 ( 9 9 ) RECT ( -1 -2 3 4 ) ( 20 * )":          {"m1 -41 -41 70 59", "patch m1 8 7 12 13"},
		"m1 ( 0 0 ) VIRTUAL ( 70 80 ) ( * 200 )":          {"m1 20 30 120 250"},
		"m1 ( 0 0 ) MASK 2 ( 100 * ) MASK 031 V12":        {"m1 -50 -50 150 50", "V12 100 0 N"},
		"m1 (0 0) (100 *) new m2 (0 0) (* 10) # ( 1":      {"m1 -50 -50 150 50", "m2 -100 -100 100 110"},
		"m1 ( 0.5 0 ) ( 1e2 0.0 )":                        {"m1 -49.5 -50 150 50"},
		"m1 STYLE 4 ( 0 0 ) ( 100 100 )":                  {"m1 -10 0 0 -10 110 100 100 110"},

		"m1 ( 0 0 ) ( 500 * ) + NONDEFAULTRULE wide":                                 {"m1 -150 -150 650 150"},
		"m1 TAPER ( 0 0 ) ( 500 * ) V12 ( * 900 ) + NONDEFAULTRULE wide":             {"m1 -50 -50 550 50", "m2 250 -250 750 1150", "V12 500 0 N"},
		"m1 TAPERRULE odd ( 0 0 ) ( 500 * ) V12 ( * 900 )":                           {"m1 -52.5 -52.5 552.5 52.5", "m2 400 -100 600 1000", "V12 500 0 N"},
		"m2 ( 0 0 ) ( * 500 ) + NONDEFAULTRULE odd":                                  {"m2 -100 -100 100 600"},
		"m1 ( 0 0 ) ( 500 * ) NEW m1 ( 500 0 ) V12 + NONDEFAULTRULE long":            {"m1 -50 -50 590 50", "V12 500 0 N"},
		"m1 ( 0 0 ) ( 500 * 50 ) V12 + NONDEFAULTRULE long":                          {"m1 -50 -50 550 50", "V12 500 0 N"},
		"m1 ( 0 0 ) ( 9 * ) + SUBNET s NONDEFAULTRULE wide FIXED m1 ( 0 0 ) ( 9 * )": {"m1 -50 -50 59 50", "m1 -150 -150 159 150"},
	} {
		t.Run(wiring, func(t *testing.T) {
			d := chip(t, `STYLES 1 ; - STYLE 4 ( 10 0 ) ( 0 10 ) ( -10 0 ) ( 0 -10 ) ; END STYLES
				NONDEFAULTRULES 3 ; - odd + LAYER m1 WIDTH 105 ; - long + LAYER m1 WIDTH 100 WIREEXT 90 ;
				- flush + LAYER m1 WIDTH 100 WIREEXTENSION 0 ; END NONDEFAULTRULES
				`+nets("- n + ROUTED "+wiring+"\n;"))
			assert.Equal(t, want, metal(d))
			assert.Empty(t, d.Missing)
		})
	}
}

func TestSpecialWiring(t *testing.T) {
	for wiring, want := range map[string][]string{
		"+ ROUTED m1 30 ( 0 0 ) ( 100 * ) ( 105 * )":                             {"m1 0 -15 100 15", "m1 100 -15 105 15"},
		"+ FIXED m1 31 + SHAPE RING ( 0 0 ) ( 99 * ) ( * 50 )":                   {"m1 0 -15.5 114.5 15.5", "m1 83.5 -15.5 114.5 50"},
		"+ ROUTED m1 30 ( 0 0 5 ) ( 100 * 0 ) ( * 50 )":                          {"m1 -5 -15 100 15", "m1 85 0 115 50"},
		"+ SHIELD x m1 30 ( 0 0 ) ( 100 * ) V12 ( * 50 )":                        {"m1 0 -15 100 15", "m2 85 0 115 50", "V12 100 0 N"},
		"+ ROUTED m1 0 ( 1 2 ) V12 S DO 2 BY 2 STEP 10 20":                       {"V12 1 2 S", "V12 11 2 S", "V12 1 22 S", "V12 11 22 S"},
		"+ COVER + MASK 1 + VIA V12 W ( 1 2 ) ( 3 * )":                           {"V12 1 2 W", "V12 3 2 W"},
		"+ RECT m2 ( 9 9 ) ( 0 0 ) + POLYGON m1 ( 0 0 ) ( 9 * ) ( * 9 ) ( 0 0 )": {"patch m2 0 0 9 9", "patch m1 0 0 9 0 9 9"},
		"+ POLYGON m1 ( 0 0 ) ( 3 * ) ( * 3 ) ( 0 * ) ( * 1 ) ( 1 * ) ( * 2 ) ( 2 * ) ( * 1 ) ( 0 * )": {
			"patch m1 0 0 3 1", "patch m1 0 1 1 2", "patch m1 2 1 3 2", "patch m1 0 2 3 3",
		},
	} {
		t.Run(wiring, func(t *testing.T) {
			assert.Equal(t, want, metal(chip(t, specialNets("- n "+wiring+" ;"))))
		})
	}
}

func TestLayerRulesShapeWires(t *testing.T) {
	for rule, want := range map[string][]string{
		`PROPERTY LEF58_WIDTHTABLE "WIDTHTABLE 0.1 0.2 ; WIDTHTABLE 0.08 0.16 0.3 WRONGDIRECTION ;" ;`: {"m1 -50 -50 550 50", "m1 420 -50 580 350"},
		`PROPERTY LEF58_WIDTH "WIDTH 0.12 WRONGDIRECTION ;" ;`:                                         {"m1 -50 -50 550 50", "m1 440 -50 560 350"},
		`WIREEXTENSION 0.07 ;`: {"m1 -50 -50 550 50", "m1 450 -50 550 370"},
	} {
		lib := library(t, strings.Replace(techLEF, "END m1", rule+" END m1", 1))
		d := read(t, nets("- n + ROUTED m1 ( 0 0 ) ( 500 * ) ( * 300 ) V12 ;"), lib)
		assert.Equal(t, want, metal(d)[:2], rule)
	}
}

func TestGeneratedVias(t *testing.T) {
	want := []string{"m1 -31 -25 53 29", "m2 -34 -27 52 33", "v1 -30 -18 -10 -3", "v1 0 7 20 22", "v1 30 7 50 22"}
	fromDEF := chip(t, `VIAS 1 ; - g + VIARULE r + CUTSIZE 20 15 + LAYERS m1 v1 m2 + CUTSPACING 10 10 + ENCLOSURE 2 7 3 10
		+ ROWCOL 2 3 + ORIGIN 10 2 + OFFSET 1 0 -1 1 + PATTERN 1_8_1_R16 ; END VIAS`)
	assert.Equal(t, want, spellAll(fromDEF, fromDEF.ViaDefs.At(1).Shapes))

	fromLEF := read(t, nets("- n + ROUTED m1 ( 0 0 ) g ;"), library(t, techLEF, `VIA g VIARULE r ; CUTSIZE 0.02 0.015 ; LAYERS m1 v1 m2 ;
		CUTSPACING 0.01 0.01 ; ENCLOSURE .002 .007 .003 .01 ; ROWCOL 2 3 ; ORIGIN .01 .002 ; OFFSET .001 0 -.001 .001 ; PATTERN 1_8_1_6 ; END g`))
	via := fromLEF.ViaDefs.At(1)
	assert.Equal(t, want, spellAll(fromLEF, via.Shapes))
	assert.Equal(t, []layout.LayerID{1, 3}, []layout.LayerID{via.Bottom, via.Top})

	odd := chip(t, "VIAS 1 ; - g + VIARULE r + CUTSIZE 5 5 + LAYERS m1 v1 m2 + CUTSPACING 0 0 + ENCLOSURE 0 0 0 0 ; END VIAS")
	assert.Equal(t, "v1 -2.5 -2.5 2.5 2.5", spell(odd, odd.ViaDefs.At(1).Shapes[2]))
}

func TestFillsAndBlockages(t *testing.T) {
	d := chip(t, `DIEAREA ( 0 0 ) ( 0 90 ) ( 40 90 ) ( 40 50 ) ( 80 50 ) ( 80 0 ) ;
		BLOCKAGES 5 ;
		- LAYER m1 + COMPONENT c + SPACING 0 + EXCEPTPGNET RECT ( 0 0 ) ( 1 1 ) POLYGON ( 0 0 ) ( 5 0 ) ( 0 5 ) ;
		- LAYER v1 + DESIGNRULEWIDTH 7 RECT ( 3 3 ) ( 2 2 ) ;
		- LAYER m1 + FILLS RECT ( 0 0 ) ( 9 9 ) ; - LAYER m1 + SLOTS RECT ( 0 0 ) ( 9 9 ) ; - PLACEMENT + SOFT RECT ( 0 0 ) ( 9 9 ) ;
		END BLOCKAGES
		FILLS 2 ; - LAYER m2 + OPC RECT ( 0 0 ) ( 4 4 ) ; - VIA V12 + MASK 1 ( 5 5 ) ; END FILLS`)
	assert.Len(t, d.Boundary, 6)
	require.Equal(t, 3, d.Obstacles.Len())
	assert.Equal(t, "m1 0 0 5 0 0 5", spell(d, d.Obstacles.At(2).Shape))
	assert.True(t, d.Obstacles.At(2).HasSpacing && d.Obstacles.At(2).ExceptPower)
	assert.Equal(t, "0.007", d.Grid.Format(d.Obstacles.At(3).RuleWidth))
	assert.Equal(t, "t.def:5", d.Where(d.Obstacles.At(3).Pos))
	assert.Equal(t, []string{"patch m2 0 0 4 4", "V12 5 5 N"}, metal(d))
	assert.Equal(t, layout.NoNet, d.Patches.At(1).Net)
}

func TestFileWithoutCellsNeedsNoLEF(t *testing.T) {
	d := read(t, `VIAS 1 ; - x + RECT top10 ( -3 -3 ) ( 3 3 ) + RECT c ( -1 -1 ) ( 1 1 ) + RECT top9 ( -2 -2 ) ( 2 2 ) ; END VIAS
		PINS 2 ; - a + NET n + PLACED ( 0 0 ) N ; - b + NET n + LAYER top10 ( 0 0 ) ( 0 0 ) + PLACED ( 5 7 ) N ; END PINS `+
		nets("- n + ROUTED top9 ( 0 0 ) ( 5 * ) x ( * 7 ) ;"), nil)
	assert.Equal(t, []string{"top9 0 0 5 0", "top10 5 0 5 7", "x 5 0 N"}, metal(d))
	assert.Empty(t, d.Missing)
	assert.Equal(t, []layout.LayerID{1, 2, 3}, []layout.LayerID{d.LayerNamed("top9"), d.LayerNamed("c"), d.LayerNamed("top10")})
	assert.Equal(t, layout.CutLayer, d.Layers.At(2).Kind)
	assert.Equal(t, layout.Pin{Name: "b", Net: 1, Layer: 3, At: layout.Pt(10, 14), Pos: layout.Pos{Source: 1, Line: 3}}, d.Pins.At(2))

	onlyPins := read(t, "PINS 1 ; - a + NET n + PLACED ( 0 0 ) N ; END PINS", nil)
	assert.Equal(t, "n", onlyPins.Nets.At(onlyPins.Pins.At(1).Net).Name)
}
