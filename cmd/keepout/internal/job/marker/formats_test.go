package marker

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/layout"
)

const nestedJSON = `{"DRC": {"description": "", "source": "DRT", "max_markers": "10000", "category": {
 "Short": {"description": "", "source": "DRT", "violations": [
  {"visited": "false", "waived": "true", "layer": "m2", "comment": "known",
   "shape": [{"type": "box", "points": [{"x": "1.5000", "y": "2.0000"}, {"x": "1.7000", "y": "3.0000"}]}, {"type": "point", "points": [{"x": "-1", "y": "2.5"}]}],
   "sources": [{"type": "net", "name": "b"}, {"type": "net", "name": "a"}, {"type": "obstruction"}]}]},
 "Min Hole": {"description": "", "violations": [{"shape": "", "sources": ""}]}}}}`

const magicReport = `top
----------------------------------------
Metal1 spacing < 0.14um (met1.2)
----------------------------------------
 1.000um -2.500um 1.140um 3.000um
----------------------------------------
This layer can't abut or partially overlap between subcells
----------------------------------------
 5.000 5.000 6.000 6.000
----------------------------------------
[INFO] COUNT: 2
[INFO] Should be divided by 3 or 4
`

const antennaReport = `[INFO ODB-0128] Design: top
Net: d\[1\]
  Pin:   u1/A (BUF)
    Layer: m1
      Partial area ratio:   55.12
      Required ratio:    0.00 (Gate area) 
      Partial area ratio:  475.20
      Required ratio:  400.00 (Side area) (VIOLATED)
Net clk
  u2/CK (DFF)
    via12
    PAR:    7.50* Ratio:    6.00 (Area)
    CAR:    7.50  Ratio:    0.00 (C.Area)
[INFO ANT-0001] Found 2 pin violations.
`

func readText(t *testing.T, text string) ([]check.Violation, error) {
	t.Helper()
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile(filepath.Join(".", "f"), []byte(text), 0o600))
	return Read("f")
}

func TestOpenROADJSON(t *testing.T) {
	markers, err := readText(t, nestedJSON)
	require.NoError(t, err)
	require.Len(t, markers, 2)
	markers[0].ID = ""
	assert.Equal(t, check.Violation{
		Rule: "short", Severity: check.Error, Nets: []string{"a", "b"}, Obstacle: "obstruction:", Layer: "m2", BBox: [4]float64{-1, 2, 1.7, 3},
		Message: "Short: b, a, obstruction:; known", Source: "f:3", Waived: check.WaivedByTag, Origin: "f",
	}, markers[0])
	assert.Equal(t, "Min Hole", markers[1].Rule)

	// The same fault has the same ID in the layout of 2023 and in the text report.
	old, err := readText(t, `{"DRC": [{"name": "Metal Spacing", "violations": [{"type": "box", "layer": "m1",
		"shape": [{"x": 2, "y": 5.05}, {"x": 3, "y": 5.1}], "sources": [{"type": "net", "name": "n"}]}]}]}`)
	require.NoError(t, err)
	text, err := readText(t, "violation type: Metal Spacing\nsrcs: net:n\nbbox = (2, 5.05) - (3, 5.1) on Layer m1\n")
	require.NoError(t, err)
	assert.Equal(t, text[0].ID, old[0].ID)

	for _, none := range []string{`{"DRC": []}`, `{"DRC": ""}`, `{}`, `{"DRC": {"description": "", "source": "DRT"}}`} {
		markers, err = readText(t, none)
		require.NoError(t, err, none)
		assert.Empty(t, markers, none)
	}
}

func TestMagicReport(t *testing.T) {
	markers, err := readText(t, strings.ReplaceAll(magicReport, "\n", "\r\n"))
	require.NoError(t, err)
	box := [4]float64{1, -2.5, 1.14, 3}
	report := &check.Report{Layers: []check.LayerUse{{Name: "met1"}, {Name: "met2"}}, Violations: []check.Violation{
		{ID: "v2", Rule: "spacing", Layer: "met2", Severity: check.Error, BBox: box}, {ID: "v1", Rule: "spacing", Layer: "met1", Severity: check.Error, BBox: box},
	}}
	Add(report, []string{"f"}, markers)
	require.Len(t, report.Violations, 4)
	m := report.Violations[2]
	assert.Equal(t, []string{"met1.2", "met1", "v1", "f:5"}, []string{m.Rule, m.Layer, m.Matches, m.Source})
	assert.Equal(t, box, m.BBox)
	assert.Equal(t, [4]float64{5, 5, 6, 6}, report.Violations[3].BBox)
}

func TestMagicSpacingOnACutLayerIsCutSpacing(t *testing.T) {
	markers, err := readText(t, "top\n---\nVia1 spacing < 0.06um (via.2 - 2 * via.4a)\n---\n 1um 1um 2um 2um\n---\n[INFO]: COUNT: 1\n")
	require.NoError(t, err)
	report := &check.Report{Layers: []check.LayerUse{{Name: "via"}}, Violations: []check.Violation{
		{ID: "v1", Rule: "cut-spacing", Layer: "via", Severity: check.Error, BBox: [4]float64{1, 1, 2, 2}},
	}}
	Add(report, []string{"f"}, markers)
	assert.Equal(t, []string{"via.2", "v1"}, []string{report.Violations[1].Rule, report.Violations[1].Matches})
}

