// Package web writes a result as one HTML file that needs no network. The
// findings are plain HTML; viewer.js adds the layout viewer.
package web

import (
	"bufio"
	"compress/gzip"
	"context"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"html"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/internal/escape"
	"github.com/keepout-eda/keepout/render/internal/figure"
	"github.com/keepout-eda/keepout/render/internal/paint"
	"github.com/keepout-eda/keepout/render/internal/review"
	"github.com/keepout-eda/keepout/render/internal/theme"
)

var (
	//go:embed viewer.js
	script string
	//go:embed viewer.css
	style string
	//go:embed viewer.html
	viewer string
)

// How much of a long list the page holds.
const (
	listedViolations = 50_000
	listedLines      = 200
)

type page struct{ *bufio.Writer }

// tag writes markup, with each %s replaced by a text. It is the only way that
// text gets out, so no name can become markup.
func (p page) tag(markup string, texts ...string) {
	for _, text := range texts {
		before, after, _ := strings.Cut(markup, "%s")
		p.WriteString(before)
		p.WriteString(html.EscapeString(escape.Text(text)))
		markup = after
	}
	p.WriteString(markup)
}

// Write writes the page.
func Write(ctx context.Context, w io.Writer, run figure.Run) error {
	p, result := page{bufio.NewWriter(w)}, run.Result
	suite := review.IsSuite(result)
	title := review.SuiteOutcome(result)
	if !suite {
		title = review.Join(": ", review.Name(result.Designs[0]), review.Verdict(result.Designs[0]))
	}
	p.head(title)
	runFacts := review.RunFacts(result)
	if suite {
		p.suite(result, runFacts)
		runFacts = nil
	}
	for i := range result.Designs {
		if err := errors.Join(ctx.Err(), p.design(i+1, run.Subject(i), suite, runFacts)); err != nil {
			return err
		}
	}
	p.tag(viewer + `<script type="module">` + script + "</script>\n</body>\n</html>\n")
	return p.Flush()
}

func (p page) head(title string) {
	sum := sha256.Sum256([]byte(script))
	p.tag(`<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-%s'">
<title>%s</title>
<style>
:root { `, base64.StdEncoding.EncodeToString(sum[:]), title)
	for _, c := range theme.Named() {
		p.tag("--%s: %s; ", c.Name, paint.Hex(c.Color))
	}
	p.tag("}\n" + style + "</style>\n</head>\n<body>\n")
}

func (p page) heading(h figure.Heading, back bool) {
	p.tag("<header>")
	if back {
		p.tag(`<a href="#summary">&larr; All designs</a>`)
	}
	p.tag(`<h1>%s</h1><span class="quiet">%s</span><p class="verdict %s">`, h.Title, h.Subtitle, h.Status)
	if h.Status != "" {
		p.tag("<b>%s</b>", h.Status)
	}
	p.tag("<span><strong>%s</strong> <small>%s</small></span></p></header>\n", h.Outcome, h.Unchecked)
}

func (p page) facts(facts []review.Fact) {
	p.tag("<dl>")
	for _, f := range facts {
		p.tag("<dt>%s</dt>", f.Label)
		for _, line := range review.Cut(f.Lines, listedLines) {
			p.tag("<dd>%s</dd>", line)
		}
	}
	p.tag("</dl>\n")
}

func (p page) suite(result *check.Result, runFacts []review.Fact) {
	p.tag(`<section id="summary">`)
	p.heading(figure.SuiteHeading(result), false)
	table, facts := review.Overview(result)
	p.tag(`<div class="sheet">`)
	p.facts(facts)
	if len(review.Solvers(result)) > 0 {
		p.table(table, false)
		table = review.Suite(result)
	}
	p.table(table, true)
	p.facts(slices.Concat(review.SuiteCaveats(result), runFacts))
	p.tag("</div></section>\n")
}

