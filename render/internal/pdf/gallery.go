package pdf

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/keepout-eda/keepout/render/internal/figure"
	"github.com/keepout-eda/keepout/render/internal/paint"
	"github.com/keepout-eda/keepout/render/internal/review"
	"github.com/keepout-eda/keepout/render/internal/theme"
)

// closeUp is a violation that gets a picture of its own.
type closeUp struct {
	// index is its place in the report, and group that of its row in the table.
	index, group int
	// others counts the rest of its group.
	others int
	anchor paint.Anchor
}

// choose picks a violation of each group. If those are too many, the rules
// take turns, errors before all else.
func (c chapter) choose(groups []review.Group, most int) (chosen []closeUp) {
	type kind struct {
		rule     string
		standing review.Standing
	}
	turns, taken := map[int]int{}, map[kind]int{}
	for i, g := range groups {
		at := slices.IndexFunc(g.Members, func(index int) bool {
			_, ok := c.Shows(index)
			return ok && !review.Repeats(c.Report.Violations[index])
		})
		if at < 0 {
			continue
		}
		v := c.Report.Violations[g.Members[at]]
		k := kind{v.Rule, review.StandingOf(v)}
		turns[i] = int(k.standing)*len(groups) + taken[k]
		taken[k]++
		chosen = append(chosen, closeUp{index: g.Members[at], group: i, others: len(g.Members) - 1})
	}
	slices.SortStableFunc(chosen, func(a, b closeUp) int { return turns[a.group] - turns[b.group] })
	chosen = chosen[:min(len(chosen), most)]
	slices.SortFunc(chosen, func(a, b closeUp) int { return a.index - b.index })
	for i := range chosen {
		chosen[i].anchor = c.NewAnchor()
	}
	return chosen
}

// Three close-ups fill a page under a heading.
const (
	cardHeight   = 240
	pictureWidth = 350
)

func (c chapter) gallery(ctx context.Context, closeUps []closeUp) error {
	all := len(c.Report.Violations)
	if len(closeUps) == 0 {
		if all > 0 {
			c.remark("These violations have no close-ups in this report.")
		}
		return nil
	}
	c.section("Close-ups", c.level(), cardHeight)
	if len(closeUps) < all {
		c.remark(fmt.Sprintf("%d of the %d violations have a close-up. The HTML report can show the place of each.", len(closeUps), all))
	}
	return c.cards(ctx, len(closeUps), func(i, shapes int) { c.card(closeUps[i], shapes) })
}

// cards makes room for n cards, and has each drawn with at most some shapes as vectors.
func (c chapter) cards(ctx context.Context, n int, draw func(i, shapes int)) error {
	defer func(resolution float64) { c.Resolution = resolution }(c.Resolution)
	// The more close-ups, the less each may add to the file.
	c.Resolution = min(max(14/math.Sqrt(float64(n)), 0.8), 2)
	for i := range n {
		if err := ctx.Err(); err != nil {
			return err
		}
		c.need(cardHeight)
		draw(i, min(max(200_000/n, 600), 2500))
		c.y += cardHeight
	}
	return nil
}

// card writes a close-up with its text beside it.
func (c chapter) card(shot closeUp, shapes int) {
	v := c.Report.Violations[shot.index]
	standing, number := review.StandingOf(v), strconv.Itoa(shot.index+1)
	c.Place(shot.anchor, c.y)
	c.Bookmark(number+". "+review.Join(": ", v.Rule, review.List(v.Nets, 3)), c.level()+1, c.y)
	c.pen.Line(paint.Ln(left, c.y, right, c.y), 0.4, theme.Rule)

	const width = textWidth - pictureWidth - 10
	badge := paint.Rect(left, c.y+7, 12+6*float64(len(number)), 16)
	figure.Badge(c.pen, badge, number, 10, theme.Standing(standing))
	c.pen.Text(paint.Pt(badge.X1+6, badge.Y1-3.7), c.pen.Fit(v.Rule, sectionText, width-badge.W()-6), sectionText)
	verdict := paint.Style{Size: 8.5, Bold: true, Color: theme.Standing(standing)}
	y := c.pen.Lines(paint.Pt(left, badge.Y1+4), c.pen.Wrap(review.Join(": ", standing.String(), review.Meaning(v.Rule)), verdict, width, 2), verdict)
	y = c.pen.Lines(paint.Pt(left, y+3), c.pen.Wrap(v.Message, bodyText, width, 6), bodyText) + 4

	var more string
	if shot.others > 0 {
		more = fmt.Sprintf("%d more in this group", shot.others)
	}
	const indent, locator = 30, 44
	end := c.y + cardHeight - 6
	from, to, _ := strings.Cut(review.Box(v.BBox), " to ")
	if !review.Placed(c.Report, v) {
		from = ""
	}
	for _, f := range [][2]string{{"note", review.Remark(v)}, {"also", more}, {"by", v.Statement}, {"part", review.KeyOf(v).Part()}, {"layer", v.Layer}, {"at", from}, {"to", to}, {"source", v.Source}, {"id", v.ID}} {
		if fits := int((end - y) / (cellText.Size * paint.Leading)); f[1] != "" && fits > 0 {
			c.pen.Lines(paint.Pt(left, y), []string{f[0]}, paint.Style{Size: cellText.Size, Color: theme.Quiet})
			y = c.pen.Lines(paint.Pt(left+indent, y), c.pen.Wrap(f[1], cellText, width-indent, min(fits, 4)), cellText) + 1
		}
	}
	if y+locator+5 <= end {
		c.Locator(c.pen, paint.Rect(left, y+5, 90, locator), shot.index)
	}
	c.CloseUp(c.pen, paint.Box{X0: right - pictureWidth, Y0: c.y + 7, X1: right, Y1: c.y + cardHeight - 2}, shot.index, shapes)
}
