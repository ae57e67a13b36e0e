package figure

import (
	"strconv"
	"strings"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/render/internal/paint"
	"github.com/keepout-eda/keepout/render/internal/review"
	"github.com/keepout-eda/keepout/render/internal/theme"
)

// Heading is the title and verdict at the top of a picture or page.
type Heading struct{ Title, Subtitle, Status, Outcome, Unchecked string }

// DesignHeading returns the heading for one design.
func DesignHeading(r *check.Report) Heading {
	h := Heading{review.Name(r), r.File, review.Status(r), review.Outcome(r), review.Unchecked(r)}
	if h.Subtitle == h.Title {
		h.Subtitle = ""
	}
	return h
}

// SuiteHeading returns the heading for all designs of a result.
func SuiteHeading(result *check.Result) Heading {
	title := "Suite"
	if solvers := review.Solvers(result); len(solvers) > 0 {
		title = "Solutions by " + review.List(solvers, 4)
	}
	return Heading{title, "", review.SuiteStatus(result), review.SuiteOutcome(result), review.SuiteUnchecked(result)}
}

// WithStale returns h with the number of waivers that matched nothing, if there are any.
func (h Heading) WithStale(waivers int) Heading {
	if waivers > 0 {
		h.Outcome = review.Join("; ", h.Outcome, review.Count(waivers, "stale waiver"))
	}
	return h
}

// Draw draws h from the top of room, and returns the y under it.
func (h Heading) Draw(pen paint.Pen, room paint.Box) float64 {
	title := paint.Style{Size: 17, Bold: true, Color: theme.Ink}
	name := pen.Fit(h.Title, title, room.W())
	pen.Text(paint.Pt(room.X0, room.Y0+15), name, title)
	if rest := room.W() - pen.Width(name, title) - 14; rest > 60 {
		pen.TextRight(paint.Pt(room.X1, room.Y0+15), pen.Fit(h.Subtitle, quietText, rest), quietText)
	}
	top := room.Y0 + 23
	body := paint.Style{Size: 11, Bold: true, Color: theme.Ink}
	if h.Status == "" {
		return pen.Lines(paint.Pt(room.X0, top), pen.Wrap(h.Outcome, body, room.W(), 2), body) + 4
	}
	color, word := theme.Status(h.Status), strings.ToUpper(h.Status)
	badge := pen.Width(word, paint.Style{Size: 14, Bold: true}) + 24
	x := room.X0 + badge + 10
	outcome, unchecked := pen.Wrap(h.Outcome, body, room.X1-x-6, 3), pen.Wrap(h.Unchecked, quietText, room.X1-x-6, 3)
	height := paint.Leading*(float64(len(outcome))*body.Size+float64(len(unchecked))*quietText.Size) + 14
	pen.Fill(rounded(paint.Rect(room.X0, top, room.W(), height), 2.5).Area(), paint.Mix(color, theme.White, 0.91))
	Badge(pen, paint.Rect(room.X0, top, badge, height), word, 14, color)
	pen.Lines(paint.Pt(x, pen.Lines(paint.Pt(x, top+7), outcome, body)), unchecked, quietText)
	return top + height + 8
}

// tallyRow is the height of a row of DrawTallies, and mostTallies the most rows.
const (
	tallyRow    = 13.5
	mostTallies = 10
)

// DrawTallies draws a bar for each rule that is broken, from the top of room.
// It returns the y under them.
func DrawTallies(pen paint.Pen, room paint.Box, r *check.Report) float64 {
	tallies := review.Tallies(r)
	longest := 1
	for _, t := range tallies {
		longest = max(longest, len(t.Members))
	}
	bold, plain := paint.Style{Size: 9, Bold: true, Color: theme.Ink}, paint.Style{Size: 9, Color: theme.Ink}
	y, w := room.Y0, room.W()
	for i, t := range tallies {
		if i == mostTallies-1 && len(tallies) > mostTallies {
			pen.Text(paint.Pt(room.X0, y+9), "and "+strconv.Itoa(len(tallies)-i)+" more kinds", quietText)
			return y + tallyRow
		}
		pen.Text(paint.Pt(room.X0, y+9), pen.Fit(t.Rule, bold, 0.15*w), bold)
		pen.Text(paint.Pt(room.X0+0.16*w, y+9), pen.Fit(review.Meaning(t.Rule), plain, 0.37*w), plain)
		bar := paint.Rect(room.X0+0.54*w, y+1.5, max(0.2*w*float64(len(t.Members))/float64(longest), 1.5), 9)
		pen.Fill(bar.Area(), theme.Standing(t.Standing))
		pen.Text(paint.Pt(bar.X1+5, y+9), pen.Fit(t.Standing.Count(len(t.Members)), plain, room.X1-bar.X1-5), plain)
		y += tallyRow
	}
	return y
}
