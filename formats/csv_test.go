package formats_test

import (
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/keepout-eda/keepout/formats"
	"github.com/keepout-eda/keepout/internal/shared"
	"github.com/keepout-eda/keepout/layout"
)

func TestCSVIsReadIntoTheModel(t *testing.T) {
	text := csvHeader + `boundary,,,,0,0,100,100,,,
obstacle,ram,,,20,20,40,60,,,
obstacle,pll,,,,,,,"POLYGON((50 10,80 10,80 20,60 20,60 40,50 40,50 10))",,
obstacle,rom,,,60,60,90,90,,,25
pin,a,clk,,5,30,,,,,
pin,b,clk,,95,30,,,,,
wire,,clk,,5,30,5,50,,3,
`
	d := readCSV(t, text)
	assert.Empty(t, d.Warnings)
	require.Equal(t, layout.Grid(2), d.Grid, "an odd width needs half units")
	assert.Equal(t, layout.Box(0, 0, 200, 200).Polygon(), d.Boundary)
	assert.Len(t, d.Obstacles.At(2).Polygon, 6)
	assert.Equal(t, layout.Obstacle{
		Name: "rom", Shape: layout.Shape{Rect: layout.Box(120, 120, 180, 180)}, Soft: true, Limit: 50, Pos: layout.Pos{Source: 1, Line: 5},
	}, d.Obstacles.At(3))
	assert.Equal(t, layout.Wire{
		Segment: layout.Segment{A: layout.Pt(10, 60), B: layout.Pt(10, 100)},
		Width:   6, ExtendA: 3, ExtendB: 3, Net: 1, Pos: layout.Pos{Source: 1, Line: 8},
	}, d.Wires.At(1))
	written, losses := writeVerified(t, d, formats.CSV, "")
	assert.Equal(t, text, written)
	assert.Empty(t, losses)
}

func TestCSVAsPeopleSaveIt(t *testing.T) {
	pins := []string{"pin,p1,net,,1.5,2", "pin,p2,net,,30,-4"}
	block := []string{"obstacle,o1,,,1,2,11,22"}
	ell := []string{`obstacle,L,,,,,,,"POLYGON((0 0,2 0,2 1,1 1,1 2,0 2,0 0))"`}
	for text, want := range map[string][]string{
		"1.5,2\n30,-4":          pins,
		"1,5;2\r\n30;-4\r\n":    pins,
		"x,y\n\"1,5\",2\n30,-4": pins,
		"My pins\n\nX (um)\tY (um)\n15e-1\t2\n30\t\u22124":                           pins,
		"# y,x\n2,1.5\n-4,30":                                                        pins,
		",x,y\n0,1.5,2\n1,30,-4":                                                     pins,
		"x,y\n1.5,2\nx,y\n30,-4":                                                     pins,
		"x y\n1.5 2\n30 -4":                                                          pins,
		"pin,1.5,2\nPIN,30,-4":                                                       pins,
		"Type,Y,X,x2\nPins,2,1.5\nterminal,-4,30,NA":                                 pins,
		"x,y\n1.5000000000000002,2\n30,-4":                                           pins,
		"wkt\n\"MULTIPOINT((1.5 2),(30 -4))\"":                                       pins,
		"x,y\n[um],[um]\n1.5,2\n#7,7\n30,-4":                                         pins,
		"name,x,y\n#1,3,4\n# 2,5,6":                                                  {"pin,#1,net,,3,4"},
		"1,2,11,22":                                                                  block,
		"llx,lly,urx,ury\n11,22,1,2":                                                 block,
		"x_min,x_max,y_min,y_max\n1,11,2,22":                                         block,
		"x0,y0,x1,y1\n1,2,11,22":                                                     block,
		"x,y,w,h\n1,2,10,20":                                                         block,
		"kind,x,y,width,height\nblockage,1,2,10,20":                                  block,
		"geometry\nPOLYGON ((1 2, 11 2, 11 22, 1 22))":                               block,
		"polygon,x,y\nL,0,0\nL,2,0\nL,2,1\nL,1,1\nL,1,2\nL,0,2":                      ell,
		"kind,name,x,y\nobstacle,L,0,0\n,,2,0\n,,2,1\n,,1,1\n,,1,2\n,,0,2\n,,0,0":    ell,
		"name,vertex,x,y\nL,6,0,2\nL,1,0,0\nL,2,2,0\nL,4,1,1\nL,3,2,1\nL,5,1,2":      ell,
		"name,wkt\nL,\"polygon((0 0,2 0,2 0,2 1,1 1,1 2,0 2,0 0))\"":                 ell,
		"wkt\n\"MULTIPOLYGON(((1 2,11 2,11 22,1 22,1 2)),((0 0,0 1,1 1,1 0,0 0)))\"": {block[0], "obstacle,o2,,,0,0,1,1"},
		"net,wkt\nn,\"LINESTRING(0 0,0 5,5 5)\"":                                     {"net,n", "wire,,n,,0,0,0,5,,0", "wire,,n,,0,5,5,5,,0"},
		"x,y\n1.5,2\n30,-4\n\nObstacles\nx1,y1,x2,y2\n1,2,11,22":                     append(block[:1:1], pins...),
	} {
		assert.Equal(t, want, rows(t, readCSV(t, text)), text)
	}
}

