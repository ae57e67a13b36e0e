package formats_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/formats"
	"github.com/keepout-eda/keepout/layout"
)

const (
	threeCities = "NAME : three.tsp\nCOMMENT : a: b\nTYPE: TSP\nDIMENSION : 3\nEDGE_WEIGHT_TYPE : EUC_2D\n" +
		"NODE_COORD_SECTION\n1 0 0\n2 1.50000e+01 0\n3 4 7.5\nEOF\n"
	saltNets = "# two nets\nPARAMETERS\ndbu_per_micron : 2000\nNETS\n" +
		"Net 0 a 3 -cap\n0 0 0 0\n1 10 4 1e-15\n2 10 -6 1e-15\n\nNet 1 b 2\n0 1 1\n1 2 2\n"
	saltTree      = "Tree 0 a 3 -cap\n0 0 0 -1 0\n1 10 4 3 1e-15\n2 10 -6 3 1e-15\n3 10 2 0\n"
	globalRouting = "grid 3 3 2\nvertical capacity 0 2\nhorizontal capacity 2 0\nminimum width 1 1\nminimum spacing 0 0\nvia spacing 0 0\n" +
		"0 0 10 10\n\nnum net 2\na 0 2 1\n5 5 1\n25 5 2\n7 1 1 1\n5 15 1\n\n1\n0 0 1 1 0 1 0\n"
	flatGlobalRouting = "grid 3 3\nvertical capacity 2\nhorizontal capacity 2\nnum net 2\na 0 2\n0 0\n2 1\nb 1 1\n1 1\n"
)

func TestTheSuitesOfNetsAreReadByTheirContent(t *testing.T) {
	for text, want := range map[string]string{
		threeCities:       "tsp: net 0,0; net 15,0; net 4,7.5; ",
		saltNets:          "salt: a 0,0; a 10,4; a 10,-6; b 1,1; b 2,2; ",
		saltTree:          "salt: a 0,0; a 10,4; a 10,-6; ",
		globalRouting:     "ispd: a 5,5M1; a 25,5M2; 7 5,15M1; ",
		flatGlobalRouting: "ispd: a 0,0; a 2,1; b 1,1; ",
	} {
		for _, name := range []string{"a", "a.gr", "a.txt"} {
			d := read(t, name, text, formats.ReadOptions{})
			got := d.Format + ": "
			for _, p := range d.Pins.All() {
				got += fmt.Sprintf("%s %s,%s%s; ", d.Nets.At(p.Net).Name, d.Grid.Format(p.At.X), d.Grid.Format(p.At.Y), d.Layers.At(p.Layer).Name)
			}
			assert.Equal(t, want, got)
			writeVerified(t, d, formats.CSV, "")
		}
	}
	cities := read(t, "a", threeCities, formats.ReadOptions{})
	assert.Equal(t, "three", cities.Name)
	assert.Contains(t, warnings(cities), "lengths are rectilinear")
	assert.Contains(t, read(t, "a", globalRouting, formats.ReadOptions{}).Technology.Unchecked[0], "capacities")
	_, losses := write(t, read(t, "a", saltNets, formats.ReadOptions{}), formats.CSV, "")
	assert.Equal(t, []string{"uninterpreted text: PARAMETERS", "uninterpreted text: the pins' capacitances"}, losses)
}

func TestFaultsOfTheSuitesOfNets(t *testing.T) {
	for _, c := range []struct{ text, old, changed, want string }{
		{threeCities, "EUC_2D\nNODE_COORD", "EXPLICIT\nDISPLAY_DATA", "a:5: this TSPLIB file has no coordinates to route"},
		{threeCities, "NODE_COORD", "TOUR", "not a design: it is a TSPLIB tour"},
		{threeCities, "1 0 0", "1 0 0 0", "a:7: this TSPLIB file has points in three dimensions"},
		{threeCities, "3 4 7.5\n", "", "a:4: the file declares 3 points and lists 2"},
		{threeCities, "3 4 7.5", "3 4 x", `a:9: found "3 4 x", want a point`},
		{saltNets, "1 2 2\n", "", "a:10: net b declares 2 pins and lists 1"},
		{saltNets, "Net 1 b", "Net 1 a", "a:10: net a is listed again, after line 5"},
		{saltNets, "1 10 4 1e-15\n", "", `a:7: found node "2", want 1`},
		{saltTree, "3 10 2 0\n", "", "a:3: found the parent 3, and the tree's last node is 2"},
		{globalRouting, "25 5 2\n", "", "a:10: net a declares 2 pins and lists 1"},
		{globalRouting, "25 5 2", "25 5 3", `a:12: found "3", want a layer from 1 to 2`},
		{globalRouting, "net 2", "net 3", "a:9: the file declares 3 nets and lists 2"},
		{globalRouting, "0 0 1 1 0 1 0\n", "", "a:16: the file declares 1 capacity adjustment and lists 0"},
		{globalRouting, "grid 3 3 2", "grid 3 3 999999999", `a:1: found "999999999", want a count of layers`},
	} {
		_, err := formats.Read(t.Context(), strings.NewReader(strings.Replace(c.text, c.old, c.changed, 1)), "a", formats.ReadOptions{})
		assert.ErrorContains(t, err, c.want)
	}
}

