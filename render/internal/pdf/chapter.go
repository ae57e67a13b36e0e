package pdf

import (
	"context"
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/render/internal/figure"
	"github.com/keepout-eda/keepout/render/internal/paint"
	"github.com/keepout-eda/keepout/render/internal/review"
	"github.com/keepout-eda/keepout/render/internal/theme"
)

// chapter is the pages about one design.
type chapter struct {
	*document
	figure.Subject
	// anchor is set in a suite, whose summary leads here.
	anchor paint.Anchor
	// rows is the most rows of a table, and closeUps the most close-ups.
	rows, closeUps int
	// stale counts the run's stale waivers, if this is its only chapter.
	stale int
}

// level is the depth of the chapter's sections among the bookmarks.
func (c chapter) level() int { return min(int(c.anchor), 1) }

func (c chapter) write(ctx context.Context) error {
	groups := review.Groups(c.Report, c.rows)
	// Violations and changes each get half of the close-ups, and what the other leaves.
	closeUps := c.choose(groups, c.closeUps-min(len(c.Changes), c.closeUps/2))
	c.opening(closeUps)
	c.causes(closeUps)
	c.violations(groups, closeUps)
	if err := c.gallery(ctx, closeUps); err != nil {
		return err
	}
	if fixed := review.Fixed(c.Report); len(fixed) > 0 {
		c.section("Fixed since the baseline", c.level(), 40)
		c.facts(fixed, c.rows)
	}
	for _, l := range review.ChangeListings() {
		c.listing(l.Title, l.Of(c.Report))
	}
	if err := c.beforeAndAfter(ctx, c.closeUps-len(closeUps)); err != nil {
		return err
	}
	c.figures()
	c.listing("Nets", review.RoutedNets(c.Report))
	c.listing("Skeletons", review.Skeletons(c.Report))
	if provenance := review.Provenance(c.Report); c.anchor == 0 || len(provenance) > 0 {
		c.section("Inputs and rules", c.level(), 40)
		c.facts(provenance, listedLines)
	}
	return ctx.Err()
}

// opening writes the page that answers at a glance: verdict, counts and overview.
func (c chapter) opening(closeUps []closeUp) {
	c.subject = review.Join(": ", review.Title(c.Report), review.Verdict(c.Report))
	c.newPage()
	overview := figure.Overview{Subject: c.Subject, Vectors: 40_000}
	room := c.room()
	if c.anchor == 0 {
		c.Bookmark("Verdict and overview", 0, top)
	} else {
		c.Bookmark(c.subject, 0, top)
		c.Place(c.anchor, top)
		overview.Vectors, room.Y1 = 5000, bottom-150
	}
	c.y = figure.DesignHeading(c.Report).WithStale(c.stale).Draw(c.pen, room)
	c.y = figure.DrawTallies(c.pen, c.room(), c.Report) + 4
	c.facts(review.Figures(c.Report), 3)
	if len(c.Report.Violations) > len(closeUps) {
		for _, shot := range closeUps {
			overview.Numbered = append(overview.Numbered, shot.index)
		}
	}
	caveats := review.Caveats(c.Report)
	room.Y0, room.Y1 = c.y+6, room.Y1-24*float64(len(caveats))
	if c.Report.Error == "" {
		c.y = overview.Draw(c.pen, room) + 6
	}
	c.facts(caveats, listedLines)
}

// causes writes a row for each cause, which leads to its first close-up.
func (c chapter) causes(closeUps []closeUp) {
	causes := review.SharedCauses(c.Report)
	if len(causes) == 0 {
		return
	}
	links := map[review.CauseKey]paint.Anchor{}
	for _, shot := range slices.Backward(closeUps) {
		links[review.KeyOf(c.Report.Violations[shot.index])] = shot.anchor
	}
	table := review.CauseListing().Of(c.Report)
	rows := plainRows(table)
	for i, cause := range causes {
		rows[i].link, rows[i].accent, rows[i].accented = links[cause.CauseKey], theme.Standing(cause.Standing), 1
	}
	c.section("Causes", c.level(), 50)
	c.table(table.Header, rows[:min(len(rows), c.rows)])
	if len(rows) > c.rows {
		c.remark(fmt.Sprintf("These are the first %d of %d. The XLSX and JSON reports have all.", c.rows, len(rows)))
	}
}

// violations writes a row for each group.
func (c chapter) violations(groups []review.Group, closeUps []closeUp) {
	if len(groups) == 0 {
		return
	}
	c.section("Violations", c.level(), 90)
	if all := len(c.Report.Violations); len(groups) < all {
		c.remark(fmt.Sprintf("The %d violations are grouped by cause, or by nets and place, into %d rows, each under the number of its first. "+
			"The XLSX, CSV and JSON reports list every one.", all, len(groups)))
	}
	rows := make([]row, len(groups))
	for i, g := range groups {
		first := g.Members[0]
		v := c.Report.Violations[first]
		standing := review.StandingOf(v)
		what, where := review.Join("; ", v.Message, review.Remark(v)), review.Place(c.Report, v)
		if len(g.Members) > 1 {
			what = fmt.Sprintf("%d violations on %s. The first: %s", len(g.Members), review.List(g.Nets(c.Report), 4), what)
			if review.Placed(c.Report, v) {
				where = "within " + review.Box(g.Box)
			}
		}
		rows[i] = row{
			cells:  []review.Cell{review.Int(first + 1), review.Text(v.Rule), review.Text(standing.String()), review.Text(what), review.Text(where)},
			accent: theme.Standing(standing), accented: 1,
		}
		if j := slices.IndexFunc(closeUps, func(shot closeUp) bool { return shot.group == i }); j >= 0 {
			rows[i].link = closeUps[j].anchor
		}
	}
	c.table([]string{"no.", "rule", "level", "what is wrong", "where"}, rows)
}

// figures writes where the wire went. A suite's chapters have them only for designs of many nets.
func (c chapter) figures() {
	if c.anchor != 0 && len(c.Report.Nets) < 100 {
		return
	}
	for _, l := range review.FigureListings() {
		c.rowsUnder(l.Title, l.Of(c.Report), listedRows)
	}
	for _, m := range review.HeatMaps(c.Report) {
		const height = 300
		c.section(m.Title, c.level(), height+24)
		c.remark(m.Summary())
		c.y = figure.DrawHeatMap(c.pen, paint.Rect(left, c.y+2, textWidth, height), m, c.Report.Unit)
	}
}

// listing writes the first rows of a table, if it has any.
func (c chapter) listing(title string, t review.Table) {
	limit := c.rows
	if c.anchor != 0 {
		limit = 5
	}
	c.rowsUnder(title, t, limit)
}

func (c chapter) rowsUnder(title string, t review.Table, limit int) {
	rows := plainRows(t)
	if len(rows) == 0 {
		return
	}
	c.section(title, c.level(), 50)
	c.table(t.Header, rows[:min(len(rows), limit)])
	if len(rows) > limit {
		c.remark(fmt.Sprintf("These are the first %d of %d. The JSON result has all.", limit, len(rows)))
	}
}
