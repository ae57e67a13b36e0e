// Package atomicfile writes files that appear whole or not at all. Each is
// filled under a temporary name beside its target, and then renamed.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
)

// File is a path, and the function that writes its content.
type File struct {
	Path string
	Fill func(io.Writer) error
}

// Error says which file could not be written.
type Error struct {
	Path string
	Err  error
}

func (e *Error) Error() string { return "cannot write " + e.Path + ": " + e.Err.Error() }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// failure returns an [*Error] whose cause does not name a temporary file.
func failure(path string, err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok && isTemporary(cause.Path) {
		err = cause.Err
	} else if cause, ok := errors.AsType[*os.LinkError](err); ok {
		err = cause.Err
	}
	return &Error{path, err}
}

// Write makes the files appear together, and any folders that they need. On an
// error, which is an [*Error], every path is as it was. A file that is replaced
// keeps its mode. A device or pipe is written in place.
func Write(files ...File) error {
	var all []staged
	for _, f := range files {
		info, err := os.Stat(f.Path)
		if err == nil && !info.IsDir() && !info.Mode().IsRegular() {
			if err := writeStream(f); err != nil {
				return failure(f.Path, err)
			}
			continue
		}
		s, err := stage(f)
		defer discard(s.temporary)
		if err != nil {
			return failure(f.Path, err)
		}
		all = append(all, s)
	}
	return commit(all)
}

// staged is a file whose content is complete, under a temporary name.
type staged struct{ path, target, temporary string }

var errFolder = errors.New("it is a folder")

func stage(f File) (s staged, err error) {
	s.path = f.Path
	if s.target, err = Resolve(f.Path); err != nil {
		return s, err
	}
	if err := os.MkdirAll(filepath.Dir(s.target), 0o777); err != nil {
		return s, err
	}
	// As with mkdir -p, "new/../a" makes new, so that the path can be opened.
	for i := 1; i < len(f.Path); i++ {
		if os.IsPathSeparator(f.Path[i]) && strings.HasPrefix(f.Path[i+1:], "..") {
			if err := os.MkdirAll(f.Path[:i], 0o777); err != nil {
				return s, err
			}
		}
	}
	old, err := os.Stat(s.target)
	mode := fs.FileMode(0o666)
	if err == nil && old.IsDir() {
		return s, errFolder
	} else if err == nil {
		mode = old.Mode().Perm()
	}
	file, err := createTemporary(filepath.Dir(s.target), mode)
	if err != nil {
		return s, err
	}
	if s.temporary = file.Name(); old != nil {
		// The umask took bits away. Some file systems have no modes to set.
		_ = file.Chmod(mode)
	}
	return s, fillAndClose(file, f.Fill)
}

// commit renames the files. If one fails, it puts back what the others replaced.
func commit(files []staged) error {
	temporaries.Lock()
	defer temporaries.Unlock()
	var undo []func() error
	for i, s := range files {
		restore := func() error { return os.Remove(s.target) }
		if _, err := os.Lstat(s.target); err == nil && i < len(files)-1 {
			old := temporaryName(filepath.Dir(s.target))
			if os.Link(s.target, old) == nil || os.Rename(s.target, old) == nil {
				defer func() { _ = os.Remove(old) }() // it is gone if it was put back
			}
			restore = func() error { return os.Rename(old, s.target) }
		}
		if err := os.Rename(s.temporary, s.target); err != nil {
			err = failure(s.path, err)
			for _, restore := range undo {
				err = errors.Join(err, restore())
			}
			return err
		}
		undo = append(undo, restore)
	}
	return nil
}

func writeStream(f File) error {
	file, err := os.OpenFile(f.Path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return fillAndClose(file, f.Fill)
}

func fillAndClose(file *os.File, fill func(io.Writer) error) (err error) {
	defer func() { err = errors.Join(err, file.Close()) }()
	buffered := bufio.NewWriterSize(file, 1<<16)
	if err := fill(buffered); err != nil {
		return err
	}
	return buffered.Flush()
}

// temporaries holds the paths of the temporary files. Its lock covers making
// and renaming them.
var temporaries = struct {
	sync.Mutex
	paths map[string]bool
}{paths: map[string]bool{}}

const temporaryPrefix = ".keepout-"

func temporaryName(folder string) string {
	return filepath.Join(folder, temporaryPrefix+rand.Text()[:12])
}

func isTemporary(path string) bool { return strings.HasPrefix(filepath.Base(path), temporaryPrefix) }

func createTemporary(folder string, mode fs.FileMode) (*os.File, error) {
	temporaries.Lock()
	defer temporaries.Unlock()
	file, err := os.OpenFile(temporaryName(folder), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err == nil {
		temporaries.paths[file.Name()] = true
	}
	return file, err
}

func discard(temporary string) {
	temporaries.Lock()
	defer temporaries.Unlock()
	if temporaries.paths[temporary] {
		_ = os.Remove(temporary) // after the rename there is nothing to remove
		delete(temporaries.paths, temporary)
	}
}

// Abandon removes the files that are being written, for a process that is about
// to exit. No write goes on after it.
func Abandon() {
	temporaries.Lock()
	for temporary := range temporaries.paths {
		_ = os.Remove(temporary)
	}
}