func TestCSVSaysWhatItDoesNotRead(t *testing.T) {
	for text, want := range map[string]string{
		"x,y,colour\n1,2,red":                        `a.csv:1: the column "colour" is not known`,
		"kind,x,y,limit\npin,1,2,5":                  `a.csv:2: the column "limit" is not read in pin rows`,
		"kind,x,y,flags\npin,1,2,shiny":              `a.csv:2: the flag "shiny" is not read`,
		"x;y\n1.300;2":                               `"1.300" is taken as a decimal mark`,
		"x,y\n":                                      "a header and no rows",
		"name,x,y\na,1,2\nTotal,1,2":                 `a.csv:3: the row "Total" is read like any other`,
		"Board 7\nx,y\n1,2":                          `a.csv:1: "Board 7" is taken as a title`,
		"x,y\n0.30000000000000004,100":               "1 long number rounded to 10 decimals",
		"net,x,y\na,1,2\n,3,4":                       `a.csv:3: some pins name no net; they form the net "net"`,
		"kind,x1,y1,x2,y2\nobstacle,0,0,0,5":         "a.csv:2: 1 rectangle with no area",
		"x,y\n" + strings.Repeat("1,2\nnote\n", 150): "50 more warnings",
	} {
		assert.Contains(t, warnings(readCSV(t, text)), want)
	}
}

