package job

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/cmd/keepout/internal/job/atomicfile"
	"github.com/keepout-eda/keepout/cmd/keepout/internal/job/stem"
)

// protect keeps outputs off these files, and off the LEF files of these folders.
func (p *plan) protect(paths ...string) {
	for _, path := range paths {
		info, err := os.Stat(path)
		switch {
		case err != nil:
		case info.IsDir():
			// A folder that cannot be listed was refused when it was read.
			_ = walk(path, "", func(file, _ string) {
				if strings.Contains(strings.ToLower(filepath.Ext(stem.Unzipped(file))), "lef") {
					p.protect(file)
				}
			})
		case info.Mode().IsRegular():
			p.inputs[info.Size()] = append(p.inputs[info.Size()], info)
		}
	}
}

// claim reserves a path for one output. Names that differ only in case
// collide, since they do on many file systems.
func (p *plan) claim(path string) error {
	if info, err := os.Stat(path); err == nil {
		if slices.ContainsFunc(p.inputs[info.Size()], func(in os.FileInfo) bool { return os.SameFile(in, info) }) {
			return fmt.Errorf("cannot write %s: it is an input", path)
		}
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	key := strings.ToLower(absolute(path))
	if p.claimed[key] {
		return fmt.Errorf("cannot write %s: another output has that name", path)
	}
	p.claimed[key] = true
	return nil
}

// probe fails if an output has no place to go, so that no long work is lost.
func (p *plan) probe() error {
	if p.folder != "" {
		if err := atomicfile.Probe(p.folder); err != nil {
			return fmt.Errorf("cannot write to the folder %s: %w", p.folder, err)
		}
	}
	for _, o := range p.outputs {
		if isStream(o.path) {
			continue
		}
		if err := atomicfile.Probe(filepath.Dir(o.path)); err != nil {
			return fmt.Errorf("cannot write %s: %w", o.path, err)
		}
	}
	return nil
}

// mayBeDesign tells an earlier run's report in an input folder, which an output
// may replace, from a design. It reads only files that an output names.
func (r *run) mayBeDesign(ctx context.Context, p *plan, in input) bool {
	named := func(o output) bool { return o.report != "" && absolute(o.path) == absolute(in.path) }
	return r.Command == Report || !slices.ContainsFunc(p.outputs, named) || r.holdsDesign(ctx, in)
}
