package check

import (
	"context"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/keepout-eda/keepout/check/internal/antenna"
	"github.com/keepout-eda/keepout/check/internal/centre"
	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/check/internal/metal"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/parallel"
	"github.com/keepout-eda/keepout/layout"
)

// pass is one run over a design, with the work that its rules share.
type pass struct {
	design  *layout.Design
	stack   chip.Stack
	options Options
	rules   []rule
	report  *Report
	found   []finding.Finding
	// undecided names what the rules on a chip found that they could not check.
	undecided []string
	// applicable tells the rules on metal that have anything to go by.
	applicable map[finding.Rule]bool

	// hasMetal is true if anything routed or to be reached has an area.
	hasMetal       bool
	hasCentreLines bool
	// obstacles and boundary are prepared on first use.
	obstacles func() *obstacleSet
	boundary  func() *centre.Region
}

func newPass(d *layout.Design, o Options) (*pass, error) {
	if err := geom.Validate(d); err != nil {
		return nil, err
	}
	p := &pass{design: d, stack: chip.NewStack(d), options: o, report: newReport(d)}
	p.hasCentreLines = some(&d.Wires, func(w layout.Wire) bool { return isCentreLine(w) && isTraced(w) })
	p.hasMetal = d.Instances.Len() > 0 || d.Patches.Len() > 0 || o.Spacing > 0 ||
		some(&d.Wires, func(w layout.Wire) bool { return !isCentreLine(w) }) ||
		some(&d.Pins, func(pin layout.Pin) bool { return len(pin.Ports) > 0 }) ||
		some(&d.Vias, func(v layout.Via) bool { return len(d.ViaDefs.At(v.Def).Shapes) > 0 })
	p.obstacles = sync.OnceValue(func() *obstacleSet {
		return newObstacleSet(d, p.hasCentreLines || some(&d.ViaDefs, isPointVia) || some(&d.Pins, isPointPin) || someObstruction(d, isSoft))
	})
	p.boundary = sync.OnceValue(func() *centre.Region { return centre.NewRegion(d.Boundary) })
	return p, nil
}

func isCentreLine(w layout.Wire) bool { return w.Width == 0 && w.Style == 0 }

// isTraced reports whether the rules on centre lines follow w. Of special wiring
// they follow what has no metal, since nothing else would judge it.
func isTraced(w layout.Wire) bool { return !w.Special || isCentreLine(w) && w.A != w.B }

func isPointPin(p layout.Pin) bool { return len(p.Ports) == 0 && !p.Unplaced }

func isPointVia(v layout.ViaDef) bool { return len(v.Shapes) == 0 && !v.Undefined }

func (p *pass) independent() bool {
	if r := p.design.Routing; r != nil {
		return r.Independent
	}
	// These suites pose each net on its own, or on tiles that nets share.
	return p.design.Format == "salt" || p.design.Format == "ispd"
}

// applies reports whether a rule is among those of this run.
func (p *pass) applies(name finding.Rule) bool {
	return slices.ContainsFunc(p.rules, func(r rule) bool { return r.name == name })
}

// run measures the nets and applies p.rules.
func (p *pass) run(ctx context.Context) error {
	if p.design.Graph != nil {
		if p.runGraph(); p.design.Routing != nil {
			p.report.Cost = new(p.report.Length)
		}
		return ctx.Err()
	}
	var ofMetal []finding.Finding
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(parallel.Jobs(p.options.Jobs))
	group.Go(func() error { return p.runNets(ctx) })
	group.Go(func() (err error) {
		ofMetal, err = p.runMetal(ctx)
		return err
	})
	err := group.Wait()
	p.found = append(p.found, ofMetal...)
	p.report.NotChecked = append(p.report.NotChecked, p.undecided...)
	if p.design.JoinsAtEnds && p.applies(finding.Open) {
		p.checkOpenAtEnds()
	}
	p.excuseLeftOut()
	if p.applies(finding.ClaimedLength) {
		p.checkWireClaim()
	}
	return err
}

func (p *pass) runMetal(ctx context.Context) ([]finding.Finding, error) {
	if !p.hasMetal && !hasDensityLimit(p) || len(p.rules) == 0 {
		return nil, nil
	}
	chosen := map[finding.Rule]bool{}
	for _, r := range p.rules {
		chosen[r.name] = true
	}
	o := p.options
	fine, factor := onFineGrid(p.design)
	scaled := func(ticks int64) int64 { return min(ticks, layout.MaxCoordinate/factor) * factor }
	shapes, err := chip.New(ctx, fine, o.Jobs)
	if err != nil {
		return nil, err
	}
	var tasks []func() ([]finding.Finding, error)
	if p.hasMetal {
		finish, err := metal.CheckTiles(ctx, fine, metal.Options{
			Jobs: parallel.Jobs(o.Jobs), Rules: chosen, Width: scaled(o.Width), Spacing: scaled(o.Spacing),
			Independent: p.independent(), Progress: o.Progress, Chip: shapes,
		})
		if err != nil {
			return nil, err
		}
		tasks = append(tasks, finish)
	}
	for _, r := range p.rules {
		if r.chip != nil {
			tasks = append(tasks, func() ([]finding.Finding, error) { return r.chip(ctx, p, shapes) })
		}
	}
	if p.applies(finding.Antenna) {
		p.undecided = antenna.Unchecked(shapes)
	}
	// Each task has steps that one goroutine must do, which the others overlap.
	ofTasks := make([][]finding.Finding, len(tasks))
	err = parallel.Each(ctx, o.Jobs, len(tasks), func(_, i int) (err error) {
		ofTasks[i], err = tasks[i]()
		return err
	})
	found := slices.Concat(ofTasks...)
	for i := range found {
		coarsen(&found[i], factor)
	}
	return found, err
}
