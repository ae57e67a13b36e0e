package stack

import (
	"cmp"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// axis lets one piece of code treat rows and columns.
type axis int

const (
	rows axis = iota
	columns
)

var axes = [...]axis{rows, columns}

// point returns the point at a place along the line at at.
func (a axis) point(at, along int64) layout.Point {
	if a == rows {
		return layout.Pt(along, at)
	}
	return layout.Pt(at, along)
}

// view mirrors r so that lines of a are horizontal.
func (a axis) view(r layout.Rect) layout.Rect {
	return layout.Rect{Min: a.point(r.Min.Y, r.Min.X), Max: a.point(r.Max.Y, r.Max.X)}
}

func (a axis) box(s geom.Stretch) layout.Rect {
	return layout.Rect{Min: a.point(s.At, s.Low), Max: a.point(s.At, s.High)}
}

// stretch is the inverse of box.
func (a axis) stretch(r layout.Rect) geom.Stretch {
	r = a.view(r)
	return geom.Stretch{At: r.Min.Y, Low: r.Min.X, High: r.Max.X}
}

// find returns the one of the merged lines that holds p, or -1.
func (a axis) find(lines []geom.Stretch, p layout.Point) int {
	p = a.point(p.Y, p.X)
	i := 0
	for end := len(lines); i < end; {
		if middle := (i + end) / 2; lines[middle].At < p.Y || lines[middle].At == p.Y && lines[middle].High < p.X {
			i = middle + 1
		} else {
			end = middle
		}
	}
	if i == len(lines) || lines[i].At != p.Y || lines[i].Low > p.X {
		return -1
	}
	return i
}

func compareStretches(a, b geom.Stretch) int { return cmp.Compare(a.Low, b.Low) }
