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
