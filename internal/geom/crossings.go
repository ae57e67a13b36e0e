package geom

import (
	"cmp"
	"math/bits"
	"slices"
)

// Crossings visits the points that merged rows and columns share, by x and then
// y, until meet returns false.
func Crossings(rows, columns []Stretch, meet func(row, column int) bool) {
	waiting := make([]int32, len(rows))
	for i := range waiting {
		waiting[i] = int32(i)
	}
	slices.SortFunc(waiting, func(a, b int32) int { return cmp.Compare(rows[a].Low, rows[b].Low) })
	begun := make([]uint64, len(rows)/64+1)
	firstFrom := func(y int64) int {
		i, _ := slices.BinarySearchFunc(rows, y, func(r Stretch, y int64) int { return cmp.Compare(r.At, y) })
		return i
	}
	for column, c := range columns {
		for ; len(waiting) > 0 && rows[waiting[0]].Low <= c.At; waiting = waiting[1:] {
			begun[waiting[0]/64] |= 1 << (waiting[0] % 64)
		}
		for row, end := firstFrom(c.Low), firstFrom(c.High+1); row < end; row++ {
			rest := begun[row/64] >> (row % 64)
			if rest == 0 {
				row |= 63
				continue
			}
			if row += bits.TrailingZeros64(rest); row >= end {
				break
			}
			if rows[row].High < c.At {
				begun[row/64] &^= 1 << (row % 64)
			} else if !meet(row, column) {
				return
			}
		}
	}
}
