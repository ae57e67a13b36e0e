package metal

import (
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/layout"
)

// hardSpacing is a net's gap on one layer, by a non-default rule with HARDSPACING.
type hardSpacing struct {
	net   chip.Owner
	layer layout.LayerID
	gap   int64
}

// ownStatement words the spacing that one of a marker's owners brings with it,
// if that is the required one: a non-default rule's, or an obstacle's.
func (c *checker) ownStatement(m marker) string {
	for _, o := range m.owners {
		if id, ok := c.hardSpacings[hardSpacing{o, m.layer, m.required}]; ok {
			return c.nonDefaultStatement(id, m.layer, "SPACING", m.required)
		}
		var obstacles []layout.Obstacle
		switch n := o.Node(); {
		case n >= c.FirstCell:
			obstacles = c.Macros.At(c.Instances.At(c.Cell(n)).Macro).Obstructions
		case n >= c.FirstObstacle:
			obstacles = append(obstacles, c.Obstacles.At(layout.ObstacleID(n-c.FirstObstacle+1)))
		}
		for _, b := range obstacles {
			if b.HasSpacing && b.Spacing == m.required && slices.Contains(c.Under(b.Layer), m.layer) {
				return c.stated("SPACING "+c.Grid.Format(b.Spacing), b.Pos)
			}
		}
	}
	return ""
}

// nonDefaultStatement words what a non-default rule asks on a layer.
func (c *checker) nonDefaultStatement(id layout.WireRuleID, layer layout.LayerID, keyword string, value int64) string {
	rule := c.WireRules.At(id)
	return c.stated(fmt.Sprintf("NONDEFAULTRULE %s LAYER %s %s %s", rule.Name, c.Layers.At(layer).Name, keyword, c.Grid.Format(value)), rule.Pos)
}

// stated is empty for what no file states.
func (c *checker) stated(text string, pos layout.Pos) string {
	if pos == (layout.Pos{}) {
		return ""
	}
	return finding.Stated(c.Design, layout.Statement{Text: text, Pos: pos})
}
