package check

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// hasClaim is false for a design that was routed, whose wires are no longer the solver's.
func hasClaim(p *pass) bool {
	return isGraph(p) || p.design.Claim.Text != "" && p.design.Routing == nil
}

// checkClaim judges a graph's solution. A tree with an absent edge has no weight to compare.
func checkClaim(g *graphPass) {
	if s := g.graph.Solution; s != nil && s.Claimed != "" && g.absent == nil {
		g.judgeClaim(layout.Remark{Pos: s.Pos, Text: s.Claimed}, g.length(), layout.Rect{})
	}
}

// checkWireClaim judges a graph's solution that became the wires of a planar design.
func (p *pass) checkWireClaim() {
	d, ticks := p.design, new(big.Int)
	seen := map[layout.Wire]bool{}
	var box layout.Rect
	for _, w := range d.Wires.All() {
		key := layout.Wire{Segment: w.Segment, Layer: w.Layer}
		if w.Pos.Source != d.Claim.Pos.Source || seen[key] || seen[layout.Wire{Segment: layout.Segment{A: w.B, B: w.A}, Layer: w.Layer}] {
			continue
		}
		if len(seen) == 0 {
			box = geom.PointBox(w.A)
		}
		seen[key], box = true, box.Union(geom.PointBox(w.A)).Union(geom.PointBox(w.B))
		ticks.Add(ticks, big.NewInt(w.A.Manhattan(w.B)))
	}
	for _, v := range d.Vias.All() {
		if v.Pos.Source == d.Claim.Pos.Source {
			ticks.Add(ticks, big.NewInt(d.ViaCost))
		}
	}
	p.judgeClaim(d.Claim, new(big.Rat).SetFrac(ticks, big.NewInt(d.Grid.Ticks())), box)
}

// judgeClaim accepts a stated value that is the weight, rounded to the stated number of decimals.
func (p *pass) judgeClaim(claim layout.Remark, weight *big.Rat, box layout.Rect) {
	f := finding.Finding{Rule: finding.ClaimedLength, Pos: claim.Pos, Box: box}
	claimed, ok := new(big.Rat).SetString(claim.Text)
	if !ok {
		f.Message = fmt.Sprintf("the stated value %q is not a number", claim.Text)
		p.found = append(p.found, f)
		return
	}
	_, decimals, _ := strings.Cut(claim.Text, ".")
	slack, _ := new(big.Rat).SetString("0." + strings.Repeat("0", len(decimals)) + "5")
	if off := new(big.Rat).Sub(claimed, weight); off.Abs(off).Cmp(slack) > 0 {
		f.Measured, _ = weight.Float64()
		f.Required, _ = claimed.Float64()
		f.Message = fmt.Sprintf("the solution states the value %s, but its edges weigh %s", claim.Text, plainDecimal(weight))
		p.found = append(p.found, f)
	}
}

func plainDecimal(r *big.Rat) string {
	digits, _ := r.FloatPrec()
	return r.FloatString(digits)
}
