package lefdef

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/layout"
)

const oneLayer = "LAYER m1 TYPE ROUTING ; WIDTH 0.1 ; END m1\n"

// macroWith returns a macro on three lines, with the body in the second.
func macroWith(name, body string) string {
	return "MACRO " + name + " SIZE 1 BY 1 ;\n" + body + "\nEND " + name + "\n"
}

func placing(t *testing.T, macro, lef string) (*layout.Design, error) {
	return parse(t, file("COMPONENTS ; - u "+macro+" + PLACED ( 0 0 ) N ; END COMPONENTS"), library(t, lef))
}

func TestFaultInMacroStopsOnlyItsUsers(t *testing.T) {
	bad := macroWith("bad", "OBS LAYER m1 ; RECT 0 0 x 1 ; END")
	// The survey passes over the first, and has to read the second.
	for _, bad := range []string{bad, strings.Replace(bad, "END bad", " END bad", 1)} {
		lef := oneLayer + bad + macroWith("good", "")
		_, err := placing(t, "good", lef)
		require.NoError(t, err)
		_, err = placing(t, "bad", lef)
		assert.ErrorContains(t, err, `1.lef:3: found "x"`)
	}
}

func TestUnusedMacroHidesNoTechnology(t *testing.T) {
	d, err := placing(t, "b", macroWith("a", "")+oneLayer+macroWith("b", "")+"MANUFACTURINGGRID 0.005 ;\nEND LIBRARY\n")
	require.NoError(t, err)
	assert.Equal(t, 1, d.Layers.Len())
	assert.NotZero(t, d.Technology.ManufacturingGrid)

	for _, lef := range []string{
		"MACRO a SIZE 1 BY 1 ;\nLAYER m2\nTYPE ROUTING ;\nEND m2\n" + macroWith("b", ""),
		macroWith("b", "") + "MACRO a SIZE 1 BY 1 ;\nPIN",
	} {
		assert.Error(t, (&Library{}).Add([]byte(lef), layout.Source{File: "1.lef"}), lef)
	}
}

func TestUsedMacroMayNeedAFinerGrid(t *testing.T) {
	for body, want := range map[string]float64{
		"RECT 0 0 0.5 0.00013 ;":          0.00013,
		"WIDTH 0.0005 ; PATH 0 0 0.5 0 ;": 0.00025,
	} {
		d, err := placing(t, "fine", oneLayer+macroWith("fine", "OBS LAYER m1 ; "+body+" END"))
		require.NoError(t, err)
		assert.InDelta(t, want, d.Grid.Float(d.Macros.At(1).Obstructions[0].Bounds().Max.Y), 1e-12)
	}
}

func TestSlipInMacroIsToldToItsUsers(t *testing.T) {
	d, err := placing(t, "a", oneLayer+macroWith("a", "PIN p END q OBS LAYER m1 ; RECT 0 0 1 0.1234567 ; END"))
	require.NoError(t, err)
	assert.ElementsMatch(t, []string{"END q does not name p, which it closes", "distances in 1.lef are rounded to six decimals"}, texts(d.Warnings))
}
