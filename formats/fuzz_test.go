package formats_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/keepout-eda/keepout/formats"
)

var (
	stpSeeds = []string{
		square, square + square,
		strings.Replace(square, "EOF", "SECTION Coordinates\nDD 1 .5 2\nEND\nSECTION Solution\nS 1 2 1\nEND\nSECTION Result\nLength 1\nEND\nEOF", 1),
		strings.NewReplacer("E 1", "A 1", "T 1", "Root 1").Replace(square),
		"SECTION Comment\nName \"a\"\nProblem \"Rectilinear\"\nEND\nSECTION Graph\nNodes 1\nObstacles 1\nEND\n" +
			"SECTION Coordinates\nDD 1 1 2\nEND\nSECTION Obstacles\nRR 1 2 3 4\nEND\nEOF",
	}
	textSeeds = []string{
		smallText, "1\n.5 2e1\n1\n4 3 2 1", "T 0 1 2\nN 1 1 5\nS 0 1",
	}
	caseSeeds = []string{contestCase}
	csvSeeds  = []string{
		board, ruled, "sep=;\ntitle\nX;Y\n1,5;2", "polygon,vertex,x,y\na,1,0,0\na,2,1,0\na,3,0,1",
		"wkt\n\"MULTILINESTRING((0 0,1 0),(2 2,3 3))\"", "kind,u,v,weight,x,y\nedge,1,2,.5\nterminal,1\nnode,2,,,3,4\nlink,1,2",
		"kind,name,net,layer,x1,y1,x2,y2,macro,cell,flags,value\nsetting,dbu,,,,,,,,,,100\nlayer,V1,,,,,,,,,cut\nmacro-type,INV,,,0,0,2,2\n" +
			"macro-pin,A,,M1,0,0,1,1,INV\nmacro-obstacle,,,M1,1,1,2,2,INV\ncell,u1,,,5,5,,,INV\ncell-pin,A,n,,,,,,,u1\n" +
			"via-type,V\nvia-shape,V,,V1,0,0,1,1\nvia,V,n,,1,1\npin,p,n,,0,0\npin-shape,p,,M1,0,0,1,1\nstyle,1,,,0,0,1,1",
	}
)

// refusedOrSurvives checks that text gives an error that names the file, or valid
// designs that survive their own format. It reports whether text was read.
func refusedOrSurvives(t *testing.T, name, text string) bool {
	t.Helper()
	designs, err := formats.Read(t.Context(), strings.NewReader(text), name, formats.ReadOptions{})
	if err != nil {
		var fault *formats.ParseError
		require.ErrorAs(t, err, &fault, text)
		require.Equal(t, name, fault.File)
		return false
	}
	for _, d := range designs {
		require.NoError(t, d.Validate(), text)
		switch own := formats.Format(d.Format); own {
		case formats.CSV, formats.STP, formats.GR, formats.TXT, formats.ICCAD:
			written, _ := write(t, d, own, "")
			require.NoError(t, formats.Verify(t.Context(), d, []byte(written), own, formats.VerifyOptions{}), "%q", text)
		case "tsp", "salt", "ispd":
			writeVerified(t, d, formats.CSV, "")
		}
	}
	return true
}

func fuzzReader(f *testing.F, name string, seeds ...string) {
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) { refusedOrSurvives(t, name, string(data)) })
}

func FuzzSTP(f *testing.F) { fuzzReader(f, "a.stp", stpSeeds...) }

func FuzzText(f *testing.F) { fuzzReader(f, "a.txt", textSeeds...) }

func FuzzTSPLIB(f *testing.F) { fuzzReader(f, "a.tsp", threeCities) }

func FuzzSALT(f *testing.F) { fuzzReader(f, "a.nets", saltNets, saltTree) }

func FuzzISPD(f *testing.F) { fuzzReader(f, "a.gr", globalRouting, flatGlobalRouting) }

func FuzzCSV(f *testing.F) { fuzzReader(f, "a.csv", csvSeeds...) }

func FuzzICCAD(f *testing.F) { fuzzReader(f, "a.iccad", caseSeeds...) }

func FuzzWorkbook(f *testing.F) {
	book := excelize.NewFile()
	require.NoError(f, book.SetSheetRow("Sheet1", "A1", &[]float64{1, 2.5}))
	data, err := book.WriteToBuffer()
	require.NoError(f, err)
	fuzzReader(f, "a.xlsx", data.String())
}

func FuzzMerge(f *testing.F) {
	for _, seed := range []string{smallSOL, "VALUE 3.5\n1 2\n2 3", "E 1 2", "E 0 0 0 1", board, smallDEF, "T 0 1 2", saltTree, contestAnswer} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, host := range []string{square, smallText, board, smallDEF, contestCase} {
			d := read(t, "a", host, formats.ReadOptions{})
			if formats.Merge(t.Context(), d, bytes.NewReader(data), "b", formats.ReadOptions{}) == nil {
				require.NoError(t, d.Validate())
			}
		}
	})
}
