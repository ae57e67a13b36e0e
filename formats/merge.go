package formats

import (
	"context"
	"io"

	"github.com/keepout-eda/keepout/formats/internal/merge"
	"github.com/keepout-eda/keepout/formats/internal/syntax"
	"github.com/keepout-eda/keepout/internal/decimal"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Merge adds the pins, obstacles, wires or solution in r to d. Its numbers are
// in d's units, and d's grid is refined to hold them.
//
// Layers, nets and via types join by name, and wires with no net join d's only
// net. A pin or obstacle that d already has is not added again, so r may be a
// router's whole output. A graph's solution replaces any that d has. On a planar
// design it becomes wires: its nodes are those of an escape graph that was merged
// before, or else of the one that [Write] makes of d.
//
// After an error, d may hold part of r.
func Merge(ctx context.Context, d *layout.Design, r io.Reader, name string, o ReadOptions) error {
	return published(mergeFile(ctx, d, r, name, o))
}

func mergeFile(ctx context.Context, d *layout.Design, r io.Reader, name string, o ReadOptions) error {
	if err := geom.Validate(d); err != nil {
		return err
	}
	f, err := open(ctx, r, name, o)
	if err != nil {
		return err
	}
	if f.Host = d; o.Content == Wires {
		f.Grow = decimal.Number{} // any obstacles beside the wires are d's own, grown already
	}
	parts, err := f.format.row().parse(ctx, f)
	switch {
	case err != nil:
		return err
	case len(parts) > 1:
		return syntax.Errorf(name, 0, "the file holds %d instances, and only one can be merged", len(parts))
	case f.format == escapeGraph && d.Graph == nil:
		keepEscapeGraph(d, f)
		return nil
	case parts[0].Graph != nil && parts[0].Graph.Solution != nil && d.Graph == nil:
		if parts[0], err = solutionAsWires(ctx, d, parts[0]); err != nil {
			return err
		}
	}
	return merge.Into(d, parts[0])
}
