package job

import (
	"context"

	"github.com/keepout-eda/keepout/layout"
)

// Load reads the designs of one file as the job would, to make another of them.
func (j *Job) Load(ctx context.Context, path string) ([]*layout.Design, error) {
	l, err := j.newLoader(ctx, j.Reading)
	if err != nil {
		return nil, err
	}
	return l.load(ctx, path)
}

// RunOn does the job on a design that was made in memory, in place of Args.
// The files that the design was made from are kept safe like any input.
func (j *Job) RunOn(ctx context.Context, d *layout.Design) (_ *Outcome, err error) {
	r := j.newRun()
	r.loader, r.inputs = &loader{}, []input{{path: d.Name, shown: d.Name, key: d.Name}}
	for _, s := range d.Sources.All() {
		r.inputs = append(r.inputs, input{path: s.File})
	}
	if r.plan, err = r.newPlan(ctx); err != nil {
		return nil, err
	}
	r.inputs = r.inputs[:1]
	r.items = [][]*item{r.processFile(ctx, r.inputs[0], []*layout.Design{d})}
	return &r.Outcome, r.finish(ctx)
}
