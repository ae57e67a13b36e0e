package lefdef

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/layout"
)

const threeCells = `COMPONENTS 3 ; - top/u1 inv + PLACED ( 0 0 ) N ; - u2 inv + SOURCE DIST + FIXED ( 5000 0 ) N ;
	- w twin + PLACED ( 9000 0 ) N ; END COMPONENTS `

func TestCellsInEachOrientation(t *testing.T) {
	// With ORIGIN added, pin A runs from (100, 300) to (300, 600) in a cell of 1000 by 2000.
	for orient, want := range map[string]string{
		"N": "m1 110 320 310 620", "S": "m1 710 1420 910 1720", "W": "m1 1410 120 1710 320", "E": "m1 310 720 610 920",
		"FN": "m1 710 320 910 620", "FS": "m1 110 1420 310 1720", "FW": "m1 310 120 610 320", "fe": "m1 1410 720 1710 920",
	} {
		d := chip(t, "COMPONENTS 1 ; - u inv + PLACED ( 10 20 ) "+orient+" ; END COMPONENTS")
		require.Equal(t, 1, d.Macros.Len())
		m := d.Macros.At(1)
		assert.Equal(t, want, spell(d, d.Instances.At(1).Transform(m.Size).Shape(m.Pins[0].Shapes[0])), orient)
	}
}

func TestConnections(t *testing.T) {
	const left, right = "MUSTJOIN:w:L: twin(w) L", "MUSTJOIN:w:L: twin(w) R"
	for _, c := range []struct {
		body string
		want []string
	}{
		{nets("- n ( u2 Y[0] ) (top/u1 A) ( u2 A + SYNTHESIZED ) ;"), []string{"n: inv(u2) Y<0>", "n: inv(top/u1) A", "n: inv(u2) A", left, right}},
		{specialNets("- p ( * VDD ) ( * none ) ; - q ( u2 VDD ) ;"), []string{"q: inv(u2) VDD", "p: inv() VDD"}},
		{specialNets("- p ( t*/u% VDD ) ;"), []string{"p: inv(top/u1) VDD"}},
		{specialNets("- n ( u2 A ) ;") + nets("- n ( u2 A ) ( top/u1 A ) ;"), []string{"n: inv(u2) A", "n: inv(top/u1) A", left, right}},
		{nets("- a ( w L ) ; - b ( w R ) ;"), []string{"a: twin(w) L", "b: twin(w) R", "a: twin(w) R"}},
		{nets("- n ( w L ) ;"), []string{"n: twin(w) L", "n: twin(w) R"}},
		{nets("- MUSTJOIN ( w R ) + ROUTED m1 ( 0 0 ) ( 9 0 ) ; - n ( w L ) ;"), []string{"n: twin(w) L", "n: twin(w) R"}},
		{nets("- MUSTJOIN ( w R ) + ROUTED m1 ( 0 0 ) ( 9 0 ) ;"), []string{"MUSTJOIN:w:R: twin(w) L", "MUSTJOIN:w:R: twin(w) R"}},
	} {
		// Nets may come before the cells that they name.
		for _, body := range []string{threeCells + "\n" + c.body, c.body + "\n" + threeCells} {
			d := chip(t, body)
			assert.Equal(t, c.want, connections(d), body)
			assert.Empty(t, d.Missing, body)
			for _, w := range d.Wires.All() {
				assert.Equal(t, d.Connections.At(1).Net, w.Net)
			}
		}
	}
}

func TestPins(t *testing.T) {
	d := chip(t, `PINS 3 ;
		- a + NET n + DIRECTION INPUT + PORT + LAYER m1 ( 10 0 ) ( 30 10 ) # beside its point
			+ PLACED ( 100 100 ) W + PORT + VIA V12 ( 0 10 ) + FIXED ( 0 0 ) S ;
		- b + NET n + POLYGON m2 ( 0 0 ) ( 9 0 ) ( 0 9 ) + COVER ( 1 1 ) N ;
		- spare + NET nowhere + LAYER m1 ( 0 0 ) ( 2 2 ) + PLACED ( 0 0 ) N ;
		END PINS `+nets("- n ( PIN a ) ;"))
	a := d.Pins.At(1)
	require.Len(t, a.Ports, 2)
	assert.Equal(t, []string{"m1 90 110 100 130"}, spellAll(d, a.Ports[0]))
	assert.Equal(t, "m2 -100 -130 100 90", spell(d, a.Ports[1][2]))
	assert.True(t, a.Ports[0][0].Rect.Contains(a.At))
	assert.Equal(t, []layout.NetID{1, 1, 0}, []layout.NetID{a.Net, d.Pins.At(2).Net, d.Pins.At(3).Net})
}

func TestWhatIsMissingIsNamed(t *testing.T) {
	for want, body := range map[string]string{
		"macro nand is not defined":                  "COMPONENTS 1 ; - u nand + PLACED ( 0 0 ) N ; END COMPONENTS " + nets("- n ( u A ) ;"),
		"pin bare of macro twin has no shape":        threeCells + nets("- n ( w bare ) ; - g ( w well ) ;"),
		"macro inv has no pin B":                     threeCells + nets("- n ( u2 B ) ;"),
		"cell u9 is on a net and not in COMPONENTS":  nets("- n ( u9 A ) ;"),
		"cell u is on a net and is not placed":       "COMPONENTS 2 ; - u inv ; - idle inv + UNPLACED ; END COMPONENTS " + nets("- n ( u A ) ;"),
		"pin p is on a net and not in PINS":          nets("- n ( PIN p ) ;"),
		"pin p is on a net and is not placed":        threeCells + "PINS 1 ; - p + NET n ; END PINS " + nets("- n ( u2 A ) ;"),
		"via V99 is not defined":                     nets("- n + ROUTED m2 ( 0 0 ) V99 ;"),
		"layer m9 is not defined":                    nets("- n + ROUTED m9 ( 0 0 ) ( 5 0 ) ;"),
		"non-default rule fat is not defined":        nets("- n + NONDEFAULTRULE fat ;"),
		"wires lie on v1, which is no routing layer": nets("- n + ROUTED v1 ( 0 0 ) ( 5 0 ) ;"),
	} {
		assert.Equal(t, []string{want}, texts(chip(t, body).Missing))
	}
	assert.Equal(t, []string{"macro inv is not defined", "layer m1 is not defined", "macro twin is not defined"},
		texts(read(t, threeCells+nets("- n ( u2 A ) + ROUTED m1 ( 0 0 ) ( 5 0 ) ;"), nil).Missing))
}
