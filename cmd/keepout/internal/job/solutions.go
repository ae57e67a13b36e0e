package job

import (
	"context"
	"path/filepath"

	"github.com/keepout-eda/keepout/cmd/keepout/internal/job/stem"
	"github.com/keepout-eda/keepout/formats"
	"github.com/keepout-eda/keepout/internal/netlist"
	"github.com/keepout-eda/keepout/layout"
)

const escapeGraphExtension = ".eg"

func (r *run) processSolution(ctx context.Context, it *item, instance *layout.Design, s *solver) {
	var solved *layout.Design
	file, err := s.find(it)
	switch {
	case err != nil:
	case file == "" && s.own[it.input.key] && isSolved(instance):
		file, solved = it.input.path, instance.Clone()
	default:
		solved, err = r.loader.withSolution(ctx, instance, file)
	}
	if err != nil {
		it.report = failed(it.input, instance, err)
	} else {
		r.process(ctx, it, solved)
	}
	if it.report.Solver = s.Name; file == "" && it.report.Error == "" {
		// Its opens may be skipped or waived, and what is missing cannot be.
		it.report.Missing = append(it.report.Missing, "the solution: "+s.Folder+" has none for this design")
		it.report.Judge()
	}
}

func isSolved(d *layout.Design) bool {
	for _, w := range d.Wires.All() {
		if !w.Special {
			return true
		}
	}
	return d.Graph != nil && d.Graph.Solution != nil
}

// unsolved returns an instance without its routes. Power wiring is part of the problem, and stays.
func unsolved(instance *layout.Design) *layout.Design {
	bare := instance.Clone()
	netlist.RemoveWiring(bare, func(layout.NetID) bool { return true })
	if bare.Graph != nil {
		bare.Graph.Solution = nil
	}
	return bare
}

// escapeGraphFor returns the escape graph whose nodes a tree in an .edge file
// names: the one beside the tree or the instance, with the stem of either.
func escapeGraphFor(tree, instance string) (path string, ok bool) {
	for _, beside := range []string{tree, instance} {
		for _, named := range []string{tree, instance} {
			path = filepath.Join(filepath.Dir(beside), stem.Of(filepath.Base(named))+escapeGraphExtension)
			if hasExtension(tree, ".edge") && exists(path) {
				return path, true
			}
		}
	}
	return "", false
}

// withSolution returns the instance with the wiring in a file in place of its
// own, or with none if file is "". Whatever else the file holds is left out:
// a solver does not get to choose its pins, obstacles or conventions.
func (l *loader) withSolution(ctx context.Context, instance *layout.Design, file string) (*layout.Design, error) {
	bare := unsolved(instance)
	if file == "" {
		return bare, nil
	}
	if graph, ok := escapeGraphFor(file, instance.Sources.At(1).File); ok && bare.Graph == nil {
		if err := l.merge(ctx, bare, extra{path: graph}); err != nil {
			return nil, err
		}
	}
	e := extra{path: file}
	if l.Columns != nil {
		e.content = formats.Wires
	}
	solved := bare.Clone()
	if err := l.merge(ctx, solved, e); err != nil || !isSolved(solved) && solved.Graph == nil {
		// A table of bare numbers is wires here, though elsewhere it is obstacles.
		asWires := bare.Clone()
		if l.merge(ctx, asWires, extra{file, formats.Wires}) == nil {
			solved = asWires
		} else if err != nil {
			return nil, err
		}
	}
	if err := bare.Refine(solved.Grid.Ticks() / bare.Grid.Ticks()); err != nil {
		return nil, err
	}
	solved.Pins, solved.Obstacles, solved.Boundary = bare.Pins, bare.Obstacles, bare.Boundary
	solved.Seams, solved.Metric = bare.Seams, bare.Metric
	return solved, nil
}
