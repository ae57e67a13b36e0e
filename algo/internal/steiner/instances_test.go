package steiner_test

import (
	"context"
	"encoding/csv"
	"math/rand/v2"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/algo/internal/steiner"
	"github.com/keepout-eda/keepout/formats"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/shared"
	"github.com/keepout-eda/keepout/layout"
)

// instance is a graph or a planar net, with the best length that is known.
type instance struct {
	name  string
	known float64

	g         *graph.Graph
	terminals []int32

	pins      []layout.Point
	obstacles []layout.Shape
}

// outcome is what a solver says about an instance.
type outcome struct {
	length, bound float64
	optimal       bool
}

func (in instance) solve(ctx context.Context, o plane.Search) (outcome, error) {
	if in.g != nil {
		tree, err := steiner.Solve(ctx, in.g, in.terminals, o)
		return outcome{float64(tree.Weight), float64(tree.LowerBound), tree.Optimal}, err
	}
	route, err := steiner.Rectilinear(ctx, geom.NewSpace(in.obstacles, nil, layout.SeamsOpen), in.pins, o)
	return outcome{float64(lengthOf(route)), route.LowerBound, route.Optimal}, err
}

func lengthOf(route plane.Route) (length int64) {
	for _, s := range route.Segments {
		length += s.A.Manhattan(s.B)
	}
	return length
}

// disguised returns the same problem, renumbered or else turned, shifted and shuffled.
func (in instance) disguised(random *rand.Rand) instance {
	if in.g != nil {
		number := random.Perm(in.g.Nodes())
		edges, terminals := shuffled(in.g.Edges, random), shuffled(in.terminals, random)
		for i, e := range edges {
			edges[i].U, edges[i].V = int32(number[e.U]), int32(number[e.V])
		}
		for i, t := range terminals {
			terminals[i] = int32(number[t])
		}
		in.g, in.terminals = graph.New(len(number), edges), terminals
		return in
	}
	shift := layout.Pt(random.Int64N(1e12), -random.Int64N(1e12))
	move := func(p layout.Point) layout.Point { return layout.Pt(-p.Y, p.X).Add(shift) }
	in.pins, in.obstacles = shuffled(in.pins, random), shuffled(in.obstacles, random)
	for i, p := range in.pins {
		in.pins[i] = move(p)
	}
	for i, o := range in.obstacles {
		in.obstacles[i].Rect = layout.Segment{A: move(o.Rect.Min), B: move(o.Rect.Max)}.Bounds()
	}
	return in
}

func shuffled[T any](items []T, random *rand.Rand) []T {
	items = slices.Clone(items)
	random.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
	return items
}

// load reads a file of the public data.
func load(tb testing.TB, folder, file string) instance {
	tb.Helper()
	designs, err := formats.ReadFile(tb.Context(), shared.Data(tb, folder, file), formats.ReadOptions{})
	require.NoError(tb, err)
	d, in := designs[0], instance{name: stem(file)}
	if d.Graph != nil {
		p, err := graph.FromLayout(d.Graph)
		require.NoError(tb, err)
		in.g, in.terminals = p.Graph, p.Terminals
		return in
	}
	seen := map[layout.Point]bool{}
	for _, pin := range d.Pins.All() {
		if !seen[pin.At] {
			seen[pin.At], in.pins = true, append(in.pins, pin.At)
		}
	}
	for _, o := range d.Obstacles.All() {
		in.obstacles = append(in.obstacles, o.Shape)
	}
	return in
}

func stem(file string) string {
	name, _, _ := strings.Cut(path.Base(file), ".")
	return name
}

// loadSet reads the files that a table of known lengths lists and keep accepts.
// The lengths are in the fifth column, or else in the last.
func loadSet(tb testing.TB, folder, table string, keep func(row []string) bool) []instance {
	tb.Helper()
	text, err := os.ReadFile(shared.Data(tb, folder, table))
	require.NoError(tb, err)
	reader := csv.NewReader(strings.NewReader(string(text)))
	reader.Comma, reader.LazyQuotes = '\t', true
	rows, err := reader.ReadAll()
	require.NoError(tb, err)
	var set []instance
	for _, row := range rows[1:] {
		if keep(row) {
			if _, missing := os.Stat(filepath.Join(shared.Data(tb, folder), row[0])); missing != nil {
				row[0] += ".gz"
			}
			in := load(tb, folder, row[0])
			in.known, err = strconv.ParseFloat(row[min(4, len(row)-1)], 64)
			require.NoError(tb, err)
			set = append(set, in)
		}
	}
	require.NotEmpty(tb, set)
	return set
}

var sampleNames = strings.Fields(`alue5345 alue6735 alue7065 alut2288 alut2566 diw0779 dmxa1010 gap3128 msm2152 taq0014
	taq0903 lin19 lin23 lin28 lin31 es1000fst01 rat783fst c13 track3-instance063 track3-instance087`)

func sampleSet(tb testing.TB) []instance {
	return loadSet(tb, "steinlib", "optima.tsv", func(row []string) bool { return slices.Contains(sampleNames, stem(row[0])) })
}

// otherSet is the graphs of 20 terminals or more that are not in the sample.
func otherSet(tb testing.TB) []instance {
	return loadSet(tb, "steinlib", "optima.tsv", func(row []string) bool {
		terminals, _ := strconv.Atoi(row[3])
		return terminals >= 20 && !slices.Contains(sampleNames, stem(row[0])) &&
			!strings.HasPrefix(row[0], "variants/") && !strings.HasPrefix(row[0], "damaged/")
	})
}

func rcSet(tb testing.TB) []instance {
	return loadSet(tb, "oarsmt", "best-known.tsv", func(row []string) bool { return strings.HasPrefix(row[0], "RC") && row[3] == "open" })
}

func restoredSet(tb testing.TB) []instance {
	return loadSet(tb, "oarsmt", "best-known.tsv", func(row []string) bool { return strings.HasPrefix(row[0], "restored/") && row[3] == "open" })
}

func rectSet(tb testing.TB) []instance {
	return loadSet(tb, "exact", "optima.tsv", func(row []string) bool { return row[1] == "rect" })
}
