package formats_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/formats"
	"github.com/keepout-eda/keepout/layout"
)

func merge(t *testing.T, d *layout.Design, name, text string) {
	t.Helper()
	require.NoError(t, formats.Merge(t.Context(), d, strings.NewReader(text), name, formats.ReadOptions{}))
	require.NoError(t, d.Validate())
}

func TestMergeJoinsGridsAndNames(t *testing.T) {
	d := readCSV(t, "kind,net,layer,x1,y1,x2,y2\npin,clk,M1,0.5,0\nobstacle,,M2,1,1,2,2")
	merge(t, d, "b.csv", "kind,net,layer,x1,y1,x2,y2\nobstacle,,m2,3,3,4,4.2\npin,clk,m1,9,0\nwire,,M1,0.5,0,9,0")
	assert.Equal(t, layout.Grid(10), d.Grid)
	assert.Equal(t, []string{
		"layer,M1", "layer,M2", "obstacle,o1,,M2,1,1,2,2", "obstacle,o2,,M2,3,3,4,4.2",
		"pin,p1,clk,M1,0.5,0", "pin,p2,clk,M1,9,0", "wire,,clk,M1,0.5,0,9,0,,0",
	}, rows(t, d))
	assert.Equal(t, "b.csv:4", d.Where(d.Wires.At(1).Pos))
}

func TestMergeOfARoutersWholeOutputAddsOnlyItsWires(t *testing.T) {
	instance := csvHeader + "boundary,,,,0,0,9,9\nobstacle,,,,,,,,\"POLYGON((1 1,3 1,1 3))\"\npin,,,,0,0\npin,,,,9,0\n"
	d := readCSV(t, instance)
	merge(t, d, "out.csv", instance+"wire,,,,0,0,9,0\nkind,name,value\nsetting,seams,open")
	assert.Equal(t, []int{1, 2, 1}, []int{d.Obstacles.Len(), d.Pins.Len(), d.Wires.Len()})
	assert.Empty(t, d.Seams, "a solution must not relax the rules")
}

func TestMergeOntoAChipIsInMicrons(t *testing.T) {
	d := read(t, "a.def", smallDEF, formats.ReadOptions{Library: library(t)})
	merge(t, d, "b.csv", "layer,x1,y1,x2,y2\nm2,1.5,0.30000000000000004,2.0001,3")
	o := d.Obstacles.At(2)
	assert.Equal(t, layout.Grid(10_000), d.Grid)
	assert.Equal(t, layout.Shape{Layer: d.LayerNamed("M2"), Rect: layout.Box(15000, 3000, 20001, 30000)}, o.Shape)
	assert.Equal(t, int64(1000), d.Wires.At(1).Width)

	merge(t, d, "rules.csv", "kind,name,layer,value\nrule,spacing,M1,5")
	assert.Contains(t, warnings(d), "rules.csv:2: the rules of layer M1 are not merged")

	for text, want := range map[string]string{
		"layer,x1,y1,x2,y2\nmetal2,1,1,2,2": `c.csv:2: found the layer "metal2", want one of M1, M2`,
		"x (nm),y (nm)\n1,2":                "give all in one unit",
		"kind,name,value\nsetting,unit,mm":  "give all in one unit",
	} {
		assert.ErrorContains(t, formats.Merge(t.Context(), d.Clone(), strings.NewReader(text), "c.csv", formats.ReadOptions{}), want)
	}
}

