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
	library := &Library{}
	for _, path := range paths {
		files, err := lefFiles(path)
		if err != nil {
			return nil, err
		}
		for _, name := range files {
			if err := library.readFile(ctx, name); err != nil {
				return nil, err
			}
		}
	}
	return library, nil
}

// Read adds the LEF in r, packed or not, to the library. The name is for
// messages. A fault of the content is a [*ParseError].
func (l *Library) Read(ctx context.Context, r io.Reader, name string) error {
	data, source, err := load(ctx, r, name)
	if err != nil || slices.Contains(l.seen, source.SHA256) {
		return published(err)
	}
	if err := l.add(data, source); err != nil {
		return published(err)
	}
	l.seen = append(l.seen, source.SHA256)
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

func (l *Library) readFile(ctx context.Context, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }() // nothing was written
	return l.Read(ctx, file, path)
}
