package metal

import (
	"math"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/layout"
)

// leastGap is a spacing, with the LEF statement that asks for it, if one does.
type leastGap struct {
	gap int64
	by  *layout.Statement
}

// atLeast returns the larger of g and another spacing.
func (g leastGap) atLeast(gap int64, by *layout.Statement) leastGap {
	if gap > g.gap {
		return leastGap{gap, by}
	}
	return g
}

// short returns the marker of a distance that falls short of a spacing.
func (l *tileLayer) short(distance float64, of leastGap) marker {
	m := marker{measured: distance, required: of.gap}
	if of.by != nil {
		m.statement = finding.Stated(l.Design, *of.by)
	}
	return m
}

// findLeastGaps sets the gap that any two shapes on a routing layer need.
func (r *layerRules) findLeastGaps() {
	var least leastGap
	for i := range r.Spacings {
		if s := &r.Spacings[i]; !s.Ranged && !s.SameNet {
			least = least.atLeast(s.Min, &s.Statement)
		}
	}
	for i := range r.LengthThresholds {
		if t := &r.LengthThresholds[i]; t.Min < least.gap {
			least = leastGap{t.Min, &t.Statement}
		}
	}
	if t := r.RunLengths; t != nil {
		least = least.atLeast(slices.Min(slices.Concat(t.Gaps...)), &t.Statement)
	}
	if t := r.TwoWidths; t != nil {
		gap := int64(math.MaxInt64)
		for _, row := range t.Rows {
			gap = min(gap, slices.Min(row.Gaps))
		}
		least = least.atLeast(gap, &t.Statement)
	}
	r.least, r.leastBy = least.gap, least.by

	unreleased := func(s layout.Spacing) bool { return s.OtherRanged || s.UseLengthThreshold }
	if r.TwoWidths != nil || r.LengthThresholds != nil || slices.ContainsFunc(r.Spacings, unreleased) {
		r.releasedGaps = &layerRules{Layer: layout.Layer{
			Spacings: slices.DeleteFunc(slices.Clone(r.Spacings), unreleased), RunLengths: r.RunLengths,
		}}
		r.releasedGaps.findLeastGaps()
	}
}

func (r *layerRules) anyWidth() leastGap { return leastGap{r.least, r.leastBy} }

// byWidth returns the gap between shapes of two widths that run side by side.
func (r *layerRules) byWidth(a, b, run int64) leastGap {
	need := r.askedBy(r.askedBy(r.anyWidth(), a, b, run), b, a, run)
	if t := r.RunLengths; t != nil {
		need = need.atLeast(t.Gaps[lastBelow(t.Widths, max(a, b))][lastBelow(t.Lengths, run)], &t.Statement)
	}
	if t := r.TwoWidths; t != nil {
		i, j := heading(t, a, run), heading(t, b, run)
		need = need.atLeast(max(t.Rows[i].Gaps[j], t.Rows[j].Gaps[i]), &t.Statement)
	}
	return need
}

// askedBy raises need to what the SPACING statements ask around a shape of
// one width, beside a shape of another.
func (r *layerRules) askedBy(need leastGap, own, other, run int64) leastGap {
	threshold := r.threshold(own, run)
	if threshold != nil {
		need = need.atLeast(threshold.Min, &threshold.Statement)
	}
	for i := range r.Spacings {
		s := &r.Spacings[i]
		switch {
		case s.SameNet || !inRange(own, s.Ranged, s.Low, s.High) || !inRange(other, s.OtherRanged, s.OtherLow, s.OtherHigh):
		case threshold != nil && (!s.Ranged || threshold.Ranged):
		case s.UseLengthThreshold && (threshold != nil || r.threshold(other, run) != nil):
		default:
			need = need.atLeast(s.Min, &s.Statement)
		}
	}
	return need
}

func inRange(width int64, ranged bool, low, high int64) bool {
	return !ranged || low <= width && width <= high
}

// threshold returns the LENGTHTHRESHOLD that a shape meets, or nil. Of several,
// one with a range counts, and then the most lenient.
func (r *layerRules) threshold(width, run int64) (met *layout.LengthThreshold) {
	for i := range r.LengthThresholds {
		t := &r.LengthThresholds[i]
		if run > t.Length || !inRange(width, t.Ranged, t.Low, t.High) {
			continue
		}
		if met == nil || t.Ranged && !met.Ranged || t.Ranged == met.Ranged && t.Min < met.Min {
			met = t
		}
	}
	return met
}

