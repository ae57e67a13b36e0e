package metal

import (
	"fmt"
	"math"
	"strconv"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/layout"
)

func (c *checker) describeAll(faults []marker) []finding.Finding {
	found := make([]finding.Finding, len(faults))
	for i, m := range faults {
		found[i] = c.describe(m)
	}
	return found
}

func (c *checker) describe(m marker) finding.Finding {
	rule := &table[m.rule]
	f := finding.Finding{Rule: rule.name, Statement: m.statement, Warning: m.warning, Former: m.former, Layer: m.layer, Box: m.box, Detail: c.Layers.At(m.other).Name}
	if f.Statement == "" && (rule.name == finding.Spacing || rule.name == finding.CutSpacing) {
		f.Statement = c.ownStatement(m)
	}
	if m.layerless {
		f.Layer = layout.NoLayer
	}
	w := wording{checker: c, marker: m}
	f.Measured, w.has = c.inUnits(m.measured, rule.dimension)
	f.Required, w.needs = c.inUnits(float64(m.required), rule.dimension)
	for i, o := range m.owners {
		switch {
		case i == 1 && o == m.owners[0]:
		case o > 0:
			f.Nets = append(f.Nets, layout.NetID(o))
		default:
			_, f.Obstacle = c.Describe(o)
		}
	}
	var net layout.NetID
	if n := m.sourceObject.node; n < c.FirstPort {
		w.object, net, f.Pos = c.RoutedObject(n)
	} else {
		net, f.Pos = c.pinSource(n)
	}
	subject, other := m.owners[0], m.owners[1]
	if chip.Owner(net) != subject {
		subject, other = other, subject
	}
	if w.subject, w.otherOwner = c.Title(subject), c.Title(other); subject == other {
		w.otherOwner = "itself"
	}
	f.Message = rule.message(w)
	if s, ok := c.rules[m.layer].mayExcuse(rule.name); ok {
		f.Message += finding.MayExcuse(c.Design, s)
	}
	return f
}

// pinSource returns the net of a port or a cell's pin, and where it is placed.
func (c *checker) pinSource(n chip.Node) (layout.NetID, layout.Pos) {
	if n < c.FirstCellPin {
		return c.PortPin(n).Net, c.PortPin(n).Pos
	}
	id, index := c.CellPin(n)
	return c.NetsOf(id)[index], c.Instances.At(id).Pos
}

// inUnits returns a value in the design's units, and as text.
func (c *checker) inUnits(v float64, of dimension) (float64, string) {
	if of == inCuts {
		if v == 1 {
			return v, "1 cut"
		}
		return v, fmt.Sprint(v, " cuts")
	}
	ticks, power := float64(c.Grid.Ticks()), ""
	if of == inSquareTicks {
		if ticks *= ticks; c.Unit != "" {
			power = "²"
		}
	}
	return v / ticks, c.quantity(v/ticks) + power
}

// wording is what a message is made of. The values have their units.
type wording struct {
	*checker
	marker
	// object is "wire", "via" or "patch", subject its owner, and party the other owner.
	object, subject, otherOwner string
	has, needs                  string
}

// quantity writes a value with the design's unit, to a hundredth of a tick or
// seven digits, whichever is finer.
func (c *checker) quantity(v float64) string {
	digits := 7
	if v > 0 {
		digits = min(max(digits, int(math.Log10(v*float64(c.Grid.Ticks())))+3), 17)
	}
	// What FormatFloat writes always parses.
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits-1, 64), 64)
	text := strconv.FormatFloat(rounded, 'f', -1, 64)
	if c.Unit == "" {
		return text
	}
	return text + " " + c.Unit
}
