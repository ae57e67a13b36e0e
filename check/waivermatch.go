package check

import (
	"math"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// waiverMatcher finds the waivers of a violation without trying them all. Each
// is filed under the text in it that the fewest others share, or by its region.
type waiverMatcher struct {
	waivers []Waiver
	used    []bool
	// tried counts the comparisons of a waiver with a violation.
	tried int

	byText map[waiverKey][]int
	// lengths has, for each column, those of the keys that are part of a name.
	lengths  map[string][]int
	regions  *geom.Index
	byRegion []int
	// unfiled are the waivers that have nothing but wildcards.
	unfiled []int

	// files and sameNames are those of the result's designs.
	files     map[string]bool
	sameNames map[[2]string]int
}

// waiverKey is text that a matching violation has in a column.
type waiverKey struct {
	column, text string
	// part is true for text between wildcards, and false for a whole name.
	part bool
}

func (w *Waiver) keys() (keys []waiverKey) {
	add := func(column, pattern string) {
		for text := range strings.FieldsFuncSeq(pattern, func(c rune) bool { return c == '*' || c == '?' }) {
			keys = append(keys, waiverKey{column, text, text != pattern})
		}
	}
	add("id", w.ID)
	for _, c := range patternColumns {
		add(c.heading, *c.pattern(w))
	}
	add("solver", w.Solver)
	if !w.reviewed {
		add("design", w.Design)
	}
	return keys
}

func newWaiverMatcher(waivers []Waiver, result *Result) *waiverMatcher {
	m := &waiverMatcher{
		waivers: waivers, used: make([]bool, len(waivers)), byText: map[waiverKey][]int{}, lengths: map[string][]int{},
		files: map[string]bool{}, sameNames: map[[2]string]int{},
	}
	for _, r := range result.Designs {
		m.files[r.File], m.files[asReported(r.File)] = true, true
		m.sameNames[[2]string{r.Name, r.Solver}]++
	}
	sharers := map[waiverKey]int{}
	for i := range waivers {
		for _, k := range waivers[i].keys() {
			sharers[k]++
		}
	}
	const fewSharers = 8
	var boxes []layout.Rect
	for i := range waivers {
		var rarest waiverKey
		fewest := math.MaxInt
		for _, k := range waivers[i].keys() {
			if sharers[k] < fewest {
				rarest, fewest = k, sharers[k]
			}
		}
		switch region := waivers[i].Region; {
		case region != nil && fewest > fewSharers:
			m.byRegion, boxes = append(m.byRegion, i), append(boxes, roundedBox(*region))
		case rarest.text == "":
			m.unfiled = append(m.unfiled, i)
		default:
			m.byText[rarest] = append(m.byText[rarest], i)
			if rarest.part && !slices.Contains(m.lengths[rarest.column], len(rarest.text)) {
				m.lengths[rarest.column] = append(m.lengths[rarest.column], len(rarest.text))
			}
		}
	}
	m.regions = geom.NewIndex(boxes)
	return m
}

// roundedBox maps a box to integers, so that one within another stays so.
func roundedBox(b [4]float64) layout.Rect {
	n := func(v float64) int64 { return int64(min(max(v, -1e12), 1e12) * 1e4) }
	return layout.Box(n(b[0]), n(b[1]), n(b[2]), n(b[3]))
}

// reason returns that of the first waiver of v, which may be nil, or "". It marks all that match as used.
func (m *waiverMatcher) reason(r *Report, v *Violation) string {
	if len(m.waivers) == 0 || v == nil {
		return ""
	}
	first := len(m.waivers)
	try := func(candidates ...int) {
		for _, i := range candidates {
			if i < first || !m.used[i] {
				if m.tried++; m.waivers[i].fits(v) && m.concerns(&m.waivers[i], r) {
					m.used[i], first = true, min(first, i)
				}
			}
		}
	}
	lookUp := func(column string, names ...string) {
		for _, name := range names {
			for _, form := range slices.Compact([]string{name, asReported(name)}) {
				try(m.byText[waiverKey{column, form, false}]...)
				for _, n := range m.lengths[column] {
					for at := 0; at+n <= len(form); at++ {
						try(m.byText[waiverKey{column, form[at : at+n], true}]...)
					}
				}
			}
		}
	}
	lookUp("id", v.ids()...)
	for _, c := range patternColumns {
		lookUp(c.heading, c.names(v)...)
	}
	lookUp("solver", r.Solver)
	lookUp("design", r.Name, r.File)
	for i := range m.regions.Touching(roundedBox(v.BBox)) {
		try(m.byRegion[i])
	}
	try(m.unfiled...)
	if first == len(m.waivers) {
		return ""
	}
	return m.waivers[first].Reason
}

// concerns reports whether w is for the design of r.
func (m *waiverMatcher) concerns(w *Waiver, r *Report) bool {
	if !w.reviewed {
		return fitsName(w.Solver, r.Solver) && (fitsName(w.Design, r.Name) || fitsName(w.Design, r.File))
	}
	// A report's row follows its design to another file, if the name leaves no doubt.
	moved := w.name != "" && !m.files[w.Design] && m.sameNames[[2]string{r.Name, r.Solver}] == 1
	return fitsName(w.Solver, r.Solver) && fitsName(w.name, r.Name) && (moved || fitsName(w.Design, r.File))
}
