package pdf

import (
	"context"
	"fmt"

	"github.com/keepout-eda/keepout/render/internal/figure"
	"github.com/keepout-eda/keepout/render/internal/paint"
	"github.com/keepout-eda/keepout/render/internal/theme"
)

// beforeAndAfter draws the first changes, each in the two revisions side by side.
func (c chapter) beforeAndAfter(ctx context.Context, most int) error {
	all := len(c.Changes)
	shown := min(all, most)
	if shown <= 0 {
		if changes := c.Report.Changes; changes != nil && len(changes.Nets)+len(changes.Cells) > 0 {
			c.remark("These changes have no pictures in this report.")
		}
		return nil
	}
	c.section("Before and after", c.level(), cardHeight)
	if shown < all {
		c.remark(fmt.Sprintf("The first %d of %d changes have pictures. The HTML report can show each.", shown, all))
	}
	return c.cards(ctx, shown, func(i, shapes int) { c.changeCard(c.Changes[i], shapes) })
}

func (c chapter) changeCard(change figure.Change, shapes int) {
	c.Bookmark(change.Label+". "+change.Title, c.level()+1, c.y)
	c.pen.Line(paint.Ln(left, c.y, right, c.y), 0.4, theme.Rule)
	badge := paint.Rect(left, c.y+5, 12+6*float64(len(change.Label)), 14)
	figure.Badge(c.pen, badge, change.Label, 9, change.Color())
	title := paint.Style{Size: 10, Bold: true, Color: theme.Ink}
	c.pen.Text(paint.Pt(badge.X1+6, badge.Y1-3.5), c.pen.Fit(change.Title, title, right-badge.X1-6), title)
	y := c.pen.Lines(paint.Pt(left, badge.Y1+2), c.pen.Wrap(change.Detail, cellText, textWidth, 2), cellText)
	c.DrawChange(c.pen, paint.Box{X0: left, Y0: y + 3, X1: right, Y1: c.y + cardHeight - 2}, change, shapes)
}
