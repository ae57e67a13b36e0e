package web

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/render/internal/figure"
	"github.com/keepout-eda/keepout/render/internal/review"
)

// unfolded is the most violations of a design whose causes start open.
const unfolded = 300

// list writes the violations under their causes, and then the changes.
func (p page) list(design string, s figure.Subject) {
	r := s.Report
	if len(r.Violations)+len(s.Changes) == 0 {
		return
	}
	if len(r.Violations) > listedViolations {
		p.tag("<p>%s</p>", fmt.Sprintf("These are the first %d of %d violations. The XLSX, CSV and JSON reports list every one.", listedViolations, len(r.Violations)))
	}
	p.tag(`<input class="filter" type="search" placeholder="Filter by words: rule, layer, net ..." aria-label="Filter violations">`)
	p.tag(`<div class="listed"><output class="count">%s</output><span class="actions"></span></div>`, review.Count(min(len(r.Violations), listedViolations), "violation"))
	var singles []int
	flush := func() {
		p.blocks(len(singles), func(i int) { p.violation(design, r, singles[i], true) })
		singles = nil
	}
	for _, c := range review.Causes(r) {
		listed, _ := slices.BinarySearch(c.Members, listedViolations)
		if c.Members = c.Members[:listed]; listed < 2 {
			singles = append(singles, c.Members...)
			continue
		}
		flush()
		if p.tag(`<details class="cause %s"`, c.Standing.String()); !c.Systematic() && len(r.Violations) <= unfolded {
			p.tag(" open")
		}
		p.tag(`><summary><b class="badge">%s &times;</b> <span class="about"><strong>%s</strong> `, strconv.Itoa(listed), c.Rule)
		p.detail(c.CauseKey)
		p.tag("</span></summary>\n")
		p.blocks(listed, func(i int) { p.violation(design, r, c.Members[i], false) })
		p.tag("</details>\n")
	}
	flush()
	if len(s.Changes) > 0 {
		p.tag("<h2>Before and after</h2>")
		p.blocks(min(len(s.Changes), listedViolations), func(i int) { p.change(design, i, s.Changes[i]) })
	}
}

// blocks writes n rows in blocks, of which the browser lays out only those in sight.
func (p page) blocks(n int, row func(i int)) {
	const block, rowHeight = 100, 80
	for from := 0; from < n; from += block {
		to := min(from+block, n)
		if p.tag(`<div class="rows"`); n > block {
			p.tag(` style="content-visibility: auto; contain-intrinsic-size: auto %spx"`, strconv.Itoa((to-from)*rowHeight))
		}
		p.tag(">")
		for i := from; i < to; i++ {
			row(i)
		}
		p.tag("</div>")
	}
}

var statementSource = regexp.MustCompile(` \(((?:[^\s()]|\([^()]*\))(?:[^()]|\([^()]*\))*:\d+)\)$`)

// detail writes what sets a cause apart.
func (p page) detail(key review.CauseKey) {
	found := statementSource.FindStringSubmatch(key.Statement)
	if found == nil {
		p.tag("%s", key.Detail())
		return
	}
	key.Statement = strings.TrimSuffix(key.Statement, found[0])
	p.tag("%s (", key.Detail())
	p.source(found[1])
	p.tag(")")
}

// source writes a file's name and line, with the whole path as a tooltip. The filter skips it.
func (p page) source(path string) {
	p.tag(`<span class="source" title="%s">%s</span>`, path, path[strings.LastIndexAny(path, `/\`)+1:])
}

// violation writes row i. One that is under no cause's heading names its own.
func (p page) violation(design string, r *check.Report, i int, alone bool) {
	v, number := r.Violations[i], strconv.Itoa(i+1)
	standing := review.StandingOf(v).String()
	p.tag(`<div class="row %s" data-id="%s" data-label="%s" data-kind="%s %s" data-layer="%s"`, standing, v.ID, number, standing, v.Rule, v.Layer)
	// A marker that its own file waives, or that goes with a waived violation, is not for the page to decide.
	if open := v; v.Waived == "" || v.Waived != check.WaivedByTag && v.Matches == "" {
		open.Waived = ""
		p.tag(` data-standing="%s"`, review.StandingOf(open).String())
		p.tagIf(` data-waived="%s"`, v.Waived)
		if p.tagIf(` data-matches="%s"`, v.Matches); open.Fails() || r.Changes != nil && v.Severity == check.Error {
			p.tag(" data-fails")
		}
	}
	p.tag(`><b class="badge">%s</b><div><a href="#%s/%s"><strong>%s</strong> <span class="message">%s</span></a> `, number, design, v.ID, v.Rule, v.Message)
	if v.Origin == "" {
		p.tagIf("<em>%s</em> ", review.Remark(v))
	} else {
		p.tag(`<em class="source">%s</em> `, review.Remark(v))
	}
	p.tag("<small>")
	p.tagIf("%s &middot; ", review.Place(r, v))
	if key := review.KeyOf(v); alone && key.Statement+key.Part() != "" {
		key.Layer = ""
		p.detail(key)
		p.tag(" &middot; ")
	}
	if v.Source != "" {
		p.source(v.Source)
		p.tag(" &middot; ")
	}
	p.tag(`<code class="id" title="Click to copy">%s</code></small></div></div>`+"\n", v.ID)
}

func (p page) change(design string, i int, c figure.Change) {
	class, id := "change", c.Label
	if c.Fixed != nil {
		class, id = "fixed", c.Fixed.ID
	}
	p.tag(`<div class="row %s" data-id="%s" data-label="%s" data-change="%s"`, class, id, c.Label, strconv.Itoa(i))
	if c.Fixed != nil {
		p.tag(` data-layer="%s"`, c.Fixed.Layer)
	}
	p.tag(`><b class="badge">%s</b><div><a href="#%s/%s">%s</a> <small>%s</small></div></div>`+"\n", c.Label, design, id, c.Title, c.Detail)
}
