package lef

import (
	"fmt"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/lefdef/scan"
	"github.com/keepout-eda/keepout/layout"
)

// roundedLimit is a rule's value that lay off its file's database grid, in millionths of a micron.
type roundedLimit struct {
	stated, rounded int64
	pos             layout.Pos
}

// limit reads a distance of a rule, and rounds it to the file's database grid.
func (p *parser) limit() int64 {
	before := p.Scanner
	ticks, step := p.length(), int64(1)
	if units := p.file.ruleUnits; units > 0 && scan.Million%units == 0 {
		step = scan.Million / units
	}
	stated, _ := before.Millionths()
	if p.Err != nil || stated%step == 0 {
		return ticks
	}
	half := step / 2
	if stated < 0 {
		half = -half
	}
	rounded := (stated + half) / step * step
	if c := p.catalog; c != nil && !slices.ContainsFunc(c.rounded, func(r roundedLimit) bool { return r.stated == stated }) {
		c.rounded = append(c.rounded, roundedLimit{stated, rounded, p.pos()})
	}
	return p.ticks(rounded)
}

// warnOfRounding names, in one warning, the values of rules that were rounded.
func (c *Catalog) warnOfRounding() {
	const most = 40
	if len(c.rounded) == 0 {
		return
	}
	var changes []string
	for _, r := range c.rounded[:min(len(c.rounded), most)] {
		microns := layout.Grid(scan.Million)
		changes = append(changes, microns.Format(r.stated)+" to "+microns.Format(r.rounded))
	}
	if len(c.rounded) > most {
		changes = append(changes, fmt.Sprintf("and %d more", len(c.rounded)-most))
	}
	c.Warnings.Add(c.rounded[0].pos, "values of rules are rounded to the LEF's database grid: %s", strings.Join(changes, ", "))
}
