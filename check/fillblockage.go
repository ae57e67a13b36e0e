package check

import (
	"context"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom/convex"
	"github.com/keepout-eda/keepout/internal/netlist"
)

// checkFillBlockages flags each fill that enters a blockage for fills.
func checkFillBlockages(ctx context.Context, _ *pass, c *chip.Chip) (found []finding.Finding, _ error) {
	for id, o := range c.FillBlockages.All() {
		name, pieces := "fills "+netlist.Label(o.Name, id), convex.Pieces(o.Outline())
		for _, layer := range c.Under(o.Layer) {
			at := map[chip.Node]int{}
			for _, s := range c.Shapes(nil, layer, o.Bounds()) {
				for _, piece := range pieces {
					if s.Owner != chip.Fill || s.Is(chip.Bare) || len(piece) < 3 || !convex.Overlap(s.Ring(), piece) {
						continue
					}
					box, _ := convex.Common(s.Ring(), piece)
					if i, ok := at[s.Node]; ok {
						found[i].Box = found[i].Box.Union(box)
						continue
					}
					object, _, pos := c.RoutedObject(s.Node)
					at[s.Node], found = len(found), append(found, finding.Finding{
						Rule: finding.Obstacle, Obstacle: name, Layer: layer, Box: box, Pos: pos,
						Message: "a " + object + " of fill is inside the blockage for " + name,
					})
				}
			}
		}
	}
	return found, ctx.Err()
}
