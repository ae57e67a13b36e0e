package lefdef

import (
	"bytes"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/formats/internal/compare"
	"github.com/keepout-eda/keepout/internal/shared"
	"github.com/keepout-eda/keepout/layout"
)

// everyStatement has each kind of statement before one that matters.
const everyStatement = `VERSION 5.7 ;
NAMESCASESENSITIVE ON ;
BUSBITCHARS "[]" ;
DIVIDERCHAR "/" ;
USEMINSPACING OBS OFF ;
USEMINSPACING PIN ON ;
CLEARANCEMEASURE MAXXY ;
NOWIREEXTENSIONATPIN ON ;
MANUFACTURINGGRID 0.005 ;
ANTENNAINPUTGATEAREA 1 ;
MAXVIASTACK 3 RANGE m1 m2 ;
FIXEDMASK ;
UNITS
  TIME NANOSECONDS 1 ;
  DATABASE MICRONS 1000 ;
END UNITS
PROPERTYDEFINITIONS
  LAYER note STRING ;
  MACRO weight REAL RANGE 0 1 0.5 ;
  LIBRARY LEF58_MAXVIASTACK STRING "MAXVIASTACK 2 ;" ;
END PROPERTYDEFINITIONS
LAYER m1
  TYPE ROUTING ;
  PITCH 0.2 ;
  DIRECTION HORIZONTAL ;
  RESISTANCE RPERSQ 0.1 ;
  WIREEXTENSION 0.1 ;
  MINIMUMCUT 2 WIDTH 1 ;
  MINENCLOSEDAREA 0.3 ;
  WIDTH 0.1 ;
  SPACING 0.1 ;
  AREA 0.02 ;
  SPACINGTABLE PARALLELRUNLENGTH 0
  WIDTH 0 0.1
  WIDTH 3 0.3 ;
  SPACING 0.2 RANGE 1 2 ;
  PROPERTY note "a" ;
  MINWIDTH 0.09 ;
  ACCURRENTDENSITY PEAK FREQUENCY 1 2 ;
    WIDTH 0.4 ;
    TABLEENTRIES 1 2 ;
  DCCURRENTDENSITY AVERAGE 2 ;
  MAXWIDTH 9 ;
  ANTENNAMODEL OXIDE1 ;
  ANTENNAAREARATIO 9 ;
  THICKNESS 0.3 ;
  FUTURERULE 1 WIDTH 2 ;
  MINSIZE 0.1 0.2 ;
END m1
LAYER v1
  TYPE CUT ;
  ENCLOSURE BELOW 0 0.01 ;
  WIDTH 0.08 ;
  ARRAYSPACING WIDTH 2 CUTSPACING 0.2 ARRAYCUTS 3 SPACING 1 ;
  SPACING 0.12 ;
END v1
LAYER m2 TYPE ROUTING ; HEIGHT 1 ; WIDTH 0.2 ; CAPACITANCE CPERSQDIST 1 ; SPACING 0.2 ; END m2
VIA V12 DEFAULT
  RESISTANCE 2 ;
  LAYER m1 ; RECT -0.08 -0.05 0.08 0.05 ;
  PROPERTY note 1 ;
  LAYER v1 ; RECT -0.04 -0.04 0.04 0.04 ;
  LAYER m2 ; RECT -0.1 -0.1 0.1 0.12 ;
END V12
NONDEFAULTRULE wide
  PROPERTY note 1 ;
  HARDSPACING ;
  LAYER m1 RESISTANCE RPERSQ 1 ; WIDTH 0.3 ; CAPACITANCE CPERSQDIST 1 ; SPACING 0.25 ; END m1
  MINCUTS v1 2 ;
  USEVIA V12 ;
END wide
SITE core CLASS CORE ; SIZE 1 BY 2 ; END core
MACRO inv
  FOREIGN inv 0 0 ;
  CLASS CORE ;
  FIXEDMASK ;
  SITE core ;
  ORIGIN 0.1 0.2 ;
  SYMMETRY X Y ;
  SIZE 1 BY 2 ;
  PROPERTY weight 1 ;
  PIN A
    SHAPE ABUTMENT ;
    DIRECTION INPUT ;
    ANTENNAGATEAREA 1 LAYER m1 ;
    USE POWER ;
    NETEXPR "a b" ;
    PORT CLASS CORE ; LAYER m1 ; RECT 0 0.1 0.2 0.4 ; END
    TAPERRULE wide ;
  END A
  EEQ inv ;
  OBS LAYER m2 SPACING 0.05 ; WIDTH 0.1 ; PATH 0 0 1 0 ; VIA 0 0 V12 ; END
END inv
`

