package formats_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/keepout-eda/keepout/formats"
	"github.com/keepout-eda/keepout/layout"
)

func encodedAs(e encoding.Encoding) func(string) string {
	return func(text string) string {
		encoded, _ := e.NewEncoder().String(text)
		return encoded
	}
}

// savedForms are ways in which editors save a text.
var savedForms = map[string]func(string) string{
	"LF":           func(text string) string { return text },
	"CRLF":         strings.NewReplacer("\n", "\r\n").Replace,
	"CR":           strings.NewReplacer("\n", "\r").Replace,
	"Ctrl-Z":       func(text string) string { return text + "\x1A" },
	"marked UTF-8": encodedAs(unicode.UTF8BOM),
	"Windows-1252": encodedAs(charmap.Windows1252),
	"UTF-16":       encodedAs(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
	"bare UTF-16":  encodedAs(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
}

// TestReviseDEF moves the end of each wire that stops at x = 7000 to 8000.
func TestReviseDEF(t *testing.T) {
	library, err := formats.ReadLibrary(t.Context(), "../testdata/sample/chip.lef")
	require.NoError(t, err)
	const head = "VERSION 5.8 ;\nDESIGN NETS ; # NETS 1 ;\nUNITS DISTANCE MICRONS 1000 ;\nNETS 2 ;\n- other + ROUTED m1 ( 0 900 ) ( 50 * ) ;\n"
	for name, c := range map[string][2]string{
		"one path of several": {
			"- n\n\t+ ROUTED m1 ( 0 0 ) ( 1000 * ) # stays\n\tNEW m2 ( 0 0 ) ( 2000 * )\n\tNEW m3 ( 0 0 ) ( 7000 * ) ;",
			"- n\n\t+ ROUTED m1 ( 0 0 ) ( 1000 * ) # stays\n\tNEW m2 ( 0 0 ) ( 2000 * )\n\tNEW m3 ( 0 0 ) ( 8000 * ) ;"},
		"the first path, and an option after the wiring": {
			"- n\n  + routed m1 ( 0 0 ) ( 7000 * )\n  new m2 ( 0 0 ) ( 2000 * ) + USE CLOCK ;",
			"- n\n  + routed m2 ( 0 0 ) ( 2000 * ) + USE CLOCK\n  + ROUTED m1 ( 0 0 ) ( 8000 * ) ;"},
		"fixed wiring on the same line": {
			"- n + ROUTED m1 ( 0 0 ) ( 7000 * ) via12 + FIXED m2 (0 0) (* 500) ;",
			"- n + FIXED m2 (0 0) (* 500)\n      + ROUTED m1 ( 0 0 ) ( 8000 * )\n      NEW m1 ( 7000 0 ) via12 ;"},
		"a path over two lines": {
			"- n\n + ROUTED m1 ( 0 0 ) ( * 600 )\n ( 7000 * )\n;",
			"- n\n + ROUTED m1 ( 0 0 ) ( * 600 )\n NEW m1 ( 0 600 ) ( 8000 * )\n;"},
		"a subnet": {
			"- n\n + SUBNET s\n ROUTED m1 ( 0 0 ) ( 600 * )\n NEW m2 ( 0 0 ) ( 7000 * ) ;",
			"- n\n + SUBNET s\n ROUTED m1 ( 0 0 ) ( 600 * )\n + ROUTED m2 ( 0 0 ) ( 8000 * ) ;"},
		"comments around a path that goes": {
			"- n # clock\n + ROUTED m1 ( 0 0 ) ( 7000 * ) # long; NEW\n # by hand\n NEW m2 ( 0 0 ) ( 600 * ) # short\n;",
			"- n # clock\n # long; NEW\n # by hand\n + ROUTED m2 ( 0 0 ) ( 600 * ) # short\n NEW m1 ( 0 0 ) ( 8000 * )\n;"},
		"an option that would end up in a comment": {
			"- n # clock\n + ROUTED m1 ( 0 0 ) ( 7000 * ) + USE CLOCK ;",
			"- n # clock\n + USE CLOCK\n + ROUTED m1 ( 0 0 ) ( 8000 * ) ;"},
		"a semicolon that would end up in a comment": {
			"- n # first\n + ROUTED m1 ( 0 0 ) ( 7000 * );\n- n ;",
			"- n # first\n ;\n- n\n      + ROUTED m1 ( 0 0 ) ( 8000 * ) ;"},
		"nothing": {"- n + ROUTED m1 ( 0 0 ) ( 600 * ) ;", "- n + ROUTED m1 ( 0 0 ) ( 600 * ) ;"},
	} {
		for form, saved := range savedForms {
			name := name + ", " + form
			whole := func(entry string) string { return saved(head + entry + "\nEND NETS\nEND DESIGN # µm\n") }
			designs, err := formats.Read(t.Context(), strings.NewReader(whole(c[0])), "chip.def", formats.ReadOptions{Library: library})
			require.NoError(t, err, name)
			before, after := designs[0], designs[0].Clone()
			for id, w := range after.Wires.All() {
				if w.B.X == 7*after.Grid.Ticks() {
					w.B = layout.Pt(8*after.Grid.Ticks(), w.B.Y)
					after.Wires.Set(id, w)
				}
			}
			var out bytes.Buffer
			losses, err := formats.ReviseDEF(t.Context(), &out, strings.NewReader(whole(c[0])), before, after)
			require.NoError(t, err, name)
			require.Len(t, losses, strings.Count(c[0], "SUBNET"), name)
			require.Equal(t, whole(c[1]), out.String(), name)
			_, err = formats.ReviseDEF(t.Context(), &out, strings.NewReader(whole(c[0])+" "), before, after)
			require.ErrorContains(t, err, "has changed")
		}
	}
}

func TestReviseDEFSaysThatNewWiringHasNoMask(t *testing.T) {
	library, err := formats.ReadLibrary(t.Context(), "../testdata/sample/chip.lef")
	require.NoError(t, err)
	for _, c := range []struct {
		tracks, wire string
		losses       int
	}{{"", "", 0}, {"MASK 1", "", 1}, {"", "MASK 2", 1}} {
		text := "VERSION 5.8 ;\nDESIGN d ;\nUNITS DISTANCE MICRONS 1000 ;\nTRACKS Y 0 DO 9 STEP 500 " + c.tracks + " LAYER m1 ;\n" +
			"NETS 1 ;\n- n + ROUTED m1 ( 0 0 ) " + c.wire + " ( 600 * ) ;\nEND NETS\nEND DESIGN\n"
		designs, err := formats.Read(t.Context(), strings.NewReader(text), "chip.def", formats.ReadOptions{Library: library})
		require.NoError(t, err)
		after := designs[0].Clone()
		w := after.Wires.At(1)
		w.A, w.B, w.Pos = w.B, layout.Pt(2*w.B.X, 0), layout.Pos{}
		after.Wires.Add(w)
		losses, err := formats.ReviseDEF(t.Context(), new(bytes.Buffer), strings.NewReader(text), designs[0], after)
		require.NoError(t, err)
		require.Len(t, losses, c.losses, text)
		for _, loss := range losses {
			require.Contains(t, loss, "net n has no MASK")
		}
	}
}
