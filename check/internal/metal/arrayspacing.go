package metal

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// arraySpacingRule flags a via whose array of cuts is too dense. That depends on
// the via's definition alone, so each is judged once.
var arraySpacingRule = rule{
	name:    finding.CutSpacing,
	applies: func(r *layerRules) bool { return r.cut() && r.ArraySpacings != nil },
	prepare: (*checker).findDenseArrays,
	run:     (*tileLayer).markDenseArrays,
	perVia:  true,
	message: func(w wording) string {
		return fmt.Sprintf("the cuts in an array of %s are %s apart, where the least spacing is %s", w.subject, w.has, w.needs)
	},
}

func (c *checker) findDenseArrays(r *layerRules) {
	r.denseArrays = map[layout.ViaDefID]marker{}
	for id, def := range c.ViaDefs.All() {
		for _, rule := range r.ArraySpacings {
			var columns, rows []rects.Span
			var width int64
			for _, s := range def.Shapes {
				switch box := s.Bounds(); {
				case !c.rules[s.Layer].cut():
					width = max(width, rects.Width(box))
				case s.Layer == r.id && (rule.Class == "" || rule.Class == r.classOf(box).Name):
					columns, rows = append(columns, rects.Span{Lo: box.Min.X, Hi: box.Max.X}), append(rows, heights(box))
				}
			}
			if m, dense := judgeArray(rule, gapsBetween(columns), gapsBetween(rows)); dense && width >= rule.Width {
				m.statement = finding.Stated(c.Design, rule.Statement)
				r.denseArrays[id] = m
			}
		}
	}
}

// gapsBetween returns the gaps between spans in their order. Spans that touch are one.
func gapsBetween(spans []rects.Span) (gaps []int64) {
	slices.SortFunc(spans, func(a, b rects.Span) int { return cmp.Compare(a.Lo, b.Lo) })
	var end int64
	for i, s := range spans {
		if i > 0 && s.Lo > end {
			gaps = append(gaps, s.Lo-end)
		}
		if i == 0 || s.Hi > end {
			end = s.Hi
		}
	}
	return gaps
}

// judgeArray tries each way to build an array with these gaps between its columns
// and rows. If none fits, it returns the gap of the one that comes nearest.
func judgeArray(rule layout.ArraySpacing, columns, rows []int64) (nearest marker, dense bool) {
	for _, block := range rule.Blocks {
		if min(len(columns), len(rows))+1 < block.Cuts || len(columns)+len(rows) == 0 {
			continue
		}
		between := min(gapBetweenBlocks(columns, block.Cuts), gapBetweenBlocks(rows, block.Cuts))
		if rule.LongArray {
			between = max(gapBetweenBlocks(columns, block.Cuts), gapBetweenBlocks(rows, block.Cuts))
		}
		m := marker{measured: float64(between), required: block.Min}
		if least := slices.Min(slices.Concat(columns, rows)); least < min(rule.CutSpacing, block.Min) {
			m = marker{measured: float64(least), required: rule.CutSpacing}
		} else if between >= block.Min {
			return marker{}, false
		}
		if !dense || m.measured-float64(m.required) > nearest.measured-float64(nearest.required) {
			nearest, dense = m, true
		}
	}
	return nearest, dense
}

// gapBetweenBlocks returns the largest gap that ends every block of at most so many cuts.
func gapBetweenBlocks(gaps []int64, cuts int) int64 {
	gap := int64(math.MaxInt64)
	for i := cuts; i <= len(gaps); i++ {
		gap = min(gap, slices.Max(gaps[i-cuts:i]))
	}
	return gap
}

func (l *tileLayer) markDenseArrays() {
	if len(l.rules.denseArrays) == 0 {
		return
	}
	for cut := range l.routedCuts {
		if m, dense := l.rules.denseArrays[l.viaOf(cut)]; dense {
			m.box = cut.Box
			l.mark(m, cut, cut)
		}
	}
}
