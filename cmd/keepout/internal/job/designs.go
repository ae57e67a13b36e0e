package job

import (
	"bytes"
	"context"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/keepout-eda/keepout/formats"
	"github.com/keepout-eda/keepout/layout"
)

// encoded is a design in a format, with the LEF that it needs, if any.
type encoded struct{ text, lef []byte }

// encode writes a design to memory, adds the losses to its report, and applies
// Strict and Verify. So no file appears for a design that fails either.
func (r *run) encode(ctx context.Context, it *item, o output) (encoded, error) {
	var text, lef bytes.Buffer
	f := o.design
	if r.plan.isCompanion(o) {
		fmt.Fprintln(&text, companionMark)
	}
	var err error
	losses, revised := it.revise(ctx, &text, f)
	if !revised {
		losses, err = formats.Write(&text, it.design, f, r.Writing.Formats)
	}
	if err == nil && f == formats.DEF && r.needsCompanion(it, o.path) {
		fmt.Fprintln(&lef, companionMark)
		_, err = formats.Write(&lef, it.design, formats.LEF, r.Writing.Formats)
	}
	if err != nil {
		return encoded{}, err
	}
	for _, loss := range losses {
		if r.plan.designOutputs() > 1 {
			loss = string(f) + ": " + loss
		}
		it.report.Losses = append(it.report.Losses, WithFlagNames(loss))
	}
	if f == formats.DEF {
		it.report.Warnings = append(it.report.Warnings, unusualUnits(o.path, text.Bytes(), it.design)...)
	}
	if r.Writing.Strict && len(it.report.Losses) > 0 {
		return encoded{}, fmt.Errorf("--strict, and %s would lose: %s", f, strings.Join(it.report.Losses, "; "))
	}
	if r.Writing.Verify {
		options := formats.VerifyOptions{WriteOptions: r.Writing.Formats, Library: r.loader.options.Library, LEF: lef.Bytes()}
		if err := formats.Verify(ctx, it.design, text.Bytes(), f, options); err != nil {
			return encoded{}, fmt.Errorf("--verify: %w", err)
		}
	}
	return encoded{text.Bytes(), lef.Bytes()}, nil
}

var defUnits = regexp.MustCompile(`(?m)^UNITS DISTANCE MICRONS (\d+) ;`)

// unusualUnits warns if the DEF of d needed finer units than the format lists,
// and than d's own file had. Nothing is lost by them, but a reader may refuse them.
func unusualUnits(path string, def []byte, d *layout.Design) []string {
	const finest, header = 20_000, 4096
	match := defUnits.FindSubmatch(def[:min(len(def), header)])
	if match == nil {
		return nil
	}
	units, err := strconv.ParseInt(string(match[1]), 10, 64)
	if err != nil || units <= max(finest, d.FileGrid.Ticks()) {
		return nil
	}
	return []string{fmt.Sprintf("%s: exact coordinates need UNITS %d, and other tools may refuse more than %d", path, units, finest)}
}

// writeDesigns writes the designs that were read to one output. The LEF of a
// DEF is written with that DEF.
func (r *run) writeDesigns(ctx context.Context, o output, items []*item) ([]written, error) {
	items = slices.DeleteFunc(slices.Clone(items), func(it *item) bool { return it.design == nil })
	if len(items) == 0 || r.plan.isCompanion(o) {
		return nil, nil
	}
	var all encoded
	for _, it := range items {
		e, err := r.encode(ctx, it, o)
		if lef := (output{companionPath(o.path), kind{design: formats.LEF}}); err == nil && o.design == formats.DEF && slices.Contains(r.plan.outputs, lef) {
			var named encoded
			named, err = r.encode(ctx, it, lef)
			e.lef = named.text
		}
		if err != nil {
			return nil, fmt.Errorf("%s: cannot write %s: %w", it.input.path, o.path, err)
		}
		if all.text != nil {
			e.text = append(all.text, e.text...)
		}
		all = e
	}
	return r.store(o.path, all)
}

// writeDesignToFolder writes one design of a suite. A failure is that design's alone.
func (r *run) writeDesignToFolder(ctx context.Context, it *item) {
	path := r.plan.pathInFolder(it)
	e, err := r.encode(ctx, it, output{path, r.plan.each})
	if err == nil {
		err = r.plan.claim(path)
	}
	if err == nil {
		it.written, err = r.store(path, e)
	}
	if err != nil {
		it.report.Error = it.input.path + ": " + err.Error()
	}
}
