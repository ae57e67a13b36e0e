package fix_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/fix"
)

// TestFormsOfDEF repairs what the random blocks lack. Each case is a list of
// replacements in crossed, in which only net a may change.
func TestFormsOfDEF(t *testing.T) {
	const wire, pins = "+ ROUTED m3 ( 750 5250 ) ( 9250 * )", "( PIN a1 ) ( PIN a2 )"
	before := func(section string) []string { return []string{"NETS 2", section + "\nNETS 2"} }
	blockage := func(text string) []string { return before("BLOCKAGES 1 ;\n" + text + " ;\nEND BLOCKAGES") }
	for name, c := range map[string]struct {
		edits []string
		// stays is text that the result must still have, and unfixed the reason for the error that is left.
		stays, unfixed string
	}{
		"a fixed trunk":        {edits: []string{wire, "+ FIXED m4 ( 3250 5250 ) ( 7250 * )"}, stays: "+ FIXED m4 ( 3250 5250 ) ( 7250 * )"},
		"a fixed spur":         {edits: []string{wire, wire + " NEW m3 ( 5750 5250 ) via3 + FIXED m4 ( 5750 5250 ) ( * 8250 )"}},
		"a special stub":       {edits: before("SPECIALNETS 1 ;\n- a + ROUTED m3 200 ( 750 5250 ) ( * 7000 ) ;\nEND SPECIALNETS"), stays: "( * 7000 )"},
		"a slanted wire":       {edits: []string{wire, "+ ROUTED m3 ( 750 5250 ) ( 4250 * ) ( 6250 7250 ) ( 8250 5250 ) ( 9250 * )"}},
		"a wire off the die":   {edits: []string{wire, "+ ROUTED m3 ( 750 5250 ) ( * 10750 ) ( 9250 * ) ( * 5250 )"}},
		"a die with a notch":   {edits: []string{"( 0 0 ) ( 10000 10000 )", "( 0 0 ) ( 10000 0 ) ( 10000 10000 ) ( 4000 10000 ) ( 4000 3000 ) ( 2000 3000 ) ( 2000 10000 ) ( 0 10000 )"}},
		"a blockage's spacing": {edits: blockage("- LAYER m3 + SPACING 900 RECT ( 2500 6000 ) ( 3000 7000 )")},
		"a slanted blockage":   {edits: blockage("- LAYER m3 POLYGON ( 2500 4000 ) ( 3500 5000 ) ( 2500 6000 ) ( 1500 5000 )")},
		"fill":                 {edits: before("FILLS 1 ;\n- LAYER m3 RECT ( 2000 4000 ) ( 3000 7000 ) ;\nEND FILLS")},
		"a pin with two ports": {edits: []string{wire, "", "+ NET a + LAYER m3 ( -200 -200 ) ( 200 200 ) + PLACED ( 750 5250 ) N",
			"+ NET a + PORT + LAYER m3 ( -200 -200 ) ( 200 200 ) + PLACED ( 750 5250 ) N + PORT + LAYER m2 ( -200 -200 ) ( 200 200 ) + PLACED ( 9250 750 ) N"}},
		"a pin on the top layer": {edits: []string{"a1 + NET a + LAYER m3", "a1 + NET a + LAYER m4"}},
		"a pin across the edge":  {edits: []string{wire, "", "PLACED ( 750 5250 )", "PLACED ( 0 5100 )"}},
		"a wide wire":            {edits: []string{pins, pins + " + NONDEFAULTRULE wide"}, stays: "+ NONDEFAULTRULE wide"},
		"a virtual step":         {edits: []string{wire, "+ ROUTED m3 ( 750 5250 ) ( 3000 * ) VIRTUAL ( 4000 5250 ) ( 9250 * )"}},
		"a subnet":               {edits: []string{wire, "+ SUBNET s " + pins + " " + wire[2:]}},
		"masks":                  {edits: []string{wire, "+ ROUTED m3 ( 750 5250 ) MASK 2 ( 1750 * )\n NEW m3 ( 1750 5250 ) ( 9250 * )"}, stays: "MASK 2 ( 1750 * )"},
		"a net with no pins":     {edits: []string{pins, "", "a1 + NET a ", "a1 + NET c ", "a2 + NET a ", "a2 + NET d "}, stays: wire, unfixed: "net a is on no pin"},
		"a pin with no place":    {edits: []string{wire, "", "+ PLACED ( 750 5250 ) N", ""}, unfixed: "place it"},
	} {
		t.Run(name, func(t *testing.T) {
			b, text := newBench(t), strings.NewReplacer(c.edits...).Replace(crossed)
			require.NotEmpty(t, errorsOf(b.check(b.read(text))))
			report, revised := b.fix(text, fix.Options{Keep: []string{"b*"}})
			require.Contains(t, revised, c.stays)
			require.Equal(t, lessEntries(text, []string{"a"}), lessEntries(revised, []string{"a"}))
			if c.unfixed != "" {
				require.True(t, slices.ContainsFunc(errorsOf(report), func(v check.Violation) bool { return strings.Contains(v.Unfixed, c.unfixed) }), errorsOf(report))
				return
			}
			require.Empty(t, errorsOf(report))
			require.False(t, slices.ContainsFunc(report.Violations, func(v check.Violation) bool { return strings.Contains(v.Message, "reaches no pin") }))
			require.Empty(t, errorsOf(b.check(b.read(revised))))
		})
	}
}
