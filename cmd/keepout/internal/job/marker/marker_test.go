package marker

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check"
)

const database = `<?xml version="1.0" encoding="utf-8"?>
<report-database><top-cell>top</top-cell><items>
<item><tags>waived</tags><category>'m1.space'</category><cell>top</cell><values>
<value>edge-pair: (1,2;1,5)|(1.1,5;1.1,-2e-1)</value><value>text: 'it\'s near'</value></values></item>
<item><category>antenna</category><cell>inv</cell><values><value>polygon: (0,0;0,1;3,1;3,0)</value></values></item>
</items></report-database>`

func TestLyrdbItems(t *testing.T) {
	markers, err := readLyrdb("a.lyrdb", []byte(database))
	require.NoError(t, err)
	require.Equal(t, []check.Violation{
		{Rule: "spacing", Severity: check.Error, BBox: [4]float64{1, -0.2, 1.1, 5}, Message: "m1.space; it's near", Source: "a.lyrdb:3", Waived: "waived in the marker database"},
		{Rule: "antenna", Severity: check.Error, BBox: [4]float64{0, 0, 3, 1}, Message: "antenna; in the coordinates of cell inv", Source: "a.lyrdb:5"},
	}, markers)

	_, err = readLyrdb("a.lyrdb", []byte(database[:len(database)-30]))
	require.ErrorContains(t, err, "a.lyrdb:5: ")
}

// The placements and the boxes that they give are as KLayout computes them.
func TestAMarkerOfARuleDeckInASubcell(t *testing.T) {
	for trans, want := range map[string][4]float64{
		"m90 *1 10,25": {9, 25.05, 10, 25.1}, "m45 *1 35,20": {35.05, 20, 35.1, 21}, "r90 *2 0,0": {-0.2, 0, -0.1, 2},
	} {
		markers, err := readLyrdb("a.lyrdb", []byte(`<report-database><top-cell>top</top-cell>
<categories><category><name>m1.2</name><description>Min. spacing</description><categories/></category></categories>
<cells><cell><name>sub</name><variant>1</variant><references><ref><parent>top</parent><trans>`+trans+`</trans></ref></references></cell></cells>
<items><item><category>'m1.2'</category><cell>sub:1</cell><values><value>edge-pair: (0,0.05;1,0.05)|(1,0.1;0,0.1)</value></values></item></items>
</report-database>`))
		require.NoError(t, err)
		require.Equal(t, want, markers[0].BBox, trans)

		markers[0].Origin = "a.lyrdb"
		report := &check.Report{Violations: []check.Violation{{ID: "v1", Rule: "spacing", Severity: check.Error, BBox: want}}}
		Add(report, nil, markers)
		require.Equal(t, []string{"m1.2", "v1"}, []string{report.Violations[1].Rule, report.Violations[1].Matches})
	}
}

func TestATruncatedReportIsRefused(t *testing.T) {
	_, err := readOpenROAD("drc.rpt", []byte("\nviolation type: Short\n\tsrcs: net:a net:b\n"))
	require.EqualError(t, err, "drc.rpt:2: the file ends before this entry's bbox")
}

func FuzzMarkers(f *testing.F) {
	f.Add([]byte(database))
	f.Add([]byte("violation type: Short\nsrcs: net:a obstruction:\nbbox = (1,2) - (3,4) on Layer m1\n"))
	for _, text := range []string{nestedJSON, magicReport, antennaReport} {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, read := range []reader{readLyrdb, readOpenROAD, readOpenROADJSON, readMagic, readAntennas} {
			markers, err := read("f", data)
			if err != nil {
				require.Regexp(t, `^f:\d+: `, err.Error())
			}
			for _, m := range markers {
				require.True(t, m.BBox[0] <= m.BBox[2] && m.BBox[1] <= m.BBox[3], m.BBox)
			}
		}
	})
}
