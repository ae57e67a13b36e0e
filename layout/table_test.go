package layout

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestCopiesOfATableGrowApart(t *testing.T) {
	for _, size := range []int{0, 1, 3, chunkSize - 1, chunkSize, 3*chunkSize - 1, 3 * chunkSize} {
		random := rand.New(rand.NewPCG(uint64(size), 0))
		tables, want := make([]Table[int32, int], 1), make([][]int, 1)
		for step := range size + 40 {
			i := random.IntN(len(tables))
			if step >= size && (step == size || random.IntN(3) == 0) {
				tables, want = append(tables, tables[i]), append(want, slices.Clone(want[i]))
				continue
			}
			want[i] = append(want[i], step)
			require.EqualValues(t, len(want[i]), tables[i].Add(step))
		}
		for i, table := range tables {
			var all, at []int
			for id, v := range table.All() {
				all, at = append(all, v), append(at, table.At(id))
			}
			require.True(t, table.Len() == len(want[i]) && slices.Equal(want[i], all) && slices.Equal(want[i], at), "size %d", size)
		}
	}
}

func TestParseUndoesFormat(t *testing.T) {
	for _, g := range []Grid{0, 8, 2000} {
		for _, ticks := range []int64{0, 1, -7, 12345, MaxCoordinate} {
			got, err := g.Parse(g.Format(ticks))
			require.NoError(t, err)
			require.Equal(t, ticks, got)
		}
	}
	for text, want := range map[string]string{
		"": "want a decimal", "1/2": "want a decimal", "0x10": "want a decimal", "1e999999999": "want a decimal",
		"1e30": "beyond MaxCoordinate", "0.125": "4 times finer",
	} {
		_, err := Grid(10).Parse(text)
		require.ErrorContains(t, err, want, text)
	}
}
