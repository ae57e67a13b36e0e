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
	f := finding.Finding{Rule: ruleOf[m.fault], Layer: m.layer, Box: m.box, Detail: c.Layers.At(m.other).Name}
	if m.layerless {
		f.Layer = layout.NoLayer
	}
	ticks := float64(c.Grid.Ticks())
	if m.fault == smallArea {
		ticks *= ticks
	}
	f.Measured, f.Required = m.measured/ticks, float64(m.required)/ticks
	for i, o := range m.owners {
		switch {
		case i == 1 && o == m.owners[0]:
		case o > 0:
			f.Nets = append(f.Nets, layout.NetID(o))
		default:
			_, f.Obstacle = c.Describe(o)
		}
	}
	var object string
	var net layout.NetID
	object, net, f.Pos = c.RoutedObject(m.culprit.node)
	subject, other := m.owners[0], m.owners[1]
	if chip.Owner(net) != subject {
		subject, other = other, subject
	}
	f.Message = c.message(m, f, object, c.Title(subject), c.Title(other))
	return f
}

func (c *checker) message(m marker, f finding.Finding, object, subject, other string) string {
	measured, required := c.quantity(f.Measured), c.quantity(f.Required)
	if m.owners[0] == m.owners[1] {
		other = "itself"
	}
	switch m.fault {
	case short:
		return fmt.Sprintf("a %s of %s touches %s", object, subject, other)
	case blocked, tolerated:
		return fmt.Sprintf("a %s of %s is inside %s", object, subject, other)
	case tooClose:
		return fmt.Sprintf("%s is %s from %s, where the least spacing is %s", subject, measured, other, required)
	case tooCloseToWide:
		return fmt.Sprintf("%s is %s from %s, where metal this wide and long needs %s", subject, measured, other, required)
	case lineEndTooClose:
		return fmt.Sprintf("%s is %s from %s at a line end, which needs %s", subject, measured, other, required)
	case cutsTooClose:
		if m.owners[0] == m.owners[1] {
			other = "the same net"
		}
		if m.other != layout.NoLayer {
			other += " across to layer " + f.Detail
		}
		return fmt.Sprintf("a cut of %s is %s from one of %s, where the least spacing is %s", subject, measured, other, required)
	case narrow:
		if c.rules[m.layer].cut() {
			return fmt.Sprintf("a cut of %s is %s wide, where the least width is %s", subject, measured, required)
		}
		return fmt.Sprintf("metal of %s is %s wide, where the least width is %s", subject, measured, required)
	case belowRule:
		return fmt.Sprintf("a wire of %s is %s wide, where its non-default rule asks %s", subject, measured, required)
	case offTable:
		return fmt.Sprintf("a wire of %s is %s wide, where the next width in the layer's table is %s", subject, measured, required)
	case smallSize:
		return fmt.Sprintf("a piece of %s holds no rectangle of the layer's minimum size", subject)
	case smallArea:
		if c.Unit != "" {
			measured, required = measured+"²", required+"²"
		}
		return fmt.Sprintf("a piece of %s has an area of %s, where the least is %s", subject, measured, required)
	}
	pitch := c.quantity(c.Grid.Float(c.Technology.ManufacturingGrid))
	return fmt.Sprintf("a %s of %s has a corner off the manufacturing grid of %s", object, subject, pitch)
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
