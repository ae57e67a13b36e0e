package detail

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// This file has the gaps between two wires and between two cuts. Where a rule
// depends on more than the two shapes, it takes the larger gap, or leaves the
// rule to the checker.

func (l *layer) deriveSpacing() {
	for _, s := range l.Spacings {
		if !s.Ranged && !s.SameNet {
			l.space = max(l.space, s.Min)
		}
	}
	if t := l.RunLengths; t != nil {
		l.space = max(l.space, t.Gaps[0][0])
	}
	if t := l.TwoWidths; t != nil {
		l.space = max(l.space, t.Rows[0].Gaps[0])
	}
	l.narrow = l.widestNarrow()
	for _, n := range l.Notches {
		l.notch = max(l.notch, n.Min)
	}
	l.deriveEndReach()
	l.reach = max(l.space, l.clearance, l.notch, l.endReach)
	for _, c := range l.CutSpacings {
		if c.Other == layout.NoLayer {
			l.reach = max(l.reach, c.Min)
		}
	}
	for _, t := range l.CutTables {
		l.reach = max(l.reach, t.Default)
		for _, row := range t.Rows {
			for _, gaps := range row.Gaps {
				l.reach = max(l.reach, gaps[0], gaps[1])
			}
		}
	}
}

// widestNarrow returns the greatest width that needs no more than l.space.
func (l *layer) widestNarrow() int64 {
	narrow := int64(layout.MaxCoordinate)
	for _, s := range l.Spacings {
		if s.Ranged && !s.SameNet && s.Min > l.space {
			narrow = min(narrow, s.Low-1)
		}
	}
	if t := l.RunLengths; t != nil {
		for i, row := range t.Gaps {
			if slices.Max(row) > l.space {
				narrow = min(narrow, t.Widths[i]*int64(min(i, 1)))
			}
		}
	}
	if t := l.TwoWidths; t != nil && len(t.Rows) > 1 {
		narrow = min(narrow, t.Rows[1].Width)
	}
	return narrow
}

// gapFor returns the gap between shapes of two widths that run side by side for a length.
func (l *layer) gapFor(a, b, run int64) int64 {
	gap := l.space
	if max(a, b) <= l.narrow {
		return gap
	}
	for _, s := range l.Spacings {
		fits := func(a, b int64) bool {
			return s.Low <= a && a <= s.High && (!s.OtherRanged || s.OtherLow <= b && b <= s.OtherHigh)
		}
		if s.Ranged && !s.SameNet && (fits(a, b) || fits(b, a)) {
			gap = max(gap, s.Min)
		}
	}
	if t := l.RunLengths; t != nil {
		row, _ := slices.BinarySearch(t.Widths, max(a, b))
		column, _ := slices.BinarySearch(t.Lengths, run)
		gap = max(gap, t.Gaps[max(row-1, 0)][max(column-1, 0)])
	}
	if t := l.TwoWidths; t != nil {
		heading := func(width int64) (last int) {
			for i, row := range t.Rows {
				if row.Width < width && (!row.HasRunLength || row.RunLength < run) {
					last = i
				}
			}
			return last
		}
		gap = max(gap, t.Rows[heading(a)].Gaps[heading(b)], t.Rows[heading(b)].Gaps[heading(a)])
	}
	return gap
}

// reachOf returns the largest gap that a shape of this width needs to one that is no wider.
func (l *layer) reachOf(width int64) int64 {
	if width <= l.narrow {
		return l.reach
	}
	reach := max(l.reach, l.gapFor(width, width, layout.MaxCoordinate))
	for _, s := range l.Spacings {
		if s.Ranged && s.Low <= width {
			reach = max(reach, s.Min)
		}
	}
	return reach
}

// nearer reports whether a gap of dx by dy, as rects.Apart gives it, is less than limit.
func (l *layer) nearer(dx, dy, limit int64) bool {
	if dx >= limit || dy >= limit {
		return false
	}
	return dx <= 0 || dy <= 0 || l.maxXY || float64(dx)*float64(dx)+float64(dy)*float64(dy) < float64(limit)*float64(limit)
}

// cutsClash reports whether two cuts of l are too near.
func (l *layer) cutsClash(a, b layout.Rect, sameNet bool) bool {
	if sameNet && a == b {
		return false
	}
	own := sameNet && slices.ContainsFunc(l.CutSpacings, func(c layout.CutSpacing) bool { return c.SameNet && c.Other == layout.NoLayer })
	for i := range l.CutSpacings {
		if c := &l.CutSpacings[i]; c.Other == layout.NoLayer && c.AdjacentCuts == 0 && c.SameNet == own && l.breaks(c, a, b) {
			return true
		}
	}
	for i := range l.CutTables {
		if t := &l.CutTables[i]; t.Other == layout.NoLayer && !t.SameMetal && (sameNet || !t.SameNet) {
			if c := l.lookUp(t, a, b); l.breaks(&c, a, b) {
				return true
			}
		}
	}
	return a.Touches(b)
}

// lookUp returns what a table asks of two cuts, whichever of their edges face each other.
func (l *layer) lookUp(t *layout.CutTable, a, b layout.Rect) layout.CutSpacing {
	classes := [2]string{l.classOf(a).Name, l.classOf(b).Name}
	names := func(pair [2]string) bool {
		is := func(k, of int) bool { return pair[k] == "ALL" || pair[k] == classes[of] }
		return is(0, 0) && is(1, 1) || is(0, 1) && is(1, 0)
	}
	dx, dy := rects.Apart(a, b)
	var gap int64
	for _, row := range t.Rows {
		for i, column := range t.Columns {
			if !names([2]string{row.Heading.Class, column.Class}) {
				continue
			}
			if min(dx, dy) < 0 {
				gap = max(gap, row.Gaps[i][1])
			} else {
				gap = max(gap, row.Gaps[i][0])
			}
		}
	}
	return layout.CutSpacing{Min: cmp.Or(gap, t.Default), CenterToCenter: slices.ContainsFunc(t.CenterToCenter, names)}
}

// classOf returns the class of a cut, or the zero one.
func (l *layer) classOf(cut layout.Rect) layout.CutClass {
	for _, c := range l.CutClasses {
		if length := cmp.Or(c.Length, c.Width); rects.Width(cut) == min(c.Width, length) && rects.Length(cut) == max(c.Width, length) {
			return c
		}
	}
	return layout.CutClass{}
}

// breaks reports whether two cuts are nearer than a rule allows.
func (l *layer) breaks(c *layout.CutSpacing, a, b layout.Rect) bool {
	apart := a.Min.Add(a.Max).Sub(b.Min.Add(b.Max))
	dx, dy := rects.Apart(a, b)
	switch {
	case c.Stack && apart == (layout.Point{}), c.ParallelOverlap && min(dx, dy) >= 0, max(a.Dx()*a.Dy(), b.Dx()*b.Dy()) < c.Area:
		return false
	case c.CenterToCenter:
		return l.nearer(max(apart.X, -apart.X), max(apart.Y, -apart.Y), 2*c.Min)
	}
	return l.nearer(dx, dy, c.Min)
}