func TestMergeReadsSolutions(t *testing.T) {
	for text, claimed := range map[string]string{"VALUE 3.5\n1 2\n3 2\n": "3.5", smallSOL: "3.50", "E 1 2\nE 3 2": "", "u,v\n1,2\n3,2": ""} {
		d := read(t, "a.stp", square, formats.ReadOptions{})
		merge(t, d, "tree", text)
		tree := d.Graph.Solution
		require.Len(t, tree.Links, 2)
		assert.Equal(t, claimed, tree.Claimed)
		assert.Equal(t, []layout.NodeID{3, 2}, []layout.NodeID{tree.Links[1].U, tree.Links[1].V})
		assert.Contains(t, d.Where(tree.Links[1].Pos), "tree:")
		for _, f := range []formats.Format{formats.OST, formats.SOL, formats.STP, formats.CSV} {
			_, losses := writeVerified(t, d, f, "")
			assert.Empty(t, losses)
		}
		pace, _ := write(t, d, formats.OST, "")
		assert.Regexp(t, `^VALUE 3.50?\n1 2\n3 2\n$`, pace)
	}
}

func TestMergeFaults(t *testing.T) {
	for _, c := range []struct{ design, extra, want string }{
		{square, "VALUE 3\n1 2\n2", `b:3: found "2", want`},
		{square, "VALUE 3\nVALUE 4", "b:2: a second VALUE"},
		{square, strings.Replace(smallSOL, "E 3 2\n", "", 1), "declares 2 edges and lists 1"},
		{square, strings.TrimSuffix(smallSOL, "End\n"), "cut short"},
		{square, square, "another graph"},
		{square, square + square, "2 instances"},
		{square, "x,y\n1,2", "the design is a graph"},
		{smallText, "E 0 1", "give that graph first"},
		{smallDEF, "kind,x1,y1,x2,y2\nboundary,0,0,1,1", "boundary is not the design's"},
	} {
		d := read(t, "a", c.design, formats.ReadOptions{})
		assert.ErrorContains(t, formats.Merge(t.Context(), d, strings.NewReader(c.extra), "b", formats.ReadOptions{}), c.want)
	}
}

func TestMergeBringsTheNetlistOfAPlacedChip(t *testing.T) {
	const placement = `VERSION 5.8 ; UNITS DISTANCE MICRONS 1000 ;
COMPONENTS 2 ; - u1 INV + PLACED ( 0 0 ) N ; - u2 INV + PLACED ( 5000 0 ) N ; END COMPONENTS
PINS 1 ; - in + NET a + PLACED ( 0 9000 ) N ; END PINS
`
	d := read(t, "a.def", placement+"NETS 1 ; - n ( u1 Y ) ; END NETS END DESIGN", formats.ReadOptions{})
	routed := placement + "NETS 3 ; - a ( PIN in ) ( u1 A ) ; - n ( u1 Y ) ( u2 A ) ; - vdd ( * P ) ; END NETS END DESIGN"
	merge(t, d, "b.def", routed)
	merge(t, d, "b.def", routed)
	merge(t, d, "b.def", placement+"NETS 0 ; END NETS END DESIGN")
	var connections []string
	for _, c := range d.Connections.All() {
		connections = append(connections, d.Nets.At(c.Net).Name+" "+d.Instances.At(c.Instance).Name+"/"+d.Macros.At(c.Macro).Pins[c.Pin].Name)
	}
	assert.Equal(t, []string{"n u1/Y", "a u1/A", "n u2/A", "vdd /P"}, connections)
	require.Equal(t, 1, d.Pins.Len())
	assert.Equal(t, "a", d.Nets.At(d.Pins.At(1).Net).Name)

	rewired := strings.NewReader(placement + "NETS 1 ; - a ( u1 Y ) ; END NETS END DESIGN")
	assert.EqualError(t, formats.Merge(t.Context(), d, rewired, "c.def", formats.ReadOptions{}),
		"c.def:4: pin Y of cell u1 is on net a, and in the design on net n")
}

func TestLeastAreaStaysExactOnAFinerGrid(t *testing.T) {
	d := readCSV(t, "kind,name,layer,value\nrule,min-area,M1,0.5\n")
	merge(t, d, "b.csv", "kind,layer,x1,y1,x2,y2\npatch,M1,0,0,0.7,1\n")
	assert.Contains(t, rows(t, d), "rule,lef,,M1,,,,,,,,AREA 0.5")
}

