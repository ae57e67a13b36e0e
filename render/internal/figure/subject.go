package figure

import (
	"slices"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/layout"
	"github.com/keepout-eda/keepout/render/internal/paint"
	"github.com/keepout-eda/keepout/render/internal/scene"
)

// Run is a result with what there is to draw of it.
type Run struct {
	Result *check.Result
	// Designs and Before have an entry, which may be nil, for each design of the
	// result. An earlier revision is on the grid of its design.
	Designs, Before []*layout.Design
	Selection       Selection
}

// Subject prepares design i for drawing.
func (r Run) Subject(i int) Subject {
	s := NewSubject(r.Result.Designs[i], r.Designs[i], r.Selection)
	if s.Scene != nil && r.Before[i] != nil && s.Report.Changes != nil {
		s.Before = scene.New(r.Before[i])
		s.Changes = s.findChanges()
	}
	return s
}

// Selection is the part of a design that the user asked to see.
type Selection struct {
	// Window is in units, and nil for the whole design.
	Window       *[4]float64
	Nets, Layers []string
}

// Has reports whether v is on the selected nets and layers.
func (s Selection) Has(v check.Violation) bool {
	onNet := len(s.Nets) == 0 || slices.ContainsFunc(v.Nets, func(net string) bool { return slices.Contains(s.Nets, net) })
	return onNet && (len(s.Layers) == 0 || v.Layer == "" || slices.Contains(s.Layers, v.Layer))
}

// Subject is a design with its report.
type Subject struct {
	Report *check.Report
	// Scene is nil if the design is not at hand.
	Scene *scene.Scene
	Selection
	// Before is the earlier revision, or nil, and Changes what there is to show of the step from it.
	Before  *scene.Scene
	Changes []Change
}

// NewSubject prepares a design for drawing. The design may be nil.
func NewSubject(r *check.Report, d *layout.Design, s Selection) Subject {
	if d == nil {
		return Subject{Report: r, Selection: s}
	}
	return Subject{Report: r, Scene: scene.New(d), Selection: s}
}

// Earlier returns the subject whose scene is the earlier revision. The report stays that of the later one.
func (s Subject) Earlier() Subject {
	return Subject{Report: s.Report, Scene: s.Before, Selection: s.Selection}
}

// Window returns the part of the scene that an overview shows, in ticks.
func (s Subject) Window() paint.Box {
	if s.Selection.Window != nil && !s.Scene.Schematic {
		return s.Scene.Box(*s.Selection.Window)
	}
	all := s.Scene.Bounds
	if s.Before != nil {
		all = all.Union(s.Before.Bounds)
	}
	size := max(all.W(), all.H(), 1)
	return all.Grow(0.03 * size).AtLeast(0.3 * size)
}

// Shows returns where violation i is, if it has a place in the selection.
func (s Subject) Shows(i int) (paint.Box, bool) {
	v := s.Report.Violations[i]
	if s.Scene == nil || !s.Has(v) || v.Origin != "" && v.BBox == [4]float64{} {
		return paint.Box{}, false
	}
	place, ok := s.Scene.Place(v)
	return place, ok && (s.Selection.Window == nil || place.Touches(s.Window()))
}

// Absence says why there is no picture of s.
func (s Subject) Absence() string {
	if s.Report.Error != "" {
		return "No picture: " + s.Report.Error
	}
	return "No picture: the design's files are not at hand, or have changed."
}