// dropEachSemicolon reads a text without each of its semicolons in turn, of
// those that wanted accepts. It must be refused, or be warned of, or say the same.
// Within a property it may also be listed as not checked.
func dropEachSemicolon(t *testing.T, text []byte, wanted func(at int) bool, read func([]byte) (*layout.Design, error)) (refused int) {
	want, err := read(text)
	require.NoError(t, err)
	unchecked := func(d *layout.Design) (all []string) {
		for _, l := range d.Layers.All() {
			all = append(all, fmt.Sprint(l.Name, l.Unchecked))
		}
		return all
	}
	for at := range text {
		if text[at] != ';' || !wanted(at) {
			continue
		}
		damaged := slices.Concat(text[:at], []byte(" "), text[at+1:])
		got, err := read(damaged)
		if err != nil {
			refused++
			continue
		}
		inProperty := bytes.Count(comment.ReplaceAll(text[:at], nil), []byte(`"`))%2 == 1
		if len(got.Warnings) > len(want.Warnings) || inProperty && !slices.Equal(unchecked(want), unchecked(got)) {
			continue
		}
		line := 1 + bytes.Count(text[:at], []byte("\n"))
		assert.NoError(t, compare.Rules(want, got), "line %d", line)
		assert.NoError(t, compare.Designs(withoutText(want), withoutText(got), compare.Everything), "line %d", line)
	}
	return refused
}

var comment = regexp.MustCompile(`#.*`)

func withoutText(d *layout.Design) *layout.Design {
	bare := *d
	bare.Verbatim.Clear()
	return &bare
}

func anywhere(int) bool { return true }

func readWithLEF(t *testing.T, def string) func([]byte) (*layout.Design, error) {
	return func(text []byte) (*layout.Design, error) {
		lib := &Library{}
		if err := lib.Add(text, layout.Source{File: "t.lef"}); err != nil {
			return nil, err
		}
		return parse(t, def, lib)
	}
}

func TestForgottenSemicolonInLEF(t *testing.T) {
	read := readWithLEF(t, file("COMPONENTS ; - u inv + PLACED ( 0 0 ) N ; END COMPONENTS "+nets("- n + NONDEFAULTRULE wide + ROUTED m1 ( 0 0 ) V12 ;")))
	assert.Greater(t, dropEachSemicolon(t, []byte(everyStatement), anywhere, read), 70)
}

func TestForgottenSemicolonInDEF(t *testing.T) {
	lib := library(t, techLEF, cellLEF)
	text := strings.NewReplacer(`"by hand`, "by hand", "TRACKS X", `TECHNOLOGY t ;
TRACKS Y 0 DO 1 STEP 9 ;
GCELLGRID X 0 DO 2 STEP 9 ;
HISTORY more ;
TRACKS X`).Replace(sampler)
	read := func(text []byte) (*layout.Design, error) { return parse(t, string(text), lib) }
	assert.Greater(t, dropEachSemicolon(t, []byte(text), anywhere, read), 20)
}

func TestForgottenSemicolonInPublicTechnologies(t *testing.T) {
	paths, err := filepath.Glob(shared.Data(t, "def", "lef") + "/*/*tech*.lef.gz")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	// These hold their cells too.
	paths = append(paths, shared.Data(t, "def", "lef", "osu050", "osu050_stdcells.lef.gz"), shared.Data(t, "def", "lef", "ispd18", "ispd18_sample.input.lef.gz"))
	// What follows the first via is alike, and takes long.
	firstVia := regexp.MustCompile(`(?ims)^\s*VIA\s.*?^\s*END\s+\S+\n`)
	for _, path := range paths {
		if strings.Contains(path, "_macros_") {
			continue
		}
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			text := unzip(t, path)
			layers := regexp.MustCompile(`(?ims)^\s*LAYER\s+\S+\s*\n.*?^\s*END\s+\S+`).FindAllIndex(text, -1)
			text = text[:max(firstVia.FindIndex(text)[1], layers[len(layers)-1][1])]
			assert.Greater(t, dropEachSemicolon(t, text, anywhere, readWithLEF(t, file(""))), 40)
		})
	}
}
