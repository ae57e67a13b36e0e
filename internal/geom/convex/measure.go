package convex

import "github.com/keepout-eda/keepout/layout"

// Perimeter returns the length of the outline, holes included.
func (o *Outline) Perimeter() (length float64) {
	for _, e := range o.edges {
		length += e.along().length()
	}
	return length
}

// AreaWithin returns the area that is inside both the outline and window. It
// integrates x dy along the outline, with x and y held within the window.
func (o *Outline) AreaWithin(window layout.Rect) (area float64) {
	low, high := relative(window.Min, o.origin), relative(window.Max, o.origin)
	held := func(v vector) vector { return vector{min(max(v.x, low.x), high.x), min(max(v.y, low.y), high.y)} }
	for _, e := range o.edges {
		// Between two crossings of the window's lines, the held edge is straight.
		d, from := e.along(), 0.0
		crossings := [...]float64{(low.x - e.a.x) / d.x, (high.x - e.a.x) / d.x, (low.y - e.a.y) / d.y, (high.y - e.a.y) / d.y}
		for from < 1 {
			to := 1.0
			for _, t := range crossings {
				if from < t && t < to {
					to = t
				}
			}
			a, b := held(e.at(from)), held(e.at(to))
			area, from = area+((a.x+b.x)/2-low.x)*(b.y-a.y), to
		}
	}
	return area
}
