package formats

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/keepout-eda/keepout/formats/internal/lefdef"
	"github.com/keepout-eda/keepout/formats/internal/syntax"
	"github.com/keepout-eda/keepout/internal/parallel"
	"github.com/keepout-eda/keepout/internal/table"
	"github.com/keepout-eda/keepout/layout"
)

// Library holds technology and cells from LEF files. The zero Library is empty.
// Goroutines may share it once it is read.
type Library struct {
	lef lefdef.Library
	// seen has the checksums of the files, so that each counts once.
	seen []string
}

// ReadLibrary reads LEF files, in any order. A folder stands for the files in
// and below it that end in .lef or .tlef, packed or not.
func ReadLibrary(ctx context.Context, paths ...string) (*Library, error) {
	var names []string
	for _, path := range paths {
		files, err := lefFiles(path)
		if err != nil {
			return nil, err
		}
		names = append(names, files...)
	}
	// The files are unpacked side by side, and added in order, so that the first fault is always the same.
	loaded := make([]loadedFile, len(names))
	if err := parallel.Each(ctx, 0, len(names), func(_, i int) error {
		loaded[i] = loadFile(ctx, names[i])
		return nil
	}); err != nil {
		return nil, err
	}
	library := &Library{}
	for _, f := range loaded {
		if err := library.addOnce(f); err != nil {
			return nil, err
		}
	}
	return library, nil
}

// loadedFile is what load returns.
type loadedFile struct {
	data   []byte
	source layout.Source
	err    error
}

// Read adds the LEF in r, packed or not, to the library. The name is for
// messages. A fault of the content is a [*ParseError].
func (l *Library) Read(ctx context.Context, r io.Reader, name string) error {
	data, source, err := load(ctx, r, name)
	return l.addOnce(loadedFile{data, source, err})
}

func (l *Library) addOnce(f loadedFile) error {
	if f.err != nil || slices.Contains(l.seen, f.source.SHA256) {
		return published(f.err)
	}
	if err := l.add(f.data, f.source); err != nil {
		return published(err)
	}
	l.seen = append(l.seen, f.source.SHA256)
	return nil
}

func (l *Library) add(data []byte, source layout.Source) error {
	text, err := table.Decode(data)
	if err != nil {
		return syntax.Errorf(source.File, 0, "%w", err)
	}
	if f := detect(text, LEF); f != LEF && f != DEF || f == DEF && extension(source.File) == DEF {
		return syntax.Errorf(source.File, 0, "the file is in the %s format, not LEF", f)
	}
	return l.lef.Add(text, source)
}

// lefFiles returns path if it is a file, and the LEF files under it, in order of
// name, if it is a folder.
func lefFiles(path string) (files []string, err error) {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return []string{path}, nil // opening it gives the cause
	}
	// The separator makes the walk follow a link to the folder.
	err = filepath.WalkDir(path+string(filepath.Separator), func(name string, entry fs.DirEntry, err error) error {
		if ext := extension(name); err == nil && !entry.IsDir() && (ext == LEF || ext == "tlef") && entry.Name()[0] != '.' {
			files = append(files, name)
		}
		return err
	})
	if err == nil && len(files) == 0 {
		err = fmt.Errorf("the folder %s has no .lef or .tlef file", path)
	}
	return files, err
}

func loadFile(ctx context.Context, path string) (f loadedFile) {
	file, err := os.Open(path)
	if err != nil {
		return loadedFile{err: err}
	}
	defer func() { _ = file.Close() }() // nothing was written
	f.data, f.source, f.err = load(ctx, file, path)
	return f
}