func TestATreeBringsWiresAndNoPins(t *testing.T) {
	d := read(t, "a.nets", saltNets, formats.ReadOptions{})
	moved := strings.Replace(saltTree, "0 0 0 -1", "0 1 0 -1", 1)
	require.NoError(t, formats.Merge(t.Context(), d, strings.NewReader(moved), "a.tree", formats.ReadOptions{}))
	assert.Equal(t, 5, d.Pins.Len())
	// The slanted edge leaves its node sideways, since wires already go up and down.
	assert.Subset(t, rows(t, d), []string{"wire,,a,,10,2,1,2,,0", "wire,,a,,1,2,1,0,,0"})
	assert.Equal(t, 4, d.Wires.Len())
}

func TestArcsAreEdgesIfTheyCostTheSameBothWays(t *testing.T) {
	const nodes, none = 3, 9
	noCosts := func() (c [nodes + 1][nodes + 1]int) {
		for u := range c {
			c[u] = [nodes + 1]int{none, none, none, none}
		}
		return c
	}
	plain := 0
	for seed := range uint64(600) {
		r, want, text := rand.New(rand.NewPCG(seed, 0)), noCosts(), ""
		for range 1 + r.IntN(4) {
			u, there, back := 1+r.IntN(nodes), 1+r.IntN(2), 1+r.IntN(2)
			v := 1 + (u+r.IntN(2))%nodes
			switch r.IntN(4) {
			case 0:
				text, back = text+fmt.Sprintln("E", u, v, there), there
			case 1:
				text, back = text+fmt.Sprintln("A", u, v, there), none
			case 2:
				text += fmt.Sprintln("A", u, v, there) + fmt.Sprintln("A", v, u, back)
			default:
				text += fmt.Sprintln("A", u, v, there, back)
			}
			want[u][v], want[v][u] = min(want[u][v], there), min(want[v][u], back)
		}
		g := read(t, "a.stp", "SECTION Graph\nNodes 3\n"+text+"END\nSECTION Terminals\nRoot 1\nT 2\nEND\nEOF\n", formats.ReadOptions{}).Graph
		if want[1][2] != want[2][1] || want[1][3] != want[3][1] || want[2][3] != want[3][2] {
			require.Equal(t, "directed", g.Variant, text)
			continue
		}
		got := noCosts()
		for _, e := range g.Edges.All() {
			got[e.U][e.V] = min(got[e.U][e.V], int(e.Weight))
			got[e.V][e.U] = got[e.U][e.V]
		}
		require.Empty(t, g.Variant, text)
		require.Equal(t, want, got, text)
		require.ElementsMatch(t, []layout.NodeID{1, 2}, g.Terminals)
		plain++
	}
	require.Greater(t, plain, 100)
}

func TestAFileInNoKnownFormatIsCalledThat(t *testing.T) {
	for name, text := range map[string]string{
		"a.col":   "c a colouring problem\np edge 2 1\ne 1 2\n",
		"a.gr":    "p tw 2 1\n1 2\n",
		"a.nodes": "UCLA nodes 1.0\nNumNodes : 2\no0 8 12\no1 13 12\n",
		"a.graph": "3 2 001\n2 5 3 1 7\n1 5 3\n",
		"a.txt":   "Dear reader,\nthis is \"no table.\n",
	} {
		_, err := formats.Read(t.Context(), strings.NewReader(text), name, formats.ReadOptions{})
		assert.ErrorContains(t, err, "in no format that keepout reads", name)
	}
	_, err := formats.Read(t.Context(), strings.NewReader("first,second,third\n1,2,3\n"), "a.csv", formats.ReadOptions{})
	assert.ErrorContains(t, err, "want a header")
}
