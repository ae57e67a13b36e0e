package stack

import (
	"math/big"
	"slices"

	"github.com/keepout-eda/keepout/layout"
)

// stairs is the number of steps that stand for a slanted side.
const stairs = 16

// heights returns the y of each vertex, and of the steps along each slanted side.
func heights(rings ...layout.Polygon) (ys []int64) {
	for _, ring := range rings {
		for i, p := range ring {
			ys = append(ys, p.Y)
			if q := ring.Edge(i).B; p.X != q.X && p.Y != q.Y {
				for step := int64(1); step < stairs; step++ {
					ys = append(ys, p.Y+(q.Y-p.Y)*step/stairs)
				}
			}
		}
	}
	slices.Sort(ys)
	return slices.Compact(ys)
}

// crossing is where a side passes the bottom and the top of a band.
type crossing [2]*big.Rat

// crossings returns the sides that pass a band with no vertex inside it, from left to right.
func crossings(low, high int64, rings ...layout.Polygon) (all []crossing) {
	for _, ring := range rings {
		for i := range ring {
			e := ring.Edge(i)
			if min(e.A.Y, e.B.Y) > low || max(e.A.Y, e.B.Y) < high {
				continue
			}
			var c crossing
			for k, y := range [...]int64{low, high} {
				c[k] = big.NewRat(y-e.A.Y, e.B.Y-e.A.Y)
				c[k].Mul(c[k], big.NewRat(e.B.X-e.A.X, 1)).Add(c[k], big.NewRat(e.A.X, 1))
			}
			all = append(all, c)
		}
	}
	slices.SortFunc(all, func(a, b crossing) int { return new(big.Rat).Add(a[0], a[1]).Cmp(new(big.Rat).Add(b[0], b[1])) })
	return all
}

func floor(x *big.Rat) int64 { return new(big.Int).Div(x.Num(), x.Denom()).Int64() }

func ceiling(x *big.Rat) int64 { return -floor(new(big.Rat).Neg(x)) }

// appendCover appends rectangles that cover what an odd number of the rings hold.
// Each reaches into the band below, so that no seam opens between them.
func appendCover(cover []layout.Shape, rings ...layout.Polygon) []layout.Shape {
	ys := heights(rings...)
	var below []layout.Rect
	for i := 1; i < len(ys); i++ {
		var band []layout.Rect
		for pair := range slices.Chunk(crossings(ys[i-1], ys[i], rings...), 2) {
			left, right := pair[0], pair[1]
			box := layout.Box(min(floor(left[0]), floor(left[1])), ys[i-1], max(ceiling(right[0]), ceiling(right[1])), ys[i])
			band, cover = append(band, box), append(cover, layout.Shape{Rect: box})
			for _, b := range below {
				if low, high := max(b.Min.X, box.Min.X), min(b.Max.X, box.Max.X); low < high {
					cover = append(cover, layout.Shape{Rect: layout.Box(low, b.Min.Y, high, box.Max.Y)})
				}
			}
		}
		below = band
	}
	return cover
}

// inscribed returns rectangles that lie within a polygon, which may be just a
// line: its vertices, its rows and columns at each step and through each of the
// points, and the bands between those.
func inscribed(polygon layout.Polygon, points []layout.Point) (inside []layout.Rect) {
	for _, a := range axes {
		ring := make(layout.Polygon, len(polygon))
		for i, p := range polygon {
			ring[i], inside = a.point(p.Y, p.X), append(inside, layout.Rect{Min: p, Max: p})
		}
		ys := heights(ring)
		for _, p := range points {
			if y := a.point(p.Y, p.X).Y; ys[0] < y && y < ring.Bounds().Max.Y {
				ys = append(ys, y)
			}
		}
		slices.Sort(ys)
		ys = slices.Compact(ys)
		add := func(left, right, low, high int64) {
			if left <= right {
				inside = append(inside, a.view(layout.Box(left, low, right, high)))
			}
		}
		for i := 1; i < len(ys); i++ {
			for pair := range slices.Chunk(crossings(ys[i-1], ys[i], ring), 2) {
				left, right := pair[0], pair[1]
				add(ceiling(left[0]), floor(right[0]), ys[i-1], ys[i-1])
				add(ceiling(left[1]), floor(right[1]), ys[i], ys[i])
				add(max(ceiling(left[0]), ceiling(left[1])), min(floor(right[0]), floor(right[1])), ys[i-1], ys[i])
			}
		}
	}
	return inside
}
