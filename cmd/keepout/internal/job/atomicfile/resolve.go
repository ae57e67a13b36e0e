package atomicfile

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// Resolve returns the absolute path, with no link and no "..", that a write to
// path reaches once its folders are made. It follows links to files that do not
// exist yet.
func Resolve(path string) (string, error) {
	const mostLinks = 40
	at, err := os.Getwd()
	if err == nil {
		at, err = filepath.EvalSymlinks(at)
	}
	if err != nil && !filepath.IsAbs(path) {
		return "", err
	}
	var names []string
	follow := func(path string) {
		volume := filepath.VolumeName(path)
		if path = filepath.ToSlash(path[len(volume):]); strings.HasPrefix(path, "/") {
			at = cmp.Or(volume, filepath.VolumeName(at)) + string(filepath.Separator)
		}
		names = append(strings.Split(path, "/"), names...)
	}
	follow(path)
	for links := 0; len(names) > 0; {
		next := filepath.Join(at, names[0])
		names = names[1:]
		if target, err := os.Readlink(next); err != nil {
			at = next
		} else if links++; links > mostLinks {
			return "", errors.New("too many levels of symbolic links")
		} else {
			follow(target)
		}
	}
	return at, nil
}

// Probe returns the [*Error] that writing a file would give at its start. It
// leaves nothing behind, and makes no folder.
func Probe(path string) error {
	if err := probe(path); err != nil {
		return failure(path, err)
	}
	return nil
}

func probe(path string) error {
	target, err := Resolve(path)
	if err != nil {
		return err
	}
	for _, name := range []string{path, target} {
		info, err := os.Stat(name)
		if cause, ok := errors.AsType[*fs.PathError](err); ok && !errors.Is(err, fs.ErrNotExist) {
			return cause.Err
		}
		if err == nil && info.IsDir() || os.IsPathSeparator(name[len(name)-1]) {
			return errFolder
		}
	}
	folder := filepath.Dir(target)
	for ; folder != filepath.Dir(folder); folder = filepath.Dir(folder) {
		if _, err := os.Stat(folder); !errors.Is(err, fs.ErrNotExist) {
			break
		}
	}
	file, err := createTemporary(folder, 0o600)
	if err != nil {
		return err
	}
	defer discard(file.Name())
	return file.Close()
}
