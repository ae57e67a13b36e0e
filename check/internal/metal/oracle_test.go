package metal

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/layout"
)

// The oracle is a brute force for rectilinear designs. It shares no code with
// the checker, and works the other way round: it merges each owner's metal on a
// grid of all coordinates, and compares every edge or rectangle with every other.

// oracleRules are the rules that it judges.
var oracleRules = []finding.Rule{
	finding.Open, finding.Short, finding.Obstacle, finding.Spacing, finding.CutSpacing, finding.Width, finding.MinArea, finding.OffGrid,
}

// obstacles is the oracle's one owner of all obstacles.
const obstacles = "#"

// plate is a rectangle of the flattened design.
type plate struct {
	layout.Rect
	layer           layout.LayerID
	owner           string
	object          int
	routed, special bool
	// supply marks wiring of a supply net, inCell what a cell draws, and listed a pin on a net.
	supply, inCell, listed bool
}

type plates []plate

func (ps plates) where(keep func(plate) bool) plates {
	var kept plates
	for _, p := range ps {
		if keep(p) {
			kept = append(kept, p)
		}
	}
	return kept
}

func (ps plates) fixed() plates { return ps.where(func(p plate) bool { return !p.routed }) }

// has reports whether the unit square at (x, y) is metal.
func (ps plates) has(x, y int64) bool {
	for i := range ps {
		if p := &ps[i]; p.Min.X <= x && x < p.Max.X && p.Min.Y <= y && y < p.Max.Y {
			return true
		}
	}
	return false
}

// lines returns every coordinate of the plates and the extra boxes.
func (ps plates) lines(extra ...layout.Rect) (xs, ys []int64) {
	for _, p := range ps {
		extra = append(extra, p.Rect)
	}
	for _, r := range extra {
		xs, ys = append(xs, r.Min.X, r.Max.X), append(ys, r.Min.Y, r.Max.Y)
	}
	slices.Sort(xs)
	slices.Sort(ys)
	return slices.Compact(xs), slices.Compact(ys)
}

// cells cuts a box along every coordinate.
func (ps plates) cells(box layout.Rect) []layout.Rect {
	xs, ys := ps.where(func(p plate) bool { return p.Touches(box) }).lines(box)
	var cells []layout.Rect
	for i := 1; i < len(xs); i++ {
		for j := 1; j < len(ys); j++ {
			if c := layout.Box(xs[i-1], ys[j-1], xs[i], ys[j]); box.Contains(c.Min) && box.Contains(c.Max) {
				cells = append(cells, c)
			}
		}
	}
	return cells
}

func (ps plates) fills(box layout.Rect) bool {
	return !slices.ContainsFunc(ps.cells(box), func(c layout.Rect) bool { return !ps.has(c.Min.X, c.Min.Y) })
}

func (ps plates) turned(o layout.Orient) plates {
	turned := slices.Clone(ps)
	for i := range turned {
		turned[i].Rect = layout.Transform{Orient: o}.Rect(turned[i].Rect)
	}
	return turned
}

func (ps plates) byOwner() []plates {
	sorted := slices.SortedStableFunc(slices.Values(ps), func(a, b plate) int { return strings.Compare(a.owner, b.owner) })
	var groups []plates
	for i, p := range sorted {
		if i == 0 || p.owner != sorted[i-1].owner {
			groups = append(groups, nil)
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], p)
	}
	return groups
}

// clumps groups the plates by a relation.
func (ps plates) clumps(joined func(a, b plate) bool) []plates {
	var clumps []plates
	for rest := slices.Clone(ps); len(rest) > 0; {
		clump := plates{rest[0]}
		rest = rest[1:]
		for i := 0; i < len(clump); i++ {
			rest = slices.DeleteFunc(rest, func(p plate) bool {
				if joined(clump[i], p) {
					clump = append(clump, p)
					return true
				}
				return false
			})
		}
		clumps = append(clumps, clump)
	}
	return clumps
}

