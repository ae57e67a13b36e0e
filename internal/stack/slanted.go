package stack

import (
	"math/big"
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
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
type crossing [2]geom.Rational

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
				x := big.NewRat(y-e.A.Y, e.B.Y-e.A.Y)
				c[k] = geom.FromRat(x.Mul(x, big.NewRat(e.B.X-e.A.X, 1)).Add(x, big.NewRat(e.A.X, 1)))
			}
			all = append(all, c)
		}
	}
	slices.SortFunc(all, func(a, b crossing) int { return a.sum().Cmp(b.sum()) })
	return all
}

func (c crossing) sum() *big.Rat { return new(big.Rat).Add(c[0].Rat(), c[1].Rat()) }

// appendCover appends rectangles that cover what an odd number of the rings hold.
// Each reaches into the band below, so that no seam opens between them.
func appendCover(cover []layout.Shape, rings ...layout.Polygon) []layout.Shape {
	ys := heights(rings...)
	var below []layout.Rect
	for i := 1; i < len(ys); i++ {
		var band []layout.Rect
		for pair := range slices.Chunk(crossings(ys[i-1], ys[i], rings...), 2) {
			left, right := pair[0], pair[1]
			box := layout.Box(min(left[0].Floor(), left[1].Floor()), ys[i-1], max(right[0].Ceil(), right[1].Ceil()), ys[i])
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
				add(left[0].Ceil(), right[0].Floor(), ys[i-1], ys[i-1])
				add(left[1].Ceil(), right[1].Floor(), ys[i], ys[i])
				add(max(left[0].Ceil(), left[1].Ceil()), min(right[0].Floor(), right[1].Floor()), ys[i-1], ys[i])
			}
		}
	}
	return inside
}
