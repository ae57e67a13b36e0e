package formats_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/formats"
	"github.com/keepout-eda/keepout/layout"
)

// readChip reads the sections of a DEF in nanometres, with the text of a LEF.
func readChip(t *testing.T, lef, sections string) (*layout.Design, *formats.Library) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "t.lef")
	require.NoError(t, os.WriteFile(path, []byte(lef), 0o600))
	library, err := formats.ReadLibrary(t.Context(), path)
	require.NoError(t, err)
	text := "VERSION 5.8 ; DESIGN t ; UNITS DISTANCE MICRONS 1000 ;\n" + sections + "\nEND DESIGN\n"
	designs, err := formats.Read(t.Context(), strings.NewReader(text), "t.def", formats.ReadOptions{Library: library})
	require.NoError(t, err)
	return designs[0], library
}

// inEachForm calls look on a chip, on its table, and on the DEF and LEF that are written from that.
func inEachForm(t *testing.T, lef, sections string, look func(*layout.Design)) {
	t.Helper()
	d, library := readChip(t, lef, sections)
	look(d)
	written := func(d *layout.Design, f formats.Format) string {
		var text strings.Builder
		_, err := formats.Write(&text, d, f, formats.WriteOptions{})
		require.NoError(t, err)
		return text.String()
	}
	require.NoError(t, formats.Verify(t.Context(), d, []byte(written(d, formats.DEF)), formats.DEF, formats.VerifyOptions{Library: library}))
	text, _ := writeVerified(t, d, formats.CSV, "")
	table := readCSV(t, text)
	assert.Empty(t, table.Warnings)
	look(table)
	_, body, _ := strings.Cut(written(table, formats.DEF), "MICRONS 1000 ;")
	back, _ := readChip(t, written(table, formats.LEF), strings.TrimSuffix(body, "END DESIGN\n"))
	look(back)
}

const bumpLEF = `LAYER m1 TYPE ROUTING ; WIDTH 0.1 ; END m1
MACRO bump CLASS COVER BUMP ; SIZE 1 BY 1 ; PIN Z DIRECTION OUTPUT TRISTATE ; PORT LAYER m1 ; RECT 0 0 1 1 ; END END Z END bump`

func TestFloorplanSurvivesEveryForm(t *testing.T) {
	inEachForm(t, bumpLEF, `TRACKS X -100 DO 5 STEP 200 MASK 2 SAMEMASK LAYER m1 m9 ; TRACKS Y 0 DO 1 STEP 0 LAYER m9 ;
COMPONENTS ; - u bump + COVER ( 0 0 ) N ; END COMPONENTS
PINS ; - p + NET v + DIRECTION INOUT + LAYER m1 ( 0 0 ) ( 10 10 ) + PLACED ( 0 0 ) N ; END PINS
BLOCKAGES ; - LAYER m1 + FILLS + PUSHDOWN RECT ( 0 0 ) ( 9 9 ) ; END BLOCKAGES
SPECIALNETS ; - v + FIXED m1 100 ( 0 0 ) ( 900 * ) + ROUTED m1 100 ( 0 0 ) ( * 900 ) + COVER + RECT m1 ( 0 0 ) ( 5 5 ) ; END SPECIALNETS`,
		func(d *layout.Design) {
			m := d.Macros.At(1)
			assert.Equal(t, []string{"COVER", "BUMP"}, []string{m.Class, m.Subclass})
			assert.Equal(t, []layout.PinDirection{layout.Output, layout.InOut}, []layout.PinDirection{m.Pins[0].Direction, d.Pins.At(1).Direction})
			assert.Equal(t, []layout.Status{layout.Cover, layout.Fixed, layout.Movable, layout.Cover},
				[]layout.Status{d.Instances.At(1).Status, d.Wires.At(1).Status, d.Wires.At(2).Status, d.Patches.At(1).Status})
			assert.Equal(t, []int{0, 1, 1}, []int{d.Obstacles.Len(), d.FillBlockages.Len(), d.Layers.Len()})
			assert.True(t, d.NoNetlist)
			assert.Empty(t, d.TracksOn(1, layout.Horizontal))
			tracks := d.TracksOn(1, layout.Vertical)
			require.Len(t, tracks, 1)
			assert.Equal(t, []string{"-0.1", "0.2"}, []string{d.Grid.Format(tracks[0].Start), d.Grid.Format(tracks[0].Step)})
			assert.True(t, tracks[0].Count == 5 && tracks[0].Mask == 2 && tracks[0].SameMask)
		})
}

