package antenna

import (
	"math"
	"slices"

	"github.com/keepout-eda/keepout/layout"
)

// ratioKind is one of the four ratios.
type ratioKind int

const (
	partialArea ratioKind = iota
	partialSide
	cumulativeArea
	cumulativeSide
	ratioKinds
)

// ratioTable has the name of each ratio, and the statements that limit it.
var ratioTable = [ratioKinds]struct {
	name        string
	plain, diff layout.AntennaKind
}{
	{"area", layout.AreaRatio, layout.DiffAreaRatio},
	{"side-area", layout.SideAreaRatio, layout.DiffSideAreaRatio},
	{"cumulative area", layout.CumAreaRatio, layout.CumDiffAreaRatio},
	{"cumulative side-area", layout.CumSideAreaRatio, layout.CumDiffSideAreaRatio},
}

// stack lists the routing and cut layers, up to the last one with a limit.
type stack []stackLayer

type stackLayer struct {
	id  layout.LayerID
	cut bool
	// thickness is in units, and 0 on a cut layer.
	thickness float64
	// models is by oxide.
	models []model
}

// model holds a layer's statements for one oxide. Those that it lacks are nil.
type model struct {
	plain, diff [ratioKinds]*layout.AntennaRule
	// factors is for partialArea and partialSide.
	factors                      [2]*layout.AntennaRule
	reduce, minus, plus, plusCut *layout.AntennaRule
}

func newStack(d *layout.Design) (s stack) {
	limited := 0
	for id, l := range d.Layers.All() {
		if l.Kind == layout.OtherLayer {
			continue
		}
		layer := stackLayer{id: id, cut: l.Kind == layout.CutLayer}
		if !layer.cut {
			layer.thickness = l.Thickness
		}
		for i := range l.Antennas {
			rule := &l.Antennas[i]
			for len(layer.models) <= rule.Oxide {
				layer.models = append(layer.models, model{})
			}
			layer.models[rule.Oxide].set(rule)
		}
		if s = append(s, layer); HasLimit(l) {
			limited = len(s)
		}
	}
	return s[:limited]
}

// HasLimit reports whether a layer limits any antenna ratio.
func HasLimit(l layout.Layer) bool {
	return l.Kind != layout.OtherLayer && slices.ContainsFunc(l.Antennas, func(rule layout.AntennaRule) bool {
		_, limits := ratioLimitedBy(rule.Kind)
		return limits
	})
}

func ratioLimitedBy(kind layout.AntennaKind) (ratioKind, bool) {
	for k, row := range ratioTable {
		if kind == row.plain || kind == row.diff {
			return ratioKind(k), true
		}
	}
	return 0, false
}

func (m *model) set(rule *layout.AntennaRule) {
	switch k, limits := ratioLimitedBy(rule.Kind); {
	case limits && rule.Kind == ratioTable[k].plain:
		m.plain[k] = rule
	case limits:
		m.diff[k] = rule
	case rule.Kind == layout.AreaFactor:
		m.factors[partialArea] = rule
	case rule.Kind == layout.SideAreaFactor:
		m.factors[partialSide] = rule
	case rule.Kind == layout.AreaDiffReduce:
		m.reduce = rule
	case rule.Kind == layout.AreaMinusDiff:
		m.minus = rule
	case rule.Kind == layout.GatePlusDiff:
		m.plus = rule
	case rule.Kind == layout.CumRoutingPlusCut:
		m.plusCut = rule
	}
}

var noModel model

func (l *stackLayer) model(oxide int) *model {
	if oxide < len(l.models) {
		return &l.models[oxide]
	}
	return &noModel
}

// ratio returns the partial ratio of an area or a side area.
func (m *model) ratio(kind ratioKind, area, gate, diffusion float64) float64 {
	area *= valueAt(m.factors[kind], diffusion, 1) * valueAt(m.reduce, diffusion, 1)
	return max(area-valueAt(m.minus, diffusion, 0)*diffusion, 0) / (gate + valueAt(m.plus, diffusion, 0)*diffusion)
}

// limit returns the lowest limit that holds at a diffusion area, and its
// statement. Without one it is infinite.
func (m *model) limit(kind ratioKind, diffusion float64) (float64, *layout.AntennaRule) {
	limit := valueAt(m.diff[kind], diffusion, math.Inf(1))
	if plain := valueAt(m.plain[kind], 0, math.Inf(1)); diffusion == 0 && plain < limit {
		return plain, m.plain[kind]
	}
	return limit, m.diff[kind]
}

// valueAt returns a statement's value at a diffusion area, or else its default.
// A table is level before its first point, and its last segment goes on.
func valueAt(rule *layout.AntennaRule, diffusion, otherwise float64) float64 {
	if rule == nil || len(rule.Table) == 0 || rule.DiffusionOnly && diffusion == 0 {
		return otherwise
	}
	table := rule.Table
	if len(table) == 1 || diffusion <= table[0].Diffusion {
		return table[0].Value
	}
	i := 1
	for i < len(table)-1 && table[i].Diffusion <= diffusion {
		i++
	}
	a, b := table[i-1], table[i]
	if a.Diffusion == b.Diffusion {
		return b.Value
	}
	return max(a.Value+(b.Value-a.Value)*(diffusion-a.Diffusion)/(b.Diffusion-a.Diffusion), 0)
}

// valueRange returns the least and the greatest value of a statement, for any
// diffusion area up to most.
func valueRange(rule *layout.AntennaRule, most, otherwise float64) (low, high float64) {
	first, last := valueAt(rule, 0, otherwise), valueAt(rule, most, otherwise)
	low, high = min(first, last), max(first, last)
	for i := 0; rule != nil && i < len(rule.Table) && rule.Table[i].Diffusion <= most; i++ {
		low, high = min(low, rule.Table[i].Value), max(high, rule.Table[i].Value)
	}
	return low, high
}

// over reports whether a ratio is above a limit by more than its rounding.
func over(ratio, limit float64) bool { return ratio > limit*(1+1e-9) }
