package job

import (
	"context"
	"errors"
	"io"
	"slices"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/internal/parallel"
	"github.com/keepout-eda/keepout/layout"
	"github.com/keepout-eda/keepout/render"
)

// writeAll writes designs first, so that the reports can list their losses.
// An output that fails does not stop the others, which may hold long work.
func (r *run) writeAll(ctx context.Context, items []*item) error {
	var errs []error
	for _, o := range r.plan.outputs {
		if o.design == "" || ctx.Err() != nil {
			continue
		}
		files, err := r.writeDesigns(ctx, o, items)
		for _, f := range files {
			r.Written = append(r.Written, f.path)
		}
		errs = append(errs, err)
	}
	errs = append(errs, r.finishFolder(ctx, items))
	// A report on nothing but unreadable input would only hide the error.
	unreadable := len(items) == 1 && items[0].report.Error != "" && r.Command != Report
	for _, o := range r.plan.outputs {
		if o.report == "" || unreadable && o.report != render.JSON && o.report != render.JUnit {
			continue
		}
		_, err := r.writeReport(ctx, o, r.Result, items)
		if errs = append(errs, err); err == nil {
			r.Written = append(r.Written, o.path)
		}
	}
	r.Failure = errors.Join(errs...)
	return ctx.Err()
}

// finishFolder writes each design's report, if the folder is for those, and the manifest.
func (r *run) finishFolder(ctx context.Context, items []*item) error {
	if r.plan.folder == "" {
		return nil
	}
	err := parallel.Each(ctx, r.Jobs, len(items), func(_, i int) error {
		it, format := items[i], r.plan.each.report
		if format == "" || it.report.Error != "" && format != render.JSON {
			return nil
		}
		own := *r.Result
		own.Designs, own.Skipped, own.StaleWaivers = []*check.Report{it.report}, nil, nil
		o := output{r.plan.pathInFolder(it), r.plan.each}
		err := r.plan.claim(o.path)
		if err == nil {
			_, err = r.writeReport(ctx, o, &own, items[i:i+1])
		}
		if err != nil && it.report.Error == "" {
			it.report.Error = it.input.path + ": " + err.Error()
		}
		return ctx.Err()
	})
	r.Folder, r.Verified = r.plan.folder, r.Writing.Verify && r.plan.each.design != ""
	for _, it := range items {
		if it.report.Error == "" {
			r.InFolder++
		}
	}
	if err != nil || r.plan.each.design == "" {
		return err
	}
	return r.writeManifest(items)
}

func (r *run) writeReport(ctx context.Context, o output, result *check.Result, items []*item) (written, error) {
	designs := make([]*layout.Design, len(items))
	options := r.Writing.Picture
	options.Before = make([]*layout.Design, len(items))
	for i, it := range items {
		designs[i], options.Before[i] = it.design, it.before
	}
	if !r.Command.Selects() {
		options.Nets, options.Layers = r.Nets, r.Layers
	}
	return r.writeFile(o.path, func(w io.Writer) error { return render.Write(ctx, w, o.report, result, slices.Clip(designs), options) })
}