func TestPinOnTwoNetsIsOnBoth(t *testing.T) {
	inEachForm(t, bumpLEF, `COMPONENTS ; - u bump + PLACED ( 0 0 ) N ; END COMPONENTS
PINS ; - p + NET a + LAYER m1 ( 0 0 ) ( 10 10 ) + PLACED ( 0 0 ) N ; END PINS
NETS ; - a ( u Z ) ( PIN p ) ; - b ( u Z ) ( u Z ) ( PIN p ) ( PIN p ) ; END NETS`, func(d *layout.Design) {
		require.Equal(t, []int{2, 2}, []int{d.Connections.Len(), d.Pins.Len()})
		assert.Equal(t, []layout.NetID{1, 2, 1, 2}, []layout.NetID{d.Connections.At(1).Net, d.Connections.At(2).Net, d.Pins.At(1).Net, d.Pins.At(2).Net})
		assert.Equal(t, []bool{false, true, false}, []bool{d.Pins.At(1).Relisted, d.Pins.At(2).Relisted, d.NoNetlist})
	})
}

func TestWhatARouterNeedsSurvivesEveryForm(t *testing.T) {
	const pads = " LAYER m1 ; RECT 0 0 1 1 ; LAYER v1 ; RECT 0 0 1 1 ; LAYER m2 ; RECT 0 0 1 1 ; "
	inEachForm(t, `LAYER m1 TYPE ROUTING ; WIDTH 0.1 ; WIREEXTENSION 0.3 ; END m1 LAYER v1 TYPE CUT ; END v1 LAYER m2 TYPE ROUTING ; WIDTH 0.1 ; END m2
VIA usual DEFAULT`+pads+`END usual VIA spare`+pads+`END spare VIA big`+pads+`END big VIA broken DEFAULT LAYER m9 ; RECT 0 0 1 1 ; END broken
NONDEFAULTRULE wide LAYER m1 WIDTH 0.2 ; WIREEXTENSION 0 ; END m1 LAYER m2 WIDTH 0.2 ; DIAGWIDTH 0.4 ; WIREEXTENSION 0.5 ; END m2 USEVIA big ; END wide`,
		"NETS ; - a + NONDEFAULTRULE wide + ROUTED m1 ( 0 0 ) ( 900 * ) big ( * 900 ) ; - b + ROUTED m1 ( 0 5000 ) ( 900 * ) big ; END NETS",
		func(d *layout.Design) {
			isDefault := map[string]bool{}
			for _, via := range d.ViaDefs.All() {
				isDefault[via.Name] = via.Default
			}
			assert.Equal(t, map[string]bool{"usual": true, "spare": false, "big": false}, isDefault)
			assert.Empty(t, append(d.Warnings, d.Missing...))
			rule := d.WireRules.At(1)
			require.Len(t, rule.Vias, 1)
			assert.Equal(t, "big", d.ViaDefs.At(rule.Vias[0]).Name)
			var values []string
			for _, ticks := range []int64{d.Wires.At(1).ExtendB, d.Wires.At(2).ExtendA, d.Wires.At(3).ExtendB, d.Layers.At(1).WireExtension, rule.Layers[1].DiagonalWidth} {
				values = append(values, d.Grid.Format(ticks))
			}
			assert.Equal(t, []string{"0", "0.5", "0.3", "0.3", "0.4"}, values)
			assert.True(t, rule.Layers[0].FlushAtVias)
			assert.Equal(t, layout.Layer{}.Direction, d.Layers.At(1).Direction, "a made-up direction is for other readers")
		})
}

func TestWrittenLEFHasWhatOtherReadersRequire(t *testing.T) {
	d := readCSV(t, "kind,name,layer,width,value\nlayer,a,,2\nlayer,b,,2\nrule,spacing,a,,3")
	var text strings.Builder
	_, err := formats.Write(&text, d, formats.LEF, formats.WriteOptions{})
	require.NoError(t, err)
	assert.Regexp(t, `(?s)LAYER a.*DIRECTION HORIZONTAL ;.*PITCH 5 ;.*LAYER b.*DIRECTION VERTICAL ;.*PITCH 4 ;`, text.String())
}
