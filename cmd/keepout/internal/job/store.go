package job

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"slices"

	"github.com/klauspost/compress/gzip"

	"github.com/keepout-eda/keepout/cmd/keepout/internal/job/atomicfile"
	"github.com/keepout-eda/keepout/cmd/keepout/internal/job/stem"
	"github.com/keepout-eda/keepout/formats"
)

// written is a file that was written.
type written struct{ path, sha256 string }

// store writes a design to a path that was claimed. A DEF and its LEF appear
// together or not at all, since neither is of use with an older other.
func (r *run) store(path string, e encoded) ([]written, error) {
	holding := func(path string, content []byte) atomicfile.File {
		return atomicfile.File{Path: path, Fill: func(w io.Writer) error {
			_, err := w.Write(content)
			return err
		}}
	}
	if e.lef == nil {
		file, err := r.writeFile(path, holding(path, e.text).Fill)
		if err != nil {
			return nil, err
		}
		return []written{file}, nil
	}
	lef := companionPath(path)
	if !slices.Contains(r.plan.outputs, output{lef, kind{design: formats.LEF}}) {
		if isStream(path) {
			return nil, errors.New("this DEF needs a LEF beside it: write it with -o FILE")
		}
		if err := r.plan.claimCompanion(lef); err != nil {
			return nil, err
		}
	}
	return writeTogether(holding(path, e.text), holding(lef, e.lef))
}

// writeFile writes an output whole.
func (r *run) writeFile(path string, fill func(io.Writer) error) (written, error) {
	if isStdout(path) {
		return written{path: path}, fill(r.Writing.Stdout)
	}
	files, err := writeTogether(atomicfile.File{Path: path, Fill: fill})
	if err != nil {
		return written{}, err
	}
	return files[0], nil
}

// writeTogether writes all files or none, and packs those whose names end in ".gz".
func writeTogether(files ...atomicfile.File) ([]written, error) {
	done, summed := make([]written, len(files)), slices.Clone(files)
	for i, f := range files {
		summed[i].Fill = func(w io.Writer) error {
			sum := sha256.New()
			defer func() { done[i] = written{f.Path, hex.EncodeToString(sum.Sum(nil))} }()
			if w = io.MultiWriter(w, sum); stem.Unzipped(f.Path) == f.Path {
				return f.Fill(w)
			}
			packed := gzip.NewWriter(w)
			if err := f.Fill(packed); err != nil {
				return err
			}
			return packed.Close()
		}
	}
	if err := atomicfile.Write(summed...); err != nil {
		return nil, err
	}
	return done, nil
}
