package lefdef

import (
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/layout"
)

// layerWith reads a layer that has some rules, on a grid of 2000 ticks to the micron.
func layerWith(t *testing.T, kind, rules string) layout.Layer {
	t.Helper()
	d := read(t, "", library(t, "LAYER x TYPE "+kind+" ;\n"+rules+"\nEND x LAYER y TYPE CUT ; END y"))
	require.Equal(t, layout.Grid(2000), d.Grid)
	layer := d.Layers.At(1)
	layer.Name, layer.Kind, layer.Pos, layer.Unread = "", 0, layout.Pos{}, nil
	forget(reflect.ValueOf(&layer).Elem())
	return layer
}

// forget clears the text and place of every statement within v.
func forget(v reflect.Value) {
	switch {
	case v.Type() == reflect.TypeFor[layout.Statement]():
		v.SetZero()
	case v.Kind() == reflect.Pointer && !v.IsNil():
		forget(v.Elem())
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			forget(v.Field(i))
		}
	case v.Kind() == reflect.Slice:
		for i := range v.Len() {
			forget(v.Index(i))
		}
	}
}

func TestRoutingRules(t *testing.T) {
	for rules, want := range map[string]layout.Layer{
		"width 0.1 ; PITCH 1 ; THICKNESS 2 ;": {Width: 200, MinWidth: 200, Thickness: 2, Pitch: layout.Pt(2000, 2000)},
		"WIDTH 0.1 ; MINWIDTH 0.05 ; AREA 0.0100001 ; MINSIZE 0.1 0.2 0.3 0.4 ;": {
			Width: 200, MinWidth: 100, MinArea: 40001, MinSizes: []layout.Point{{X: 200, Y: 400}, {X: 600, Y: 800}},
		},
		"SPACING 0.1 ; SPACING 0.2 RANGE 1 1e30 ; SPACING 0.05 SAMENET PGONLY ;": {Spacings: []layout.Spacing{
			{Min: 200}, {Min: 400, Ranged: true, Low: 2000, High: math.MaxInt64}, {Min: 100, SameNet: true, PowerOnly: true},
		}},
		"SPACINGTABLE PARALLELRUNLENGTH 0 1 WIDTH 0 0.1 0.1 WIDTH 2 0.1 0.5 ;": {RunLengths: &layout.RunLengthTable{
			Widths: []int64{0, 4000}, Lengths: []int64{0, 2000}, Gaps: [][]int64{{200, 200}, {200, 1000}},
		}},
		`SPACING .1 ENDOFLINE .2 WITHIN .3 ; PROPERTY LEF58_SPACING "
			SPACING .1 ENDOFLINE .2 WITHIN .3 ENDTOEND .4 PARALLELEDGE .5 WITHIN .6 TWOEDGES ; " ;`: {LineEnds: []layout.LineEndSpacing{
			{Min: 200, Width: 400, Within: 600},
			{Min: 200, Width: 400, Within: 600, EndToEnd: 800, ParallelEdges: 2, ParallelSpace: 1000, ParallelWithin: 1200},
		}},
		"ACCURRENTDENSITY RMS FREQUENCY 1 2 ; WIDTH 7 8 ; TABLEENTRIES 1 2 3 4 ; FILLACTIVESPACING 5 ; FILLACTIVESPACING 6 ; NOVEL 3 ;": {
			Unchecked: []string{"ACCURRENTDENSITY", "FILLACTIVESPACING", "NOVEL"},
		},
		"SPACING 1 NOTCHLENGTH 2 CONCAVEENDS 3 ; MINSTEP 1 MAXEDGES 0 ; MINIMUMCUT 2 WIDTH 1 FROMBELOW ;": {
			Unchecked: []string{"SPACING CONCAVEENDS"}, MinSteps: []layout.MinStep{{Length: 2000, HasMaxEdges: true}},
			MinCuts: []layout.MinCut{{Cuts: 2, Width: 2000, From: layout.Below}},
		},
		`PROPERTY LEF58_SPACING "SPACING 1 ENDOFLINE 1 WITHIN 1 MINLENGTH 2 ; SPACING 0.1" colour "red" LEF58_AREA "AREA 1 EXCEPTMINWIDTH 2 ;" ;
			PROPERTY LEF58_EOLKEEPOUT "EOLKEEPOUT 1 EXTENSION 0 0 1 CLASS a ;" LEF58_MINWIDTH "MINWIDTH oops" ;`: {
			Spacings:  []layout.Spacing{{Min: 200}},
			Unchecked: []string{"LEF58_SPACING MINLENGTH", "LEF58_AREA EXCEPTMINWIDTH", "LEF58_EOLKEEPOUT CLASS", "LEF58_MINWIDTH"},
		},
	} {
		assert.Equal(t, want, layerWith(t, "ROUTING", rules), rules)
	}
}