func TestCSVFaults(t *testing.T) {
	for text, want := range map[string]string{
		"kind,x,y\npin,1,2\nobstcle,3,4":         `a.csv:3: found the kind "obstcle"`,
		"x,y\n#DIV/0!,2\n3,4":                    `a.csv:2: column x: found "#DIV/0!"`,
		"NaN,2,3,4\n1,2,5,9":                     `a.csv:1: found "NaN,2,3,4", want numbers as in line 2`,
		"x,y\n1,NaN":                             `a.csv:2: column y: found "NaN", want a number`,
		"x,y\n1,1e300":                           "a.csv:2: column y: found \"1e300\", want a magnitude",
		"x,y\n1,2\n3":                            "a.csv:3: the pin has no y",
		"x,y\n1,5,2,5":                           "a.csv:2: the row has 4 cells and the table 2 columns",
		"1,2,3,9\n5,6":                           "a.csv:2: the obstacle has no x2",
		"x,y\n\"1,234\",5":                       `a.csv:2: column x: "1,234" may mean 1234 or 1.234`,
		"x1,xmin,y1\n1,2,3":                      "both stand for x1",
		"x (mm),y (um)\n1,2":                     "give all in one unit",
		"x (mm),y (mm)\n1,2\nx (um),y (um)\n3,4": `a.csv:3: the column "x (um)" is in um, and other lengths are in mm`,
		"kind,name,x (mm),y,value\nsetting,unit,,,microns":          `a.csv:2: the setting "unit" is in um`,
		"kind,x1,y1,x2,y2,width\nwire,0,0,0,1,#N/A":                 `a.csv:2: column width: found "#N/A", a spreadsheet's error`,
		"net,x,y\n#REF!,1,2":                                        `a.csv:2: column net: found "#REF!"`,
		"1,2\nx,y,z\n3,4,5,6":                                       "a.csv:3: the row has 4 cells",
		"0,0,0,5\n0,5,7,5":                                          "a.csv:1: the rows look like wires, not obstacles: give the file with ReadOptions.Content Wires",
		"0,0,0,5\n0,7,5,5":                                          "ReadOptions.Columns x1,x2,y1,y2",
		"net,x1,y1,x2,y2\nn,0,0,3,5":                                "ReadOptions.Content Wires",
		"name,x,y\na,0,0\na,1,0\na,1,1":                             "may be polygons or nets",
		"wkt\n\"POLYGON((0 0,2 2,2 0,0 2,0 0))\"":                   "a.csv:2: the polygon crosses or touches itself",
		"kind,name,layer,value\nrule,spacing,M1,-1":                 "a.csv:2: column value: found -1, want 0 or more",
		"kind,name,layer,value\nrule,spacing,M1,inf":                `a.csv:2: column value: found "inf", want a number`,
		"wkt\n\"POLYGON((0 0,1 0,2 0))\"":                           "a.csv:2: the polygon crosses or touches itself",
		"wkt\n\"POLYGON((0 0,9 0,0 9),(1 1,2 1,1 2))\"":             "the polygon has a hole",
		"wkt\n\"POLYGON Z((0 0 0,9 0 0,0 9 0))\"":                   "two dimensions",
		"wkt\n\"POLYGON((0 0,9 0,0 9\"":                             "the shape ends early",
		"wkt\nPOLYGON" + strings.Repeat("(", 1e5):                   `want a vertex "x y"`,
		"kind,x1,y1,x2,y2,width\nwire,0,0,0,1,-1":                   "want 0 or more",
		"kind,net,x1,y1,x2,y2\npin,a,0,0\npin,b,1,1\nwire,,0,0,0,1": "a.csv:4: the wire names no net",
		"kind,x1,y1,x2,y2\ndie,0,0,1,1\ndie,0,0,2,2":                "a.csv:3: a second boundary",
		"kind,x,y\nvia,1,2":                                         "the via needs a layer and a to_layer",
		"kind,name,macro,x,y\ncell,u1,INV,0,0":                      `no macro-type row above this one declares "INV"`,
		"kind,u,v,weight,x,y\nedge,1,2,3\npin,,,,1,2":               "a design is one or the other",
		"kind,name,value\nsetting,seams,ajar":                       "want closed or open",
		"\x00\x01\x02\x03\x04":                                      "a.csv: the file is binary",
		" \n":                                                       "a.csv: the file is empty",
	} {
		_, err := formats.Read(t.Context(), strings.NewReader(text), "a.csv", formats.ReadOptions{})
		var fault *formats.ParseError
		if assert.ErrorAs(t, err, &fault, "%.80s", text) {
			assert.ErrorContains(t, err, want)
			assert.NotErrorIs(t, err, formats.ErrNotDesign)
		}
	}
}

func TestRectanglesThatLookLikeWiresByChanceAreObstacles(t *testing.T) {
	d := readCSV(t, "0,0,10,20\n30,30,40,50\n60,60,70,70")
	assert.Equal(t, 3, d.Obstacles.Len())
}

func TestContentAndColumns(t *testing.T) {
	d := read(t, "w", "0 0 0 5\n0 7 5 5\n", formats.ReadOptions{Content: formats.Wires, Columns: []string{"x1", "x2", "y1", "y2"}})
	assert.Equal(t, []string{"net,net", "wire,,net,,0,0,0,5,,0", "wire,,net,,0,5,7,5,,0"}, rows(t, d))
	d = read(t, "p.txt", "3 4\n5 6\n", formats.ReadOptions{Content: formats.Pins})
	assert.Equal(t, []string{"pin,p1,net,,3,4", "pin,p2,net,,5,6"}, rows(t, d))
	_, err := formats.Read(t.Context(), strings.NewReader("1,2"), "w", formats.ReadOptions{Columns: []string{"a", "b"}})
	assert.ErrorContains(t, err, "describe no object")
}

