package fix_test

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/fix"
)

// stricter is the made-up technology with further statements on its layers above
// m1, on its cut layers, or on m1.
type stricter struct{ metal, cut, m1 string }

// otherVias are no DEFAULT ones: with pads as wide as a wire, with no enclosure,
// with a large one, and with two cuts. A, B and V stand for the layers.
const otherVias = `VIA flush# LAYER A ; RECT PAD ; LAYER V ; RECT -0.1 -0.1 0.1 0.1 ; LAYER B ; RECT TURNED ; END flush#
VIA bare# LAYER A ; RECT -0.1 -0.1 0.1 0.1 ; LAYER V ; RECT -0.1 -0.1 0.1 0.1 ; LAYER B ; RECT -0.1 -0.1 0.1 0.1 ; END bare#
VIA large# LAYER A ; RECT -0.2 -0.2 0.2 0.2 ; LAYER V ; RECT -0.1 -0.1 0.1 0.1 ; LAYER B ; RECT -0.2 -0.2 0.2 0.2 ; END large#
VIA double# LAYER A ; RECT -0.15 -0.5 0.15 0.5 ; LAYER V ; RECT -0.1 -0.4 0.1 -0.2 ; RECT -0.1 0.2 0.1 0.4 ; LAYER B ; RECT -0.15 -0.5 0.15 0.5 ; END double#
`

func (s stricter) bench(t *testing.T) bench {
	lef := regexp.MustCompile(`END m[2-4]\n`).ReplaceAllString(technology(), s.metal+" $0")
	lef = regexp.MustCompile(`END v\d\n`).ReplaceAllString(lef, s.cut+" $0")
	vias, pads := "", [...]string{"-0.1 -0.2 0.1 0.2", "-0.2 -0.1 0.2 0.1"}
	for i, n := range []string{"1", "2", "3"} {
		vias += strings.NewReplacer("#", n, " A ", " m"+n+" ", " V ", " v"+n+" ", " B ", " m"+string(n[0]+1)+" ",
			"PAD", pads[1-i%2], "TURNED", pads[i%2]).Replace(otherVias)
	}
	lef = strings.NewReplacer("END m1\n", s.m1+" END m1\n", "MACRO GATE", vias+"MACRO GATE").Replace(lef)
	path := filepath.Join(t.TempDir(), "stricter.lef")
	require.NoError(t, os.WriteFile(path, []byte(lef), 0o600))
	return newBench(t, path)
}

func property(statement string) string {
	keyword, _, _ := strings.Cut(statement, " ")
	return "PROPERTY LEF58_" + keyword + ` "` + statement + `" ; `
}

const tracks = "TRACKS X 250 DO 28 STEP 500 LAYER m2 m4 ;\nTRACKS Y 250 DO 22 STEP 500 LAYER m1 m3 ;\n"

// TestRoutingUnderFurtherRules routes and damages random blocks. The checker judges the DEF that is written.
func TestRoutingUnderFurtherRules(t *testing.T) {
	for name, s := range map[string]stricter{
		"two widths":     {metal: "SPACINGTABLE TWOWIDTHS WIDTH 0 0.2 0.25 WIDTH 0.25 0.25 0.3 ;"},
		"line ends":      {metal: "SPACING 0.35 ENDOFLINE 0.35 WITHIN 0.05 ;"},
		"end to end":     {metal: property("SPACING 0.2 ENDOFLINE 0.35 WITHIN 0.25 ENDTOEND 0.4 ;")},
		"keep-out":       {metal: property("EOLKEEPOUT 0.35 EXTENSION 0.1 0.25 0.35 CORNERONLY ;")},
		"corners":        {metal: property("CORNERSPACING CONVEXCORNER WIDTH 0 SPACING 0.35 ;")},
		"notches":        {metal: "SPACING 0.4 NOTCHLENGTH 1 ;"},
		"short edges":    {metal: "MINSTEP 0.15 MAXEDGES 1 ;"},
		"steps":          {metal: "MINSTEP 0.1 STEP ;"},
		"holes":          {metal: "MINENCLOSEDAREA 1 ;", m1: "MINENCLOSEDAREA 1 ;"},
		"rectangles":     {metal: property("RECTONLY ;") + property("RIGHTWAYONGRIDONLY ;")},
		"wide enclosure": {cut: "ENCLOSURE 0.05 0.1 ; ENCLOSURE BELOW 0.1 0.1 WIDTH 0.4 ;"},
		"two cuts":       {m1: "MINIMUMCUT 2 WIDTH 0.35 ;"},
		"adjacent cuts":  {cut: "SPACING 0.8 ADJACENTCUTS 2 WITHIN 0.8 ;"},
		"wire extension": {metal: "WIREEXTENSION 0.35 ;"},
	} {
		t.Run(name, func(t *testing.T) {
			b := s.bench(t)
			for seed := range uint64(2) {
				random := rand.New(rand.NewPCG(seed, 1))
				report, routed := b.fix(strings.Replace(placedBlock(random), "COMPONENTS", tracks+"COMPONENTS", 1), fix.Options{})
				require.Empty(t, wiringFaults(report), "seed %d", seed)
				d := b.read(routed)
				require.Empty(t, wiringFaults(b.check(d)), "seed %d", seed)
				for _, damage := range planted {
					damage.apply(d, random)
				}
				report, repaired := b.fix(b.write(d), fix.Options{})
				require.Empty(t, errorsOf(report), "seed %d", seed)
				require.Empty(t, errorsOf(b.check(b.read(repaired))), "seed %d", seed)
			}
		})
	}
}

