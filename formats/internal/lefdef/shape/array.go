// Package shape builds the geometry that LEF and DEF describe in the same way:
// arrays, generated vias and polygons.
//
// Start at array.go or via.go.
package shape

import (
	"errors"
	"fmt"
	"iter"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// MaxArray is the largest number of copies in one array.
const MaxArray = 1_000_000

// Array is a block of copies, the first of which is at (0, 0).
type Array struct {
	Columns, Rows int64
	Step          layout.Point
}

// Single is the array of one copy.
var Single = Array{Columns: 1, Rows: 1}

// Check refuses an array that is empty, or too large in count or in extent.
func (a Array) Check() error {
	if a.Columns < 1 || a.Rows < 1 || a.Columns > MaxArray/a.Rows {
		return fmt.Errorf("found an array of %d by %d, want 1 to %d copies", a.Columns, a.Rows, MaxArray)
	}
	if geom.Abs(a.Step.X) > layout.MaxCoordinate/a.Columns || geom.Abs(a.Step.Y) > layout.MaxCoordinate/a.Rows {
		return errors.New("the array reaches past the largest coordinate")
	}
	return nil
}

// Len returns the number of copies.
func (a Array) Len() int64 { return a.Columns * a.Rows }

// Offsets yields the place of each copy, row by row from the first.
func (a Array) Offsets() iter.Seq[layout.Point] {
	return func(yield func(layout.Point) bool) {
		for i := range a.Len() {
			if !yield(layout.Pt(i%a.Columns*a.Step.X, i/a.Columns*a.Step.Y)) {
				return
			}
		}
	}
}

// Budget limits what a design's arrays and other shorthands may expand to, so
// that a small file cannot claim much memory.
type Budget struct{ limit, spent int64 }

// NewBudget returns the budget for input of a size in bytes.
func NewBudget(size int) *Budget { return &Budget{limit: 2*MaxArray + int64(size)} }

// Spend accounts for n more objects.
func (b *Budget) Spend(n int64) error {
	if b.spent += n; b.spent > b.limit {
		return fmt.Errorf("arrays and wildcards expand to more than %d objects, the limit for input of this size", b.limit)
	}
	return nil
}

// Weight returns what copies of shapes cost: one for a rectangle, and one for
// each corner of a polygon.
func Weight(shapes []layout.Shape) (n int64) {
	for _, s := range shapes {
		n += int64(max(len(s.Polygon), 1))
	}
	return n
}