func TestCSVCarriesDesignRules(t *testing.T) {
	d := readCSV(t, ruled)
	assert.Empty(t, d.Warnings)
	m1 := d.Layers.At(1)
	assert.Equal(t, int64(123), m1.MinArea)
	stated := m1.Spacings[0].Statement
	assert.Equal(t, "spacing 0.3 1 inf a.csv:12", stated.Text+" "+d.Where(stated.Pos))
	assert.Equal(t, []layout.Spacing{{Min: 30, Ranged: true, Low: 100, High: math.MaxInt64, SameNet: true, PowerOnly: true, Statement: stated}}, m1.Spacings)
	assert.Equal(t, []layout.LineEndSpacing{{
		Min: 30, Width: 20, Within: 10, EndToEnd: 40, ParallelEdges: 2, ParallelSpace: 50, ParallelWithin: 60, Statement: m1.LineEnds[0].Statement,
	}}, m1.LineEnds)
	text, losses := writeVerified(t, d, formats.CSV, "")
	assert.Contains(t, text, ",SPACING 0.3 RANGE 1 1e30 SAMENET PGONLY\n")
	assert.Equal(t, rows(t, d), rows(t, readCSV(t, text)))
	assert.Empty(t, losses)
	for old, changed := range map[string]string{"0.2 0.25": "0.2 0.3", "0.0123": "0.0124", ",hard,": ",,", "0.4,,,wide": "0.4,,,"} {
		assert.Error(t, formats.Verify(t.Context(), d, []byte(strings.Replace(text, old, changed, 1)), formats.CSV, formats.VerifyOptions{}), old)
	}
}

func TestVerifyComparesAntennaValues(t *testing.T) {
	d := readCSV(t, "kind,name,macro,net,layer,x1,y1,x2,y2\nmacro-type,c,,,,0,0,5,5\nmacro-pin,A,c,,m1,0,0,1,1\npin,p,,n,m1,0,0,1,1")
	pin := d.Pins.At(1)
	pin.Antenna = []layout.AntennaValue{{Kind: layout.DiffArea, Value: 0.375}}
	d.Pins.Set(1, pin)
	d.Macros.At(1).Pins[0].Antenna = []layout.AntennaValue{{Kind: layout.GateArea, Value: 0.125}}
	text, _ := writeVerified(t, d, formats.CSV, "")
	for _, value := range []string{"0.375", "0.125"} {
		changed := []byte(strings.Replace(text, value, "0.5", 1))
		assert.ErrorContains(t, formats.Verify(t.Context(), d, changed, formats.CSV, formats.VerifyOptions{}), "antenna value")
	}
}

func TestUndefinedViaIsMissing(t *testing.T) {
	d := readCSV(t, "kind,name,net,x,y\nvia,V12,n,1,2")
	require.Len(t, d.Missing, 1)
	text, _ := writeVerified(t, d, formats.CSV, "")
	assert.Len(t, readCSV(t, text).Missing, 1)
}

func TestWorkbookSheetsFormOneDesign(t *testing.T) {
	book := excelize.NewFile()
	require.NoError(t, book.SetSheetRow("Sheet1", "A1", &[]string{"Drawn in spring"}))
	for _, sheet := range []struct {
		name string
		row  []float64
	}{{"Pins", []float64{0.1, 1.234}}, {"Wires", []float64{0.1, 1.234, 0.1, 5}}} {
		_, err := book.NewSheet(sheet.name)
		require.NoError(t, err)
		require.NoError(t, book.SetSheetRow(sheet.name, "A2", &sheet.row))
	}
	data, err := book.WriteToBuffer()
	require.NoError(t, err)
	d := read(t, "a.xlsx", data.String(), formats.ReadOptions{})
	assert.Equal(t, []string{"pin,p1,net,,0.1,1.234", "wire,,net,,0.1,1.234,0.1,5,,0"}, rows(t, d))
	assert.Contains(t, warnings(d), `sheet "Sheet1" is not read`)
}