// twoPins has a net from (750, 5250) to (9250, 5250) on m3, which passes below one blockage and over another.
const twoPins = header + "DIEAREA ( 0 0 ) ( 14000 11000 ) ;\n" + tracks + `NONDEFAULTRULES 2 ;
- wide + LAYER m3 WIDTH 600 ;
- thin + LAYER m3 WIDTH 100 ;
END NONDEFAULTRULES
PINS 2 ;
- a1 + NET a + LAYER m3 ( -500 -100 ) ( 500 100 ) + PLACED ( 750 5250 ) N ;
- a2 + NET a + LAYER m3 ( -500 -100 ) ( 500 100 ) + PLACED ( 9250 5250 ) N ;
END PINS
BLOCKAGES 2 ;
- LAYER m3 RECT ( 2900 5900 ) ( 4100 6100 ) ;
- LAYER m3 RECT ( 7000 0 ) ( 7500 11000 ) ;
END BLOCKAGES
NETS 1 ;
- a ( PIN a1 ) ( PIN a2 ) + ROUTED m3 ( 750 5250 ) ( 6250 * ) NEW m3 ( 8250 5250 ) ( 9250 * )
  NEW m3 ( 6250 5250 ) flush3 NEW m4 ( 6250 5250 ) ( 8250 * ) NEW m3 ( 8250 5250 ) flush3 ;
END NETS
END DESIGN
`

func TestEachRuleIsRepaired(t *testing.T) {
	const straight = "( 750 5250 ) ( 6250 * )"
	beside := func(more string) [2]string { return [2]string{straight, straight + " NEW m3 " + more} }
	wide := [2]string{straight, "( 750 5250 ) ( 5250 * ) NEW m3 TAPERRULE wide ( 5250 5250 ) ( 6250 * )"}
	for name, c := range map[string]struct {
		stricter
		edit [2]string
	}{
		"width":           {edit: [2]string{straight, "( 750 5250 ) ( 2000 * ) NEW m3 TAPERRULE thin ( 2000 5250 ) ( 3000 * ) NEW m3 ( 3000 5250 ) ( 6250 * )"}},
		"off-grid":        {edit: [2]string{straight, "( 750 5250 ) ( 2000 * ) ( * 4510 ) ( 3000 * ) ( * 5250 ) ( 6250 * )"}},
		"cut-spacing":     {edit: beside("( 6650 5250 ) bare3")},
		"min-area":        {edit: beside("( 2250 5250 ) flush2")},
		"spacing corner":  {stricter{metal: property("CORNERSPACING CONVEXCORNER WIDTH 0 SPACING 0.35 ;")}, beside("( 4500 5250 ) ( * 5500 )")},
		"spacing keepout": {stricter{metal: property("EOLKEEPOUT 0.25 EXTENSION 0 0 0.4 ;")}, beside("( 3500 5250 ) ( * 5500 )")},
		"spacing widths":  {stricter{metal: "SPACINGTABLE TWOWIDTHS WIDTH 0 0.2 0.45 WIDTH 0.5 0.45 0.5 ;"}, beside("TAPERRULE wide ( 3000 5250 ) ( 4000 * )")},
		"enclosure":       {stricter{cut: "ENCLOSURE 0 0.1 ;"}, [2]string{"( 6250 5250 ) flush3", "( 6250 5250 ) bare3"}},
		"min-cut":         {stricter{metal: "MINIMUMCUT 2 WIDTH 0.5 ;"}, wide},
		"max-width":       {stricter{metal: "MAXWIDTH 0.5 ;"}, wide},
		"min-step":        {stricter{metal: "MINSTEP 0.1 STEP ;"}, [2]string{straight, "( 750 5250 ) ( 2000 * ) ( * 5200 ) ( 3000 * ) ( * 5250 ) ( 6250 * )"}},
		"enclosed-area":   {stricter{metal: "MINENCLOSEDAREA 0.2 ;"}, beside("( 2250 5250 ) ( * 4750 ) ( 2750 * ) ( * 5250 )")},
		"shape":           {stricter{metal: property("RECTONLY ;")}, [2]string{"( 7000 0 ) ( 7500 11000 )", "( 7000 4000 ) ( 7500 6500 )"}},
		"off-track":       {stricter{metal: property("RIGHTWAYONGRIDONLY ;")}, [2]string{straight, "( 750 5250 ) ( 2000 * ) ( * 4500 ) ( 5000 * ) ( * 5250 ) ( 6250 * )"}},
	} {
		t.Run(name, func(t *testing.T) {
			b, text := c.bench(t), strings.Replace(twoPins, c.edit[0], c.edit[1], 1)
			rule, _, _ := strings.Cut(name, " ")
			require.True(t, slices.ContainsFunc(errorsOf(b.check(b.read(text))), func(v check.Violation) bool { return v.Rule == rule }))
			report, repaired := b.fix(text, fix.Options{})
			require.Empty(t, errorsOf(report))
			require.Empty(t, errorsOf(b.check(b.read(repaired))))
		})
	}
}