// flatten lists every rectangle of a design whose shapes are all rectangles.
func flatten(d *layout.Design) plates {
	var all plates
	object := 0
	add := func(p plate, by layout.Transform, shapes ...layout.Shape) {
		object++
		for _, s := range shapes {
			if p.Rect, p.layer, p.object = by.Rect(s.Rect), s.Layer, object; d.Layers.At(s.Layer).Kind != layout.OtherLayer {
				all = append(all, p)
			}
		}
	}
	wiring := func(net layout.NetID, special bool) plate {
		return plate{owner: d.Nets.At(net).Name, routed: true, special: special, supply: d.Nets.At(net).Use != layout.Signal}
	}
	var still layout.Transform
	for _, w := range d.Wires.All() {
		step := layout.Pt(min(max(w.B.X-w.A.X, -1), 1), min(max(w.B.Y-w.A.Y, -1), 1))
		x, y := step.Y*w.Width/2, step.X*w.Width/2
		add(wiring(w.Net, w.Special), still, rect(w.Layer,
			w.A.X-step.X*w.ExtendA-x, w.A.Y-step.Y*w.ExtendA-y, w.B.X+step.X*w.ExtendB+x, w.B.Y+step.Y*w.ExtendB+y))
	}
	for _, v := range d.Vias.All() {
		add(wiring(v.Net, v.Special), layout.Transform{Orient: v.Orient, Shift: v.At}, d.ViaDefs.At(v.Def).Shapes...)
	}
	for _, p := range d.Patches.All() {
		add(wiring(p.Net, p.Special), still, p.Shape)
	}
	for _, p := range d.Pins.All() {
		for _, port := range p.Ports {
			add(plate{owner: d.Nets.At(p.Net).Name, listed: true}, still, port...)
		}
	}
	for _, o := range d.Obstacles.All() {
		add(plate{owner: obstacles}, still, o.Shape)
	}
	nets := map[layout.Connection]string{}
	for _, c := range d.Connections.All() {
		nets[layout.Connection{Instance: c.Instance, Macro: c.Macro, Pin: c.Pin}] = d.Nets.At(c.Net).Name
	}
	for id, cell := range d.Instances.All() {
		m := d.Macros.At(cell.Macro)
		for i, pin := range m.Pins {
			owner, listed := nets[layout.Connection{Instance: id, Macro: cell.Macro, Pin: int32(i)}]
			if !listed {
				owner, listed = nets[layout.Connection{Macro: cell.Macro, Pin: int32(i)}]
			}
			if !listed {
				owner = cell.Name + "/" + pin.Name
			}
			add(plate{owner: owner, inCell: true, listed: listed}, cell.Transform(m.Size), pin.Shapes...)
		}
		for _, o := range m.Obstructions {
			add(plate{owner: obstacles, inCell: true}, cell.Transform(m.Size), o.Shape)
		}
	}
	return all
}

// witness is a place where the oracle sees a rule broken.
type witness struct {
	rule  finding.Rule
	layer layout.LayerID
	names string
	box   layout.Rect
	// optional marks a place that is a part of another fault, or that one of
	// the exemptions may cover. The tests at the limits decide those.
	optional bool
}

func names(all ...string) string {
	slices.Sort(all)
	return strings.Join(slices.Compact(all), " ")
}

func (w witness) backs(d *layout.Design, f finding.Finding) bool {
	if w.rule != f.Rule || !w.box.Touches(f.Box) || w.layer != f.Layer && f.Rule != finding.OffGrid {
		return false
	}
	var all []string
	for _, net := range f.Nets {
		all = append(all, d.Nets.At(net).Name)
	}
	if f.Obstacle == "b" || strings.HasSuffix(f.Obstacle, "/OBS") {
		all = append(all, obstacles)
	} else if f.Obstacle != "" {
		all = append(all, f.Obstacle)
	}
	return w.names == names(all...)
}

// agree requires a finding at each witness in the window, a witness in each
// finding, and the same number of pieces in each of the nets. It counts the
// findings that had to be there.
func agree(t *testing.T, d *layout.Design, found []finding.Finding, window layout.Rect, nets []string, counts map[finding.Rule]int) {
	t.Helper()
	all := flatten(d)
	seen := witnesses(d, all.where(func(p plate) bool { return p.Touches(window.Grow(d.Grid.Ticks())) }))
	for _, w := range seen {
		if !w.optional && w.box.Touches(window) {
			require.True(t, slices.ContainsFunc(found, func(f finding.Finding) bool { return w.backs(d, f) }), "missed %+v in %+v", w, found)
		}
	}
	got, want := map[string]int{}, map[string]int{}
	for _, f := range found {
		if f.Rule == finding.Open {
			got[d.Nets.At(f.Nets[0]).Name] = int(f.Measured)
			counts[f.Rule]++
			continue
		}
		require.True(t, slices.ContainsFunc(seen, func(w witness) bool { return w.backs(d, f) }), "false alarm %+v", f)
		if slices.ContainsFunc(seen, func(w witness) bool { return !w.optional && w.backs(d, f) }) {
			counts[f.Rule]++
		}
	}
	for _, net := range nets {
		pieces := 0
		for _, clump := range all.where(func(p plate) bool { return p.owner == net }).clumps(func(a, b plate) bool {
			return a.object == b.object || a.layer == b.layer && a.Touches(b.Rect)
		}) {
			pieces += min(len(clump.fixed()), 1)
		}
		if pieces > 1 {
			want[net] = pieces
		}
	}
	require.Equal(t, want, got, "pieces of the open nets")
}