func TestCutRules(t *testing.T) {
	for rules, want := range map[string]layout.Layer{
		"SPACING .1 CENTERTOCENTER ; SPACING .2 ADJACENTCUTS 3 WITHIN .3 ; SPACING .1 SAMENET LAYER y STACK ;": {CutSpacings: []layout.CutSpacing{
			{Min: 200, CenterToCenter: true}, {Min: 400, AdjacentCuts: 3, Within: 600}, {Min: 200, SameNet: true, Other: 2, Stack: true},
		}},
		"SPACING 1 PARALLELOVERLAP ; SPACING 1 LAYER z ; ENCLOSURE BELOW 1 2 ; PREFERENCLOSURE 3 3 ;": {
			CutSpacings: []layout.CutSpacing{{Min: 2000, ParallelOverlap: true}}, Unchecked: []string{"SPACING LAYER"},
			Enclosures: []layout.Enclosure{{Side: layout.Below, First: 2000, Second: 4000}},
		},
		`PROPERTY LEF58_SPACINGTABLE "SPACINGTABLE DEFAULT 0.1 CUTCLASS a b a - - - - b - - - - ;" ;`: {CutSpacings: []layout.CutSpacing{{Min: 200}}},
		`PROPERTY LEF58_SPACINGTABLE "SPACINGTABLE DEFAULT 0.1 LAYER y CUTCLASS a END b b SIDE - - 0.05 0.3 ;" ;`: {CutTables: []layout.CutTable{{
			Default: 200, Other: 2, Columns: []layout.CutHeading{{Class: "a", Edge: layout.EndEdge}, {Class: "b"}},
			Rows: []layout.CutRow{{Heading: layout.CutHeading{Class: "b", Edge: layout.SideEdge}, Gaps: [][2]int64{{200, 200}, {100, 600}}}},
		}}},
		`PROPERTY LEF58_SPACINGTABLE "SPACINGTABLE DEFAULT 0.1 PRL 1 CUTCLASS a a - - ;" ;`: {Unchecked: []string{"LEF58_SPACINGTABLE PRL"}},
	} {
		assert.Equal(t, want, layerWith(t, "CUT", rules), rules)
	}
}

func TestSettings(t *testing.T) {
	d := read(t, "", library(t, techLEF, `USEMINSPACING OBS OFF ; CLEARANCEMEASURE MAXXY ; MANUFACTURINGGRID 0.00025 ; MAXVIASTACK 3 ;
		SPACING SAMENET m1 m1 0.05 ; SAMENET m1 m2 1 ; END SPACING`))
	assert.Equal(t, layout.Grid(4000), d.Grid)
	assert.Equal(t, layout.Grid(1000), d.FileGrid)
	assert.Equal(t, layout.Technology{
		GridStatement:     d.Technology.GridStatement,
		ManufacturingGrid: 20, TrueObstructionWidth: true, MaxXY: true, Unchecked: []string{"MAXVIASTACK", "SPACING SAMENET"},
	}, d.Technology)
	spacings := d.Layers.At(1).Spacings
	forget(reflect.ValueOf(spacings))
	assert.Equal(t, []layout.Spacing{{Min: 400}, {Min: 200, SameNet: true}}, spacings)
	assert.Equal(t, []string{"MANUFACTURINGGRID in 2.lef differs from that in 1.lef, which takes precedence"}, texts(d.Warnings))
}