func TestLayerRowFindsItsLayerInAnyCase(t *testing.T) {
	d := readCSV(t, "kind,name,layer,x1,y1,x2,y2,width\nwire,,m1,0,5,9,5\nlayer,M1,,,,,,2\nlayer,M1\nobstacle,,M1,2,2,7,7")
	assert.Equal(t, []string{"layer,M1,,,,,,,,2", "net,net", "obstacle,o1,,M1,2,2,7,7", "wire,,net,M1,0,5,9,5,,0"}, rows(t, d))
	assert.Contains(t, warnings(d), "a.csv:2: the wire has no width and stands above the row of layer M1")

	d = readCSV(t, "kind,name,layer,x,y\npin,a,m1,0,0\nlayer,M1\nlayer,m1\npin,b,M1,0,0\npin,c,m1,0,0")
	assert.Equal(t, []layout.LayerID{1, 2}, []layout.LayerID{d.Pins.At(2).Layer, d.Pins.At(3).Layer})
}

func TestRepeatedRowsOfAChip(t *testing.T) {
	d := readCSV(t, "kind,name,layer,value\nrule,min-width,M1,3\nrule,min-width,M1,2\nrule,min-area,M1,9\nrule,min-area,M1,4")
	assert.Equal(t, []int64{3, 9}, []int64{d.Layers.At(1).MinWidth, d.Layers.At(1).MinArea})

	const cell = "kind,name,net,macro,cell,x1,y1,x2,y2\nmacro-type,INV,,,,0,0,1,1\nmacro-pin,A,,INV\ncell,u1,,INV,,0,0\ncell-pin,A,a,,u1\n"
	assert.Equal(t, 1, readCSV(t, cell+"cell-pin,A,a,,u1").Connections.Len())
	assert.Equal(t, 2, readCSV(t, cell+"cell-pin,A,b,,u1").Connections.Len(), "a pin on two nets is for a check to report")
	_, err := formats.Read(t.Context(), strings.NewReader(cell+"cell,u1,,INV,,5,0"), "a.csv", formats.ReadOptions{})
	assert.ErrorContains(t, err, `a.csv:6: the cell "u1" is declared twice`)
}

func TestFormulaThatWasNeverComputedIsNoEmptyCell(t *testing.T) {
	book := excelize.NewFile()
	require.NoError(t, book.SetSheetRow("Sheet1", "A1", &[]string{"kind", "x1", "y1", "x2", "y2", "width"}))
	require.NoError(t, book.SetSheetRow("Sheet1", "A2", &[]string{"wire", "0", "0", "9", "0"}))
	require.NoError(t, book.SetCellFormula("Sheet1", "F2", "1+1"))
	data, err := book.WriteToBuffer()
	require.NoError(t, err)
	_, err = formats.Read(t.Context(), data, "a.xlsx", formats.ReadOptions{})
	assert.ErrorContains(t, err, `a.xlsx:2: sheet "Sheet1": column width: found "#CALC! (formula never computed)"`)
}

func TestCSVGivesTheSameViolationsOfCutsAndShapes(t *testing.T) {
	sample := filepath.Join(shared.Root(), "testdata", "sample")
	library, err := formats.ReadLibrary(t.Context(), filepath.Join(sample, "shapes.lef"))
	require.NoError(t, err)
	designs, err := formats.ReadFile(t.Context(), filepath.Join(sample, "shapes.def"), formats.ReadOptions{Library: library})
	require.NoError(t, err)
	faults := func(d *layout.Design) (all []string) {
		for _, v := range checked(t, d).Violations {
			statement, _, _ := strings.Cut(v.Statement, " (")
			all = append(all, v.ID+" "+v.Message+" by "+statement)
		}
		return all
	}
	want := faults(designs[0])
	require.Len(t, want, 10)
	text, _ := writeVerified(t, designs[0], formats.CSV, "")
	assert.Equal(t, want, faults(readCSV(t, text)))
}
