package fix

import (
	"context"
	"slices"

	"github.com/keepout-eda/keepout/algo/detail"
	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/layout"
)

const (
	// mostRounds bounds the rounds of routing and checking, and patience those
	// that follow one another with hardly fewer errors. A round counts twice if
	// it made no error for the router to learn from, and four times if it changed nothing.
	mostRounds = 60
	patience   = 12
)

// repair is the state of one [Run].
type repair struct {
	Options
	input       *layout.Design
	routing     context.Context
	stopRouting func()
	router      *detail.Router
	// nets finds a net by name. locked says, by net, why it may not change.
	nets   map[string]layout.NetID
	locked []*lock
	anew   []layout.NetID
	// first is the input, and best the state with the fewest errors and no harm.
	first, best  *state
	errors       int
	stoppedEarly bool
	// harmed says, by net, which error its repair would have made.
	harmed map[layout.NetID]check.Violation
}

// state is a design that was checked.
type state struct {
	design *layout.Design
	report *check.Report
	// wanted are the errors to repair, and harm those that the input lacks, or has less badly.
	wanted, harm []check.Violation
}

// judge checks a design by every rule that is not skipped.
func (r *repair) judge(ctx context.Context, d *layout.Design) (*state, error) {
	o := r.Check
	o.Rules = nil
	report, err := r.check(ctx, d, o)
	if err != nil {
		return nil, err
	}
	if r.first != nil {
		report.CompareWith(r.first.report)
	}
	s := &state{design: d, report: report}
	for _, v := range report.Violations {
		switch {
		case v.Severity != check.Error:
		case v.Baseline == check.ChangeNew:
			s.harm = append(s.harm, v)
		case v.Waived == "" && (len(r.Check.Rules) == 0 || slices.Contains(r.Check.Rules, v.Rule)):
			s.wanted = append(s.wanted, v)
		}
	}
	r.errors = len(s.wanted) + len(s.harm)
	r.progress(0)
	return s, nil
}

func (r *repair) check(ctx context.Context, d *layout.Design, o check.Options) (*check.Report, error) {
	report, err := check.Run(ctx, d, o)
	if err == nil {
		_, err = report.Waive(r.Waivers)
	}
	return report, err
}

func (r *repair) progress(waiting int) {
	if r.Progress != nil {
		r.Progress(Progress{Errors: r.errors, Waiting: waiting})
	}
	// A caller that stops from Progress gets the same result each time.
	select {
	case <-r.Stop:
		r.stopRouting()
	default:
	}
}

// run routes and checks until no error is left or none goes away, and then undoes what does harm.
func (r *repair) run(ctx context.Context) (err error) {
	now, anew := r.first, r.anew
	fewest, idle := -1, 0
	for round := 0; round < mostRounds && idle < patience && r.routing.Err() == nil; round++ {
		faults := r.faults(slices.Concat(now.harm, now.wanted), anew)
		if len(faults)+len(anew) == 0 {
			break
		}
		if !r.router.Repair(r.routing, anew, faults) {
			// The wiring is the same, and so are its errors.
			idle, anew = idle+4, nil
			continue
		}
		if now, err = r.judgeRouter(ctx); err != nil {
			return err
		}
		if anew, idle = nil, idle+1; len(now.harm) == 0 {
			idle++
		}
		if fewest < 0 || r.errors < fewest-fewest/50 {
			fewest, idle = r.errors, 0
		}
	}
	r.stoppedEarly = r.routing.Err() != nil && (r.errors > 0 || len(r.anew) > 0)
	for r.undo(now) {
		if now, err = r.judgeRouter(ctx); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// judgeRouter checks the router's wiring, and keeps it if it is the best so far.
func (r *repair) judgeRouter(ctx context.Context) (*state, error) {
	s, err := r.judge(ctx, r.router.Design())
	if err == nil && len(s.harm) == 0 && len(s.wanted) <= len(r.best.wanted) && (len(s.wanted) < len(r.first.wanted) || len(r.anew) > 0) {
		r.best = s
	}
	return s, err
}

// undo gives their old wiring back to the nets that do harm or, if none does,
// to those whose change repaired nothing. It reports whether it changed any.
func (r *repair) undo(s *state) (undone bool) {
	changed := map[layout.NetID]bool{}
	for _, id := range r.router.Changed() {
		changed[id] = true
	}
	for _, v := range s.harm {
		nets := slices.DeleteFunc(r.netsOf(v), func(id layout.NetID) bool { return !changed[id] })
		if len(nets) == 0 {
			// A rule such as density names no net, and a third net can make two others break a rule.
			nets = r.router.ChangedNear(r.box(v.BBox))
		}
		if len(nets) > 0 && !slices.ContainsFunc(nets, r.router.Unchanged) {
			r.harmed[nets[0]], undone = v, true
			r.router.Restore(nets[0])
		}
	}
	if len(s.harm) > 0 || s.report.Baseline == nil {
		return undone
	}
	for _, v := range s.report.Baseline.FixedViolations {
		for _, id := range r.netsOf(v) {
			changed[id] = changed[id] && v.Severity != check.Error
		}
	}
	for _, id := range r.anew {
		changed[id] = false
	}
	for _, v := range s.wanted {
		for _, id := range r.netsOf(v) {
			undone = changed[id] && r.router.RestoreIfFree(id) || undone
		}
	}
	return undone
}
