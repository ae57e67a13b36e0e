// Package density checks each layer's share of metal in windows that step
// across the die. docs/antennas.md states the rule.
//
// The edges of all windows cut the die into bins. The merged metal of each bin
// is measured once, and a summed-area table gives every window from them. Start
// at [Check].
package density

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/layout"
)

// Map holds the density of each window of a layer, in units and percent.
type Map struct {
	Layer            string
	Minimum, Maximum float64
	Window           [2]float64
	X, Y             []float64
	Percent          [][]float64
}

// Result is what [Check] finds.
type Result struct {
	Findings []finding.Finding
	Maps     []Map
	// Unchecked names the limits that could not be judged, with the reason.
	Unchecked []string
}

// HasLimit reports whether a layer limits its density.
func HasLimit(l layout.Layer) bool { return l.Density.Min > 0 || l.Density.Max > 0 }

// Check measures the layers that have a limit, in O(n log n) time for n shapes.
func Check(ctx context.Context, c *chip.Chip, jobs int) (Result, error) {
	var r Result
	var grids []*grid
	for id, l := range c.Layers.All() {
		if !HasLimit(l) {
			continue
		}
		if g, whyNot := newGrid(c.Design, id); g != nil {
			grids = append(grids, g)
		} else {
			r.Unchecked = append(r.Unchecked, l.Name+": density ("+whyNot+")")
		}
	}
	if len(grids) == 0 {
		return r, nil
	}
	if err := measure(ctx, c, grids, jobs); err != nil {
		return r, err
	}
	filled := false
	for _, p := range c.Patches.All() {
		filled = filled || p.Net == layout.NoNet
	}
	for _, g := range grids {
		r.judge(c.Design, g, filled)
	}
	return r, nil
}

// window is a place where density is measured.
type window struct {
	box layout.Rect
	// metal is the percentage that is drawn, and -1 off the die. Cells'
	// obstructions may hold more, up to most.
	metal, most float64
}

// judge adds the map and the findings of a layer. A window fails only if it does
// so whatever lies under the cells' obstructions.
func (r *Result) judge(d *layout.Design, g *grid, filled bool) {
	layer, windows := d.Layers.At(g.layer), g.windows()
	limits := layer.Density
	low, high, undecided := make([]bool, len(windows)), make([]bool, len(windows)), 0
	for i, w := range windows {
		if len(d.Missing) > 0 {
			w.most = 100
		}
		tooLow := func(percent float64) bool { return percent < limits.Min*(1-1e-9) }
		tooHigh := func(percent float64) bool { return limits.Max > 0 && percent > limits.Max*(1+1e-9) }
		if w.metal < 0 {
			continue
		}
		if low[i], high[i] = tooLow(w.most), tooHigh(w.metal); filled && tooLow(w.metal) != low[i] || tooHigh(w.most) != high[i] {
			undecided++
		}
	}
	if undecided > 0 {
		r.Unchecked = append(r.Unchecked, fmt.Sprintf("%s: density in %d of %d windows (it depends on metal in cells that their LEF does not draw)",
			layer.Name, undecided, len(windows)))
	}
	for _, group := range regions(windows, high, len(g.x.starts), true) {
		r.Findings = append(r.Findings, describe(d, g.layer, group, false))
	}
	for _, group := range regions(windows, low, len(g.x.starts), filled) {
		f := describe(d, g.layer, group, true)
		if f.Warning = !filled; f.Warning {
			f.Message += "; the design has no fill yet"
		}
		r.Findings = append(r.Findings, f)
	}
	r.Maps = append(r.Maps, g.heatMap(d, windows))
}

// regions groups the failing windows that are neighbours in a row or a column
// or, unless apart, all of them.
func regions(windows []window, fails []bool, columns int, apart bool) (groups [][]window) {
	sets, first := container.NewSets(len(windows)), int32(slices.Index(fails, true))
	for i := range int32(len(windows)) {
		for _, j := range [...]int32{i - 1, i - int32(columns)} {
			if fails[i] && j >= 0 && fails[j] && (j == i-int32(columns) || int(i)%columns > 0) {
				sets.Union(i, j)
			}
		}
		if fails[i] && !apart {
			sets.Union(i, first)
		}
	}
	index := map[int32]int{}
	for i, w := range windows {
		if root := sets.Find(int32(i)); fails[i] {
			if _, known := index[root]; !known {
				index[root], groups = len(groups), append(groups, nil)
			}
			groups[index[root]] = append(groups[index[root]], w)
		}
	}
	return groups
}

func describe(d *layout.Design, id layout.LayerID, group []window, low bool) finding.Finding {
	layer, worst, box := d.Layers.At(id), group[0], group[0].box
	for _, w := range group {
		if box = box.Union(w.box); low && w.metal < worst.metal || !low && w.metal > worst.metal {
			worst = w
		}
	}
	limit, stated, side := layer.Density.Max, layer.Density.MaxStatement, "over the maximum"
	if low {
		limit, stated, side = layer.Density.Min, layer.Density.MinStatement, "under the minimum"
	}
	f := finding.Finding{Rule: finding.Density, Detail: side, Layer: id, Box: box, Pos: stated.Pos, Statement: finding.Stated(d, stated)}
	f.Measured, f.Required = finding.Apart(worst.metal, limit)
	f.Message = fmt.Sprintf("the window at (%s, %s) has %s%% of %s, %s of %s%%", d.Grid.Format(worst.box.Min.X), d.Grid.Format(worst.box.Min.Y),
		strconv.FormatFloat(f.Measured, 'f', -1, 64), layer.Name, side, strconv.FormatFloat(f.Required, 'f', -1, 64))
	if len(group) > 1 {
		f.Message += fmt.Sprintf(", and is the worst of %d", len(group))
	}
	return f
}