func TestMacroGeometry(t *testing.T) {
	lib := library(t, `MACRO m SIZE 9 BY 9 ; OBS
		LAYER m1 ; PATH 0 0 1 0 1 1 ; WIDTH 0.005 ; PATH MASK 1 ( 2 2 ) ;
		LAYER m2 EXCEPTPGNET ; RECT ITERATE 0 0 1 1 DO 2 BY 1 STEP 3 0 ; POLYGON 0 0 1 0 0 1 0 0 ;
		VIA ITERATE 5 5 V12 DO 1 BY 1 STEP 0 0 ; END END m`, techLEF)
	d := read(t, "COMPONENTS 1 ; - u m + PLACED ( 0 0 ) N ; END COMPONENTS", lib)
	var got []string
	for _, o := range d.Macros.At(1).Obstructions {
		got = append(got, spell(d, o.Shape))
		assert.Equal(t, o.Pos.Line == 3, o.ExceptPower)
	}
	assert.Equal(t, []string{
		"m1 -50 -50 1050 50", "m1 950 -50 1050 1050", "m1 1997.5 1997.5 2002.5 2002.5",
		"m2 0 0 1000 1000", "m2 3000 0 4000 1000", "m2 0 0 1000 0 0 1000",
		"m1 4920 4950 5080 5050", "v1 4960 4960 5040 5040", "m2 4900 4900 5100 5120",
	}, got)
}

func TestRepeatedDefinitions(t *testing.T) {
	const used = "COMPONENTS 1 ; - u inv + PLACED ( 0 0 ) N ; END COMPONENTS"
	respelt := strings.ReplaceAll(cellLEF, "0.2 ", "0.200 # a comment\n")
	assert.Empty(t, read(t, used, library(t, techLEF, cellLEF, techLEF, respelt)).Warnings)

	lib := library(t, "LAYER m2 TYPE ROUTING ; WIDTH 9 ; END m2", techLEF, cellLEF, strings.Replace(cellLEF, "SIZE 1", "SIZE 3", 1))
	d := read(t, "", lib)
	assert.Equal(t, []string{
		"layer m2 in 1.lef differs from the one at 2.lef:6, which takes precedence",
		"macro inv in 4.lef differs from the one at 3.lef:2, which takes precedence",
	}, texts(d.Warnings))
	assert.Equal(t, "0.2", d.Grid.Format(d.Layers.At(3).Width))
	_, err := parse(t, file(used), lib)
	require.EqualError(t, err, "t.def:2: macro inv is defined differently at 3.lef:2 and 4.lef:2: give only one of them")
}

func TestOrderOfLibrariesDoesNotMatter(t *testing.T) {
	files := []layout.Source{{File: "tech.lef"}, {File: "cells.lef"}}
	var designs []*layout.Design
	for _, order := range [][]int{{0, 1}, {1, 0}} {
		lib := &Library{}
		for _, i := range order {
			require.NoError(t, lib.Add([]byte([]string{techLEF, cellLEF}[i]), files[i]))
		}
		designs = append(designs, read(t, threeCells, lib))
	}
	assert.Equal(t, designs[0], designs[1])
}

func TestRulesAreRoundedToTheDatabaseGrid(t *testing.T) {
	d := read(t, "", library(t, `UNITS DATABASE MICRONS 1000 ; END UNITS
		LAYER m TYPE ROUTING ; WIDTH 0.018 ; PITCH 0.03625 ;
		PROPERTY LEF58_EOLKEEPOUT "
		  EOLKEEPOUT 0.01825 # a comment
		  EXTENSION 0.0 0.0125 0.01825 ;" ; END m`))
	l := d.Layers.At(1)
	k := l.LineEndKeepouts[0]
	assert.Equal(t, []string{"0.018", "0.013", "0.03625"}, []string{d.Grid.Format(k.Width), d.Grid.Format(k.Side), d.Grid.Format(l.Pitch.X)})
	assert.Equal(t, "EOLKEEPOUT 0.01825 EXTENSION 0.0 0.0125 0.01825 1.lef:4", k.Statement.Text+" "+d.Where(k.Statement.Pos))
	assert.Equal(t, []string{"values of rules are rounded to the LEF's database grid: 0.01825 to 0.018, 0.0125 to 0.013"}, texts(d.Warnings))
}
