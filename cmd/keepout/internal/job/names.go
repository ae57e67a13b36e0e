package job

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/cmd/keepout/internal/job/stem"
	"github.com/keepout-eda/keepout/formats"
)

// nameSet holds names in lower case, since many file systems ignore case.
type nameSet map[string]bool

// free returns name, with a number after it if the set has it.
func (s nameSet) free(name string) string {
	free := name
	for n := 2; s[strings.ToLower(free)]; n++ {
		free = fmt.Sprintf("%s~%d", name, n)
	}
	return free
}

// nameOutputs gives each input a name of its own in the output folder: its
// stem, or its whole name where designs share a stem. It returns the names.
func (r *run) nameOutputs(ctx context.Context, each kind) nameSet {
	byStem := map[string][]input{}
	for _, in := range r.inputs {
		name := strings.ToLower(stem.Of(in.key))
		byStem[name] = append(byStem[name], in)
	}
	taken, shared := nameSet{}, nameSet{}
	for name, group := range byStem {
		shared[name] = r.severalDesigns(ctx, group) || name+each.extension() == manifestName
		taken[name] = true
	}
	for i := range r.inputs {
		in := &r.inputs[i]
		if in.name = stem.Of(in.key); shared[strings.ToLower(in.name)] {
			in.name = taken.free(in.key)
			taken[strings.ToLower(in.name)] = true
		}
	}
	return taken
}

// severalDesigns reports whether two of the files hold designs. It reads the
// small ones first, so a design beside its solution or library is not read.
func (r *run) severalDesigns(ctx context.Context, files []input) bool {
	size := func(in input) int64 {
		if info, err := os.Stat(in.path); err == nil {
			return info.Size()
		}
		return 0
	}
	slices.SortFunc(files, func(a, b input) int { return cmp.Compare(size(a), size(b)) })
	wanted := 2
	for i := 0; wanted > 0 && wanted <= len(files)-i; i++ {
		if !files[i].inFolder || r.Command == Report || r.holdsDesign(ctx, files[i]) {
			wanted--
		}
	}
	return wanted == 0
}

func (r *run) holdsDesign(ctx context.Context, in input) bool {
	_, err := formats.ReadFile(ctx, in.path, r.loader.options)
	return !errors.Is(err, formats.ErrNotDesign)
}

func (p *plan) pathInFolder(it *item) string {
	name := it.input.name
	if it.number > 0 {
		name = p.names.free(fmt.Sprintf("%s-%03d", name, it.number))
	}
	return filepath.Join(p.folder, filepath.FromSlash(name)+p.each.extension())
}
