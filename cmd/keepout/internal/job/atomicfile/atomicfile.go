// Package atomicfile writes files that appear whole or not at all.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
)

// Write fills a temporary file beside path, then renames it to path. It makes
// the folder if needed. On any error, path is as it was and nothing is left
// behind. A device or pipe, such as /dev/stdout, is written in place.
func Write(path string, fill func(io.Writer) error) (err error) {
	mode := fs.FileMode(0o666)
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return errors.New("it is a folder")
	} else if err == nil && !info.Mode().IsRegular() {
		return writeTo(path, 0, mode, fill)
	} else if err == nil {
		mode = info.Mode().Perm()
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	temporary := newTemporary(filepath.Dir(path))
	defer discard(temporary)
	if err := writeTo(temporary, os.O_CREATE|os.O_EXCL, mode, fill); err != nil {
		return err
	}
	return os.Rename(temporary, path)
}

// Probe returns the error that writing a file in a folder would give at its
// start. It leaves nothing behind, and does not make the folder.
func Probe(folder string) error {
	for {
		if _, err := os.Stat(folder); !errors.Is(err, fs.ErrNotExist) || folder == filepath.Dir(folder) {
			break
		}
		folder = filepath.Dir(folder)
	}
	temporary := newTemporary(folder)
	defer discard(temporary)
	return writeTo(temporary, os.O_CREATE|os.O_EXCL, 0o600, func(io.Writer) error { return nil })
}

func newTemporary(folder string) string {
	temporary := filepath.Join(folder, ".keepout-"+rand.Text()[:12])
	unfinished.Store(temporary, true)
	return temporary
}

// unfinished holds the paths of the temporary files.
var unfinished sync.Map

func discard(temporary string) {
	// After the rename there is nothing to remove.
	_ = os.Remove(temporary)
	unfinished.Delete(temporary)
}

// Abandon removes the files that are being written, for a process that is about to exit.
func Abandon() {
	for temporary := range unfinished.Range {
		discard(temporary.(string))
	}
}

func writeTo(path string, flags int, mode fs.FileMode, fill func(io.Writer) error) (err error) {
	file, err := os.OpenFile(path, os.O_WRONLY|flags, mode)
	if cause := (*fs.PathError)(nil); errors.As(err, &cause) {
		return cause.Err
	} else if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	buffered := bufio.NewWriterSize(file, 1<<16)
	if err := fill(buffered); err != nil {
		return err
	}
	return buffered.Flush()
}