func TestWireWithNoWidthHasItsLayers(t *testing.T) {
	d := read(t, "a.def", smallDEF, formats.ReadOptions{Library: library(t)})
	merge(t, d, "b.csv", "kind,layer,x1,y1,x2,y2,width\nwire,m2,1,1,1,5,\nwire,m2,2,1,2,5,0\n")
	assert.Equal(t, "0.1", d.Grid.Format(d.Wires.At(2).Width))
	assert.Equal(t, "0.05", d.Grid.Format(d.Wires.At(2).ExtendB))
	assert.Zero(t, d.Wires.At(3).Width)
	assert.Contains(t, warnings(d), "b.csv:3: wires of width 0")

	d = readCSV(t, "kind,name,layer,x1,y1,x2,y2,width\nlayer,M1,,,,,,3\nwire,,M1,0,0,9,0,\n")
	assert.Equal(t, "3", d.Grid.Format(d.Wires.At(1).Width))
}

func TestLayersStackByRowsOrNumbers(t *testing.T) {
	const header = "kind,name,layer,to_layer,x1,y1,x2,y2\n"
	stack := func(d *layout.Design) (names []string) {
		for _, l := range d.Layers.All() {
			names = append(names, l.Name)
		}
		return names
	}
	const ends, via = "pin,,m10,,0,0\nobstacle,,m1,,1,1,2,2\n", "via,,m10,M2,0,0\n"
	whole, first := readCSV(t, header+ends+via), readCSV(t, header+ends)
	merged := first.Clone()
	merge(t, merged, "b.csv", header+via)
	for _, d := range []*layout.Design{whole, merged} {
		assert.Equal(t, []string{"m1", "M2", "m10"}, stack(d))
		assert.Equal(t, []layout.LayerID{1, 2, 3, 3},
			[]layout.LayerID{d.Obstacles.At(1).Layer, d.ViaDefs.At(1).Bottom, d.ViaDefs.At(1).Top, d.Pins.At(1).Layer})
	}
	assert.Equal(t, []string{"m1", "m10"}, stack(first))

	const words, across = "pin,,low,,0,0\npin,,high,,0,0\npin,,mid,,0,0\n", "via,,low,mid,0,0\n"
	assert.Equal(t, []string{"low", "mid", "high"}, stack(readCSV(t, header+words+across+"layer,low\nlayer,mid\n")))
	_, err := formats.Read(t.Context(), strings.NewReader(header+words+across), "a.csv", formats.ReadOptions{})
	require.ErrorContains(t, err, "a.csv:5: the via from low to mid may or may not pass layer high")
	d := readCSV(t, header+words)
	merge(t, d, "b.csv", header+across)
	assert.Contains(t, warnings(d), "b.csv:2: via low_mid passes layer high")
}

func TestMergeKeepsWhatDiffersOnlyInRulesOrLayer(t *testing.T) {
	const header = "kind,name,layer,x1,y1,x2,y2,spacing,rule_width,flags\nlayer,m1\nlayer,m2\n"
	pin := func(layer string) string { return "pin,a,,1,1\npin-shape,a," + layer + ",0,0,2,2\n" }
	d := readCSV(t, header+pin("m1")+"obstacle,,,5,5,9,9,,,except-power")
	merge(t, d, "b.csv", header+pin("m1")+pin("m2")+"obstacle,,,5,5,9,9\nobstacle,,,5,5,9,9,3,,except-power\nobstacle,,,5,5,9,9,,3,except-power")
	assert.Equal(t, []int{4, 2}, []int{d.Obstacles.Len(), d.Pins.Len()})
}

func TestMergeWarnsOfAViaWithNoMetalOnAChip(t *testing.T) {
	d := read(t, "a.def", smallDEF, formats.ReadOptions{Library: library(t)})
	merge(t, d, "b.csv", "kind,name,layer,to_layer,x,y\nvia,V12,M1,M2,5,1")
	assert.Contains(t, warnings(d), "b.csv:2: via V12 has no shapes")
}