func TestAntennaReport(t *testing.T) {
	markers, err := readText(t, antennaReport)
	require.NoError(t, err)
	d := &layout.Design{Grid: 10}
	cut := d.Layers.Add(layout.Layer{Name: "v1", Kind: layout.CutLayer})
	d.ViaDefs.Add(layout.ViaDef{Name: "via12", Shapes: []layout.Shape{{Layer: cut}}})
	macro := d.Macros.Add(layout.Macro{Size: layout.Pt(40, 40), Pins: []layout.MacroPin{{Name: "CK", Shapes: []layout.Shape{{Rect: layout.Box(0, 0, 5, 10)}}}}})
	cell := d.Instances.Add(layout.Instance{Name: "u2", Macro: macro, At: layout.Pt(100, 200), Orient: layout.S})
	d.Connections.Add(layout.Connection{Net: d.Nets.Add(layout.Net{Name: "clk"}), Instance: cell, Macro: macro})
	own := check.Violation{Rule: "antenna", Severity: check.Error, Nets: []string{"d[1]"}, Layer: "m1", BBox: [4]float64{1, 2, 3, 4}}
	far, near := own, own
	far.ID, far.Measured, near.ID, near.Measured = "far", 900, "near", 475.1
	report := &check.Report{Violations: []check.Violation{far, near}}
	Add(report, []string{"f"}, Locate(markers, d))
	require.Len(t, report.Violations, 4)
	first, second := report.Violations[2], report.Violations[3]
	assert.Equal(t, `the partial ratio (Side area) of net d\[1\] at the gate u1/A is 475.20, over 400.00`, first.Message)
	assert.Equal(t, "near", first.Matches)
	assert.Equal(t, own.BBox, first.BBox)
	assert.Equal(t, []string{"u2/CK", "v1", ""}, []string{second.Obstacle, second.Layer, second.Matches})
	assert.Equal(t, [4]float64{13.5, 23, 14, 24}, second.BBox)
}

func TestAnAntennaCountWithNoListIsAMarker(t *testing.T) {
	const dirty = "[INFO ANT-0002] Found 3 net violations.\n[INFO ANT-0001] Found 4 pin violations.\n"
	const clean = "[INFO ANT-0002] Found 0 net violations.\n[INFO ANT-0001] Found 0 pin violations.\n"
	for text, want := range map[string]int{
		dirty: 1, clean: 0, dirty + clean: 0, clean + dirty: 1, dirty[:40]: 1, "[INFO ANT-0001] Found 0 pin violatations.\n": 0,
		"Net - a\nNumber of pins violated: 2\nNumber of nets violated: 1\n": 1,
		"Number of pins violated: 0\nNumber of nets violated: 0\n":          0,
	} {
		markers, err := readText(t, text)
		require.NoError(t, err, text)
		assert.Len(t, markers, want, text)
	}
}

func TestOnlyOpenROADLeavesAnEmptyReport(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, refused := range map[string]bool{
		"route_drc.rpt": false, "antenna.rpt": false, "top.drc": false, "magic.tr.drc": false,
		"drc.json": true, "drc.lyrdb": true, "DRC.XML": true, "drc_violations.magic.rpt": true, "40-magic.drc": true, "top.magic.drc.rpt": true,
	} {
		require.NoError(t, os.WriteFile(name, []byte("\n"), 0o600))
		_, err := Read(name)
		assert.Equal(t, refused, err != nil, "%s: %v", name, err)
	}
}

func TestDamagedReportsAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		nestedJSON[:200]: "f:3: unexpected EOF",
		strings.Replace(nestedJSON, `"2.5"`, `"NaN"`, 1): `f:4: found "NaN", want a number for the y of a point`,
		nestedJSON + "{}":                                      "f:6: found more text",
		`{"schema": 1, "designs": []}`:                         `f:1: found "schema", want a category`,
		magicReport[:strings.Index(magicReport, "[INFO]")]:     "f:10: the report ends before its COUNT",
		strings.Replace(magicReport, "T: 2", "T: 3", 1):        "f:11: the report counts 3 boxes, and lists 2",
		strings.Replace(magicReport, " 3.000um", "", 1):        "f:5: found",
		strings.Replace(antennaReport, "Layer: m1", "", 1):     "f:8: found a violated ratio",
		strings.Replace(antennaReport, " 400.00 (", " x (", 1): "f:8: found",
		"hello": "f:1: found",
		antennaReport[:strings.Index(antennaReport, "      Partial area ratio:  475")]: "f:6: the log ends before its count",
		antennaReport[28:strings.Index(antennaReport, "      Required ratio:  400")]:   "f:6: the report ends before the limit",
		"Another tool's report\nNet: a\n  too long\n":                                  "f:3: found nets and no ratio",
		`{"DRC": {"violations": 5}}`:                                                   `f:1: found "5", want a list for "violations"`,
	} {
		_, err := readText(t, text)
		assert.ErrorContains(t, err, want)
	}
}
