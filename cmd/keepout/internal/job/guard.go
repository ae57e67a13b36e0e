package job

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/cmd/keepout/internal/job/atomicfile"
	"github.com/keepout-eda/keepout/cmd/keepout/internal/job/stem"
)

// guard keeps outputs off the inputs and off each other. It compares files by
// identity, and paths by where they lead once their folders are made.
type guard struct {
	stdin          io.Reader
	stdout         io.Writer
	inputs         fileSet
	savedChecksums map[string]bool

	mutex sync.Mutex
	// targets holds the claimed paths, resolved, and replaced the files that are there now.
	targets  nameSet
	replaced fileSet
}

func newGuard(stdin io.Reader, stdout io.Writer) *guard {
	return &guard{stdin: stdin, stdout: stdout, inputs: fileSet{}, savedChecksums: map[string]bool{}, targets: nameSet{}, replaced: fileSet{}}
}

// fileSet holds regular files by their size.
type fileSet map[int64][]os.FileInfo

func (s fileSet) add(info os.FileInfo) {
	if info != nil && info.Mode().IsRegular() {
		s[info.Size()] = append(s[info.Size()], info)
	}
}

func (s fileSet) has(info os.FileInfo) bool {
	return info != nil && slices.ContainsFunc(s[info.Size()], func(other os.FileInfo) bool { return os.SameFile(other, info) })
}

// statFile is a stream that may be redirected to a file.
type statFile interface{ Stat() (os.FileInfo, error) }

// protect keeps outputs off these files, and off the LEF files of these folders.
func (g *guard) protect(paths ...string) {
	for _, path := range paths {
		info, err := os.Stat(path)
		if file, ok := g.stdin.(statFile); ok && path == stdinArg {
			info, err = file.Stat()
		}
		if err != nil {
			continue
		}
		if g.inputs.add(info); info.IsDir() {
			// A folder that cannot be listed was refused when it was read.
			_ = walk(path, "", func(file, _ string) {
				if strings.Contains(strings.ToLower(filepath.Ext(stem.Unzipped(file))), "lef") {
					g.protect(file)
				}
			})
		}
	}
}

// protectSaved keeps outputs off the files that a saved report was made from,
// wherever they are now.
func (g *guard) protectSaved(result string, report *check.Report) {
	for _, in := range report.Inputs {
		if g.savedChecksums[in.SHA256] = true; in.File != stdinArg {
			g.protect(in.File)
		}
		// The result may have been made in its own folder, and the input edited since.
		if beside := filepath.Join(filepath.Dir(result), in.File); !exists(in.File) {
			g.protect(beside)
		}
	}
}

// locate returns where an output goes, and the file that is there or nil. It
// fails if that is an input.
func (g *guard) locate(path string) (target string, info os.FileInfo, err error) {
	if isStdout(path) {
		if file, ok := g.stdout.(statFile); ok {
			info, _ = file.Stat() // a stream that cannot tell is no file
		}
		target = stdinArg
	} else if target, err = atomicfile.Resolve(path); err != nil {
		return "", nil, &atomicfile.Error{Path: path, Err: err}
	} else {
		info, _ = os.Stat(target) // there may be no file yet
	}
	if g.inputs.has(info) || len(g.savedChecksums) > 0 && info != nil && info.Mode().IsRegular() && g.savedChecksums[checksum(target)] {
		return "", nil, fmt.Errorf("cannot write %s: it is an input", path)
	}
	return target, info, nil
}

// checksum returns the SHA-256 of a file, or a text that is none.
func checksum(path string) string {
	sum := sha256.New()
	file, err := os.Open(path)
	if err == nil {
		_, err = io.Copy(sum, file)
		err = errors.Join(err, file.Close())
	}
	if err != nil {
		return "unreadable"
	}
	return hex.EncodeToString(sum.Sum(nil))
}

// claim reserves a path for one output. Names that differ only in case
// collide, since they do on many file systems.
func (g *guard) claim(path string) error {
	target, info, err := g.locate(path)
	if err != nil {
		return err
	}
	g.mutex.Lock()
	defer g.mutex.Unlock()
	if g.targets[strings.ToLower(target)] {
		return fmt.Errorf("cannot write %s: another output has that name", path)
	}
	if g.replaced.has(info) {
		return fmt.Errorf("cannot write %s: another output is the same file", path)
	}
	g.targets[strings.ToLower(target)] = true
	g.replaced.add(info)
	return nil
}

// probe fails if an output has no place to go, so that no long work is lost.
func (p *plan) probe() error {
	if p.folder != "" {
		if err := atomicfile.Probe(p.folder + string(filepath.Separator) + manifestName); err != nil {
			return fmt.Errorf("cannot write to the folder %s: %w", p.folder, errors.Unwrap(err))
		}
	}
	for _, o := range p.outputs {
		if isStream(o.path) {
			continue
		}
		if err := atomicfile.Probe(o.path); err != nil {
			return err
		}
		target, _ := atomicfile.Resolve(o.path) // the probe resolved it
		for ; target != filepath.Dir(target); target = filepath.Dir(target) {
			if p.targets[strings.ToLower(filepath.Dir(target))] {
				return fmt.Errorf("cannot write %s: its folder is the name of another output", o.path)
			}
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