// table writes t. If linked, row i leads to design i.
func (p page) table(t review.Table, linked bool) {
	rows := slices.Collect(t.Rows)
	align := make([]string, len(t.Header))
	p.tag("<table><thead><tr>")
	for i, name := range t.Header {
		if slices.ContainsFunc(rows, func(row []review.Cell) bool { return row[i].Numeric }) {
			align[i] = "number"
		}
		p.tag(`<th class="%s">%s</th>`, align[i], name)
	}
	p.tag("</tr></thead><tbody>\n")
	for n, row := range rows {
		p.tag("<tr>")
		for i, cell := range row {
			switch {
			case linked && i == 0:
				p.tag(`<td><a href="#d%s">%s</a></td>`, strconv.Itoa(n+1), cell.Text)
			case linked && t.Header[i] == "verdict":
				p.tag(`<td class="status %s">%s</td>`, cell.Text, cell.Text)
			default:
				p.tag(`<td class="%s">%s</td>`, align[i], cell.Text)
			}
		}
		p.tag("</tr>\n")
	}
	p.tag("</tbody></table>\n")
}

func (p page) design(number int, s figure.Subject, inSuite bool, runFacts []review.Fact) error {
	id, r := "d"+strconv.Itoa(number), s.Report
	p.tag(`<section id="%s" class="design">`, id)
	p.heading(figure.DesignHeading(r), inSuite)
	p.tag("<aside>")
	for _, t := range review.Tallies(r) {
		p.tag(`<button class="tally %s" data-kind="%s %s" aria-pressed="false"><strong>%s:</strong> <b>%s</b> <span>%s</span></button>`+"\n",
			t.Standing.String(), t.Standing.String(), t.Rule, t.Rule, t.Standing.Count(len(t.Members)), review.Meaning(t.Rule))
	}
	p.facts(slices.Concat(review.Figures(r), review.Caveats(r)))
	for _, l := range review.ChangeListings() {
		if t := l.Of(r); len(slices.Collect(t.Rows)) > 0 {
			p.table(t, false)
		}
	}
	if fixed := review.Fixed(r); len(fixed) > 0 {
		p.tag("<details><summary>Fixed since the baseline</summary>")
		p.facts(fixed)
		p.tag("</details>\n")
	}
	p.tag("<details><summary>Inputs and rules</summary>")
	p.facts(slices.Concat(review.Provenance(r), runFacts))
	p.tag("</details>\n")
	p.violations(id, r)
	if s.Scene == nil {
		p.tag(`</aside><div class="stage"><p class="absent">%s</p></div></section>`+"\n", s.Absence())
		return nil
	}
	p.tag(`</aside><div class="stage"><noscript><p class="absent">The picture needs JavaScript.</p></noscript></div>`)
	p.tag(`<script type="application/octet-stream">`)
	text := base64.NewEncoder(base64.StdEncoding, p)
	packed := gzip.NewWriter(text)
	err := errors.Join(json.NewEncoder(packed).Encode(newPicture(s)), packed.Close(), text.Close())
	p.tag("</script></section>\n")
	return err
}

func (p page) violations(design string, r *check.Report) {
	if len(r.Violations) == 0 {
		return
	}
	if len(r.Violations) > listedViolations {
		p.tag("<p>%s</p>", fmt.Sprintf("These are the first %d of %d violations. The XLSX, CSV and JSON reports list every one.", listedViolations, len(r.Violations)))
	}
	p.tag(`<input class="filter" type="search" placeholder="Filter violations by any text" aria-label="Filter violations"><div class="violations">`)
	// The browser lays out only the blocks that are in sight.
	const block = 100
	for i, v := range r.Violations[:min(len(r.Violations), listedViolations)] {
		if i%block == 0 && i > 0 {
			p.tag(`</div><div class="violations">`)
		}
		number, standing := strconv.Itoa(i+1), review.StandingOf(v).String()
		p.tag(`<a href="#%s/%s" class="%s" data-kind="%s %s"><b>%s</b> <span><strong>%s</strong> %s <em>%s</em> <small>%s</small></span></a>`+"\n",
			design, number, standing, standing, v.Rule, number, v.Rule, v.Message, review.Remark(v), review.Join(" · ", review.Place(r, v), v.Source, "id "+v.ID))
	}
	p.tag("</div>")
}
