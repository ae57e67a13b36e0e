// Package merge adds the content of one design to another.
//
// It moves both onto one grid, pairs names, and copies what is new. Start at
// merge.go.
package merge

import (
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/formats/internal/syntax"
	"github.com/keepout-eda/keepout/internal/decimal"
	"github.com/keepout-eda/keepout/layout"
)

// merger adds part to d. Its slices give d's ID for each ID of part.
type merger struct {
	d, part *layout.Design
	sources []layout.SourceID
	cells   []layout.InstanceID
	layers  []layout.LayerID
	nets    []layout.NetID
	vias    []layout.ViaDefID
	styles  []layout.StyleID
	rules   []layout.WireRuleID
	// ownLayers counts the layers that d had before.
	ownLayers layout.LayerID
	// missing holds the texts of d.Missing.
	missing map[string]bool
}

// Into adds part, which it uses up, to d, in time linear in both.
func Into(d, part *layout.Design) error {
	m := &merger{d: d, part: part, missing: map[string]bool{}}
	m.sources = join(&part.Sources, &d.Sources, func(s layout.Source) layout.Source { return s },
		func(s layout.Source) layout.SourceID { return d.Sources.Add(s) })
	m.remarks()
	if d.Graph != nil || part.Graph != nil {
		return m.graph()
	}
	if err := decimal.Align(d, part); err != nil {
		return m.errorf(layout.Pos{}, "%w", err)
	}
	for _, step := range []func() error{m.joinCells, m.boundary, m.joinLayers} {
		if err := step(); err != nil {
			return err
		}
	}
	m.joinNames()
	before := d.Obstacles.Len()
	m.obstacles(&part.Obstacles, &d.Obstacles)
	m.obstacles(&part.FillBlockages, &d.FillBlockages)
	m.tracks()
	m.settings(d.Obstacles.Len() > before)
	m.pins()
	m.wiring()
	if err := m.connections(); err != nil {
		return err
	}
	m.reportBareWiring()
	m.restack()
	if part.Format == "def" {
		return nil
	}
	return build.Complete(d, m.sources[1])
}

// join returns, for each ID of from, that of the object of to with the same key,
// or else the one that add returns.
func join[ID ~int32, T any, K comparable](from, to *layout.Table[ID, T], key func(T) K, add func(T) ID) []ID {
	ids := make([]ID, from.Len()+1)
	if from.Len() == 0 {
		return ids
	}
	known := make(map[K]ID, to.Len())
	for id, v := range to.All() {
		known[key(v)] = id
	}
	for id, v := range from.All() {
		if ids[id] = known[key(v)]; ids[id] == 0 {
			ids[id] = add(v)
		}
	}
	return ids
}

func (m *merger) pos(p layout.Pos) layout.Pos {
	return layout.Pos{Source: m.sources[p.Source], Line: p.Line}
}

func (m *merger) errorf(p layout.Pos, format string, args ...any) error {
	return syntax.Errorf(m.part.Sources.At(max(p.Source, 1)).File, int(p.Line), format, args...)
}

func (m *merger) warnf(p layout.Pos, format string, args ...any) {
	p.Source = max(p.Source, 1)
	m.d.Warnings = append(m.d.Warnings, layout.Remark{Pos: m.pos(p), Text: fmt.Sprintf(format, args...)})
}

// miss notes a shape that the part lacks, unless the design lacks it too.
func (m *merger) miss(gap layout.Remark) {
	if !m.missing[gap.Text] {
		m.missing[gap.Text] = true
		m.d.Missing = append(m.d.Missing, layout.Remark{Pos: m.pos(gap.Pos), Text: gap.Text})
	}
}

func (m *merger) remarks() {
	for _, w := range m.part.Warnings {
		m.warnf(w.Pos, "%s", w.Text)
	}
	if claim := m.part.Claim; claim.Text != "" {
		m.d.Claim = layout.Remark{Pos: m.pos(claim.Pos), Text: claim.Text}
	}
	for _, gap := range m.d.Missing {
		m.missing[gap.Text] = true
	}
	for _, gap := range m.part.Missing {
		m.miss(gap)
	}
	// The text belongs to no format now, so every writer lists it as lost.
	for _, v := range m.part.Verbatim.All() {
		m.d.Verbatim.Add(layout.Verbatim{Section: v.Section, Text: v.Text, Pos: m.pos(v.Pos)})
	}
}

// settings takes what the design leaves open. Only a file that brings obstacles
// has a say in their seams: a solution must not relax the rules it is judged by.
func (m *merger) settings(newObstacles bool) {
	d, part := m.d, m.part
	if d.Seams == "" && newObstacles {
		d.Seams = part.Seams
	}
	if part.Seams != "" && (part.Seams == layout.SeamsOpen) != (d.Seams == layout.SeamsOpen) && part.Obstacles.Len() > 0 {
		m.warnf(layout.Pos{}, "the file's seams are %s and the design's are not; the design's hold", part.Seams)
	}
	if !d.HasViaCost && part.HasViaCost {
		d.ViaCost, d.HasViaCost = part.ViaCost, true
	} else if part.HasViaCost && part.ViaCost != d.ViaCost {
		m.warnf(layout.Pos{}, "the file's via cost is not the design's; the design's holds")
	}
	if d.Metric == "" {
		d.Metric = part.Metric
	} else if part.Metric != "" && part.Metric != d.Metric {
		m.warnf(layout.Pos{}, "the file's metric is %s and the design's %s; the design's holds", part.Metric, d.Metric)
	}
}

func (m *merger) boundary() error {
	switch {
	case m.part.Boundary == nil:
	case m.d.Boundary == nil:
		m.d.Boundary = m.part.Boundary
	case !slices.Equal(build.Canonical(m.d.Boundary), build.Canonical(m.part.Boundary)):
		return m.errorf(layout.Pos{}, "the file's boundary is not the design's")
	}
	return nil
}
