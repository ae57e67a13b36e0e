package check

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"strconv"
	"strings"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// violations turns the findings into violations, in an order that does not
// depend on how the work was shared out.
func (p *pass) violations() []Violation {
	p.dropDanglingPieces()
	rank := map[finding.Rule]int{}
	for i, r := range rules {
		rank[r.name] = i
	}
	for _, f := range p.found {
		slices.Sort(f.Nets)
	}
	slices.SortFunc(p.found, func(a, b finding.Finding) int {
		if a.Rule != b.Rule {
			return cmp.Compare(rank[a.Rule], rank[b.Rule])
		}
		return compareFindings(&a, &b)
	})
	routes := p.routes()
	all := make([]Violation, len(p.found))
	seen := make(map[string]int, len(all))
	for i, f := range p.found {
		v := p.violation(f, rules[rank[f.Rule]].severity)
		if f.Rule == finding.Open {
			if route := routes[append(f.Nets, layout.NoNet)[0]]; route != nil && route.Failure != "" {
				v.Message = "net " + strings.Join(v.Nets, ", ") + " is unroutable: " + route.Failure
			}
		}
		if seen[v.ID]++; seen[v.ID] > 1 {
			v.ID += "-" + strconv.Itoa(seen[v.ID])
		}
		all[i] = v
	}
	if slices.ContainsFunc(p.found, func(f finding.Finding) bool { return f.Warning }) {
		slices.SortStableFunc(all, func(a, b Violation) int { return cmp.Compare(a.Severity, b.Severity) })
	}
	return all
}

func compareFindings(a, b *finding.Finding) int {
	if c := cmp.Or(slices.Compare(a.Nets, b.Nets), cmp.Compare(a.Layer, b.Layer), geom.ComparePoints(a.Box.Min, b.Box.Min)); c != 0 {
		return c
	}
	return cmp.Or(geom.ComparePoints(a.Box.Max, b.Box.Max), cmp.Compare(a.Obstacle, b.Obstacle),
		cmp.Compare(a.Detail, b.Detail), cmp.Compare(a.Message, b.Message),
		cmp.Compare(a.Pos.Source, b.Pos.Source), cmp.Compare(a.Pos.Line, b.Pos.Line))
}

func (p *pass) violation(f finding.Finding, severity Severity) Violation {
	d := p.design
	v := Violation{
		Rule: string(f.Rule), Severity: severity, Nets: []string{}, Obstacle: f.Obstacle, Layer: d.Layers.At(f.Layer).Name,
		Measured: f.Measured, Required: f.Required, Message: f.Message, Statement: f.Statement, Source: d.Where(f.Pos),
	}
	if v.Metal = f.Metal; f.Warning {
		v.Severity = Warning
	}
	for _, g := range f.Gates {
		v.Gates = append(v.Gates, Gate(g))
	}
	for _, net := range slices.Compact(slices.Clone(f.Nets)) {
		if net != layout.NoNet {
			v.Nets = append(v.Nets, d.Nets.At(net).Name)
		}
	}
	slices.Sort(v.Nets)
	if d.Graph != nil {
		v.Nets = []string{p.report.Nets[0].Name}
	}
	v.ID, v.BBox = idOf(d, &v, f.Detail, finding.Place{Layer: f.Layer, Box: f.Box}), finding.InUnits(d.Grid, f.Box)
	for _, place := range f.Former {
		v.FormerIDs = append(v.FormerIDs, idOf(d, &v, f.Detail, place))
	}
	slices.Sort(v.FormerIDs)
	v.FormerIDs = slices.Compact(v.FormerIDs)
	return v
}

// idOf returns the ID of v at a place. Waiver files store it, so what goes into
// it must never change.
func idOf(d *layout.Design, v *Violation, detail string, at finding.Place) string {
	key := append([]string{v.Rule, v.Obstacle, d.Layers.At(at.Layer).Name, detail}, v.Nets...)
	for _, ticks := range [...]int64{at.Box.Min.X, at.Box.Min.Y, at.Box.Max.X, at.Box.Max.Y} {
		key = append(key, d.Grid.Format(ticks))
	}
	sum := sha256.Sum256([]byte(strings.Join(key, "\x00")))
	// The letter keeps a spreadsheet from taking the ID for a number.
	return "v" + hex.EncodeToString(sum[:6])
}

// ids returns the ID of v, and then those that it had.
func (v *Violation) ids() []string { return append([]string{v.ID}, v.FormerIDs...) }

// hasID reports whether v has or had an ID.
func (v *Violation) hasID(id string) bool { return v.ID == id || slices.Contains(v.FormerIDs, id) }
