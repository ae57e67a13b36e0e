// Package web writes a result as one HTML file that needs no network. The
// findings are plain HTML (web.go, list.go). Each design's shapes are packed
// beside them (data.go), and the script adds the viewer and the reviewer's
// decisions: start at script/main.js.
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
	//go:embed viewer.css
	style string
	//go:embed viewer.html
	templates string
)

// How much of a long list the page holds.
const (
	listedViolations = 50_000
	listedRows       = 5000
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

// tagIf is tag for markup around one text, and writes nothing if that is empty.
func (p page) tagIf(markup, text string) {
	if text != "" {
		p.tag(markup, text)
	}
}

// wrapped writes a text between two tags, and lets a long path in it break after a slash.
func (p page) wrapped(before, text, after string) {
	p.tag(before)
	for part := range strings.SplitAfterSeq(text, "/") {
		if p.tag("%s", part); len(text) > 30 && strings.HasSuffix(part, "/") {
			p.tag("<wbr>")
		}
	}
	p.tag(after)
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
	if suite {
		p.suite(result)
	}
	for i := range result.Designs {
		if err := errors.Join(ctx.Err(), p.design("d"+strconv.Itoa(i+1), run.Subject(i), result)); err != nil {
			return err
		}
	}
	p.tag(templates + `<script type="module">` + script() + "</script>\n</body>\n</html>\n")
	return p.Flush()
}

func (p page) head(title string) {
	sum := sha256.Sum256([]byte(script()))
	p.tag(`<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-%s'">
<title>%s</title>
<style>
:root { `, base64.StdEncoding.EncodeToString(sum[:]), title)
	for _, c := range theme.Named() {
		p.tag("--%s: %s; ", c.Name, paint.Hex(c.Color))
	}
	p.tag("--heat: linear-gradient(90deg")
	for i := range 5 {
		p.tag(", %s", paint.Hex(theme.Heat(float64(i)/4)))
	}
	p.tag("); }\n" + style + "</style>\n</head>\n<body>\n")
}

// heading opens the header, and writes the title and the verdict.
func (p page) heading(h figure.Heading, back bool) {
	p.tag("<header>")
	if back {
		p.tag(`<a class="back" href="#summary">&larr; All designs</a>`)
	}
	p.wrapped(`<h1>`, h.Title, `</h1>`)
	p.wrapped(`<span class="quiet">`, h.Subtitle, `</span>`)
	p.tag(`<p class="verdict %s">`, h.Status)
	p.tagIf("<b>%s</b>", h.Status)
	p.tag("<span><strong>%s</strong> <small>%s</small></span></p>\n", h.Outcome, h.Unchecked)
}

// staleWaivers says, beside the verdict, which waivers matched nothing.
func (p page) staleWaivers(result *check.Result) {
	const inFull = 3
	facts := review.Leftovers(&check.Result{StaleWaivers: result.StaleWaivers})
	if len(facts) == 0 {
		return
	}
	if p.tag(`<details class="stale"`); len(result.StaleWaivers) <= inFull {
		p.tag(" open")
	}
	p.tag(`><summary>%s</summary>`, review.Count(len(result.StaleWaivers), "stale waiver"))
	for _, line := range review.Cut(facts[0].Lines, listedLines) {
		p.wrapped("<div>", line, "</div>")
	}
	p.tag("</details>\n")
}

// runFacts is [review.RunFacts] without the stale waivers.
func runFacts(result *check.Result) []review.Fact {
	rest := *result
	rest.StaleWaivers = nil
	return review.RunFacts(&rest)
}

func (p page) facts(facts []review.Fact) {
	p.tag("<dl>")
	for _, f := range facts {
		p.tag("<dt>%s</dt>", f.Label)
		for _, line := range review.Cut(f.Lines, listedLines) {
			p.wrapped("<dd>", line, "</dd>")
		}
	}
	p.tag("</dl>\n")
}

func (p page) suite(result *check.Result) {
	p.tag(`<section id="summary">`)
	p.heading(figure.SuiteHeading(result), false)
	p.staleWaivers(result)
	table, facts := review.Overview(result)
	p.tag(`</header><div class="sheet">`)
	p.facts(facts)
	if len(review.Solvers(result)) > 0 {
		p.table(table, nil)
		table = review.Suite(result)
	}
	p.table(table, func(row int, text string) { p.tag(`<a href="#d%s">%s</a>`, strconv.Itoa(row+1), text) })
	p.facts(slices.Concat(review.SuiteCaveats(result), runFacts(result)))
	p.tag("</div></section>\n")
}

func (p page) design(id string, s figure.Subject, result *check.Result) error {
	r, inSuite := s.Report, review.IsSuite(result)
	p.tag(`<section id="%s" class="design" data-file="%s" data-name="%s" data-solver="%s" data-instance="%s">`, id, r.File, r.Name, r.Solver, strconv.Itoa(r.Instance))
	p.heading(figure.DesignHeading(r), inSuite)
	provenance := review.Provenance(r)
	if !inSuite {
		p.staleWaivers(result)
		provenance = append(provenance, runFacts(result)...)
	}
	p.tag(`<p class="decisions" hidden><output></output> <button data-action="download">Download waivers.csv</button> ` +
		`<small>Run keepout again with <code>--waivers waivers.csv</code> for the new verdict.`)
	if len(r.Violations) <= listedViolations {
		p.tag(" The file also lists what was waived already, so it can replace earlier waiver files.")
	}
	p.tag(`</small></p><p class="notice" role="status"></p></header>` + "\n" + `<div class="printed"></div><div class="stage">`)
	if s.Scene == nil {
		p.tag(`<p class="absent">%s</p>`, s.Absence())
	} else {
		p.tag(`<noscript><p class="absent">The picture needs JavaScript.</p></noscript>`)
	}
	p.tag("</div><aside>")
	for _, t := range review.Tallies(r) {
		p.tag(`<button class="tally %s" data-kind="%s %s" aria-pressed="false"><strong>%s:</strong> <b>%s</b> <span>%s</span></button>`+"\n",
			t.Standing.String(), t.Standing.String(), t.Rule, t.Rule, t.Standing.Count(len(t.Members)), review.Meaning(t.Rule))
	}
	p.facts(slices.Concat(review.Figures(r), review.Caveats(r)))
	if fixed := review.Fixed(r); len(fixed) > 0 {
		p.tag(`<details class="gone"><summary>Fixed since the baseline</summary>`)
		p.facts(fixed)
		p.tag("</details>\n")
	}
	p.listings("Tables of changes", r, review.ChangeListings(), nil)
	p.listings("Figures", r, review.FigureListings(), review.HeatMaps(r))
	p.tag("<details><summary>Inputs and rules</summary>")
	p.facts(provenance)
	p.tag("</details>\n")
	p.list(id, s)
	p.tag("</aside>")
	defer p.tag("</section>\n")
	if s.Scene == nil {
		return nil
	}
	own := newPicture(s)
	if own.addFindings(s); s.Before == nil {
		return p.pack("picture", own)
	}
	return errors.Join(p.pack("picture", own), p.pack("earlier", newPicture(s.Earlier())))
}

// pack writes a picture as gzipped JSON in base 64.
func (p page) pack(class string, content *picture) error {
	p.tag(`<script class="%s" type="application/octet-stream">`, class)
	defer p.tag("</script>")
	text := base64.NewEncoder(base64.StdEncoding, p)
	packed := gzip.NewWriter(text)
	return errors.Join(json.NewEncoder(packed).Encode(content), packed.Close(), text.Close())
}