// heading returns the row or column of a shape in a TWOWIDTHS table.
func heading(t *layout.TwoWidthsTable, width, run int64) (last int) {
	for i, row := range t.Rows {
		if row.Width < width && (!row.HasRunLength || row.RunLength < run) {
			last = i
		}
	}
	return last
}

// lastBelow returns the index of the last step strictly below v, or 0.
func lastBelow(steps []int64, v int64) int {
	i, _ := slices.BinarySearch(steps, v)
	return max(i-1, 0)
}

// upTo returns the largest gap that a shape can ask for at this width or less.
func (r *layerRules) upTo(width int64) int64 { return r.upToSize(width, math.MaxInt64) }

// upToSize does so for a shape of at most some length. In a TWOWIDTHS table, the
// wider shape is the one that asks.
func (r *layerRules) upToSize(width, length int64) int64 {
	gap := r.least
	for i := range r.Spacings {
		if s := &r.Spacings[i]; !s.SameNet && (!s.Ranged || s.Low <= width) {
			gap = max(gap, s.Min)
		}
	}
	for i := range r.LengthThresholds {
		gap = max(gap, r.LengthThresholds[i].Min)
	}
	if t := r.RunLengths; t != nil {
		for _, row := range t.Gaps[:lastBelow(t.Widths, width)+1] {
			gap = max(gap, slices.Max(row[:lastBelow(t.Lengths, length)+1]))
		}
	}
	if t := r.TwoWidths; t != nil {
		n := heading(t, width, length) + 1
		for _, row := range t.Rows[:n] {
			gap = max(gap, slices.Max(row.Gaps[:n]))
		}
	}
	return gap
}

// sameNet returns the gap that replaces all others within a net, if there is one.
func (r *layerRules) sameNet(power bool) (need leastGap, ok bool) {
	for i := range r.Spacings {
		s := &r.Spacings[i]
		if s.SameNet && s.PowerOnly && power {
			return leastGap{s.Min, &s.Statement}, true
		}
		if s.SameNet && !s.PowerOnly {
			need, ok = leastGap{s.Min, &s.Statement}, true
		}
	}
	return need, ok
}

// usual returns the largest gap at which two shapes can be too near whatever their
// widths, if neither has a spacing of its own.
func (r *layerRules) usual() int64 { return max(r.usualNeed()-1, 0) }

func (r *layerRules) usualNeed() int64 {
	gap := max(r.least, r.clearance)
	for _, s := range r.Spacings {
		if s.SameNet {
			gap = max(gap, s.Min)
		}
	}
	return gap
}

// widthOf returns the width that the spacing rules see in s, given its true one.
func (r *layerRules) widthOf(s *chip.Shape, drawn int64) int64 {
	switch {
	case !s.Is(chip.Blocking):
		return drawn
	case s.RuleWidth() > 0:
		return s.RuleWidth()
	case r.tech.TrueObstructionWidth:
		return drawn
	}
	return r.MinWidth
}

// depth returns how much metal must be seen to tell its row and column in the
// rules that depend on width.
func (r *layerRules) depth() int64 {
	var depth int64
	for _, s := range r.Spacings {
		if s.Ranged && s.Min > r.least {
			depth = max(depth, r.rangeDepth(s.Low, s.High), r.rangeDepth(s.OtherLow, s.OtherHigh))
		}
	}
	for _, t := range r.LengthThresholds {
		depth = max(depth, t.Length, r.rangeDepth(t.Low, t.High))
	}
	if t := r.RunLengths; t != nil {
		depth = max(depth, slices.Max(t.Widths), slices.Max(t.Lengths))
	}
	if t := r.TwoWidths; t != nil {
		for _, row := range t.Rows {
			depth = max(depth, row.Width, row.RunLength)
		}
	}
	return min(depth, layout.MaxCoordinate)
}

// rangeDepth returns how much metal must be seen to tell whether its width is in a range.
func (r *layerRules) rangeDepth(low, high int64) int64 {
	// An upper limit of this many wire widths is a way to write "no limit".
	const unlimited = 100
	if high/unlimited > r.Width {
		return low
	}
	return max(low, high)
}
