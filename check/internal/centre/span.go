package centre

import (
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Span is a stretch of a line, from its lesser end to its greater.
type Span struct{ from, to Spot }

func spanOf(s layout.Segment) Span { return Span{geom.Exact(s.A), geom.Exact(s.B)} }

// Bounds returns the smallest rectangle on the grid around s.
func (s Span) Bounds() layout.Rect { return s.from.Bounds().Union(s.to.Bounds()) }

func (s Span) hasLength() bool { return s.from.Compare(s.to) < 0 }

func (s Span) holds(at Spot) bool { return s.from.Compare(at) <= 0 && at.Compare(s.to) <= 0 }

// intersect returns what s shares with a span of the same line.
func (s Span) intersect(t Span) Span {
	if t.from.Compare(s.from) > 0 {
		s.from = t.from
	}
	if t.to.Compare(s.to) < 0 {
		s.to = t.to
	}
	return s
}

// unite sorts spans of one line in place, and joins those that touch.
func unite(spans []Span) []Span {
	slices.SortFunc(spans, func(a, b Span) int { return a.from.Compare(b.from) })
	joined := spans[:0]
	for _, s := range spans {
		last := len(joined) - 1
		switch {
		case last < 0 || joined[last].to.Compare(s.from) < 0:
			joined = append(joined, s)
		case joined[last].to.Compare(s.to) < 0:
			joined[last].to = s.to
		}
	}
	return joined
}

// overlap returns the stretches that are in both a and b, which are each sorted
// and do not overlap themselves.
func overlap(a, b []Span) []Span {
	var both []Span
	for len(a) > 0 && len(b) > 0 {
		if s := a[0].intersect(b[0]); s.hasLength() {
			both = append(both, s)
		}
		if a[0].to.Compare(b[0].to) < 0 {
			a = a[1:]
		} else {
			b = b[1:]
		}
	}
	return both
}

// clip returns the stretches of spans that are in s, with spans as in overlap.
func clip(spans []Span, s Span) []Span {
	first, _ := slices.BinarySearchFunc(spans, s.from, func(t Span, at Spot) int { return t.to.Compare(at) })
	return overlap(spans[first:], []Span{s})
}

// subtract returns the stretches of a that are not in b, with a and b as in overlap.
func subtract(a, b []Span) []Span {
	if len(a) == 0 {
		return nil
	}
	var gaps []Span
	from := a[0].from
	for _, s := range b {
		gaps, from = append(gaps, Span{from, s.from}), s.to
	}
	return overlap(a, append(gaps, Span{from, a[len(a)-1].to}))
}
