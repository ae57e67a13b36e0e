package job

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"sync"

	"github.com/keepout-eda/keepout/formats"
	"github.com/keepout-eda/keepout/internal/decimal"
	"github.com/keepout-eda/keepout/layout"
)

// loader reads designs as a [Reading] says. Goroutines may share it.
type loader struct {
	Reading
	options formats.ReadOptions
	stdin   io.Reader
	// streams keep the extras that can be read only once, for all the designs.
	streams map[string]func() ([]byte, error)
	// texts, if not nil, keeps each file that was loaded, as stored, until it is taken.
	texts map[string][]byte
	mutex sync.Mutex
}

func (j *Job) newLoader(ctx context.Context, r Reading) (*loader, error) {
	l := &loader{Reading: r, options: formats.ReadOptions{Grow: r.Grow, Jobs: j.Jobs}, stdin: j.Stdin}
	l.keepStreams()
	if j.Command == Fix {
		l.texts = map[string][]byte{}
	}
	if len(r.LEFs) == 0 {
		return l, nil
	}
	var err error
	l.options.Library, err = formats.ReadLibrary(ctx, r.LEFs...)
	return l, err
}

// maxStreamBytes limits a pipe that is merged into each design.
const maxStreamBytes = 1 << 30

func (l *loader) keepStreams() {
	l.streams = map[string]func() ([]byte, error){}
	for _, e := range l.extras() {
		if info, err := os.Stat(e.path); e.path != stdinArg && (err != nil || info.Mode()&fs.ModeNamedPipe == 0) {
			continue
		}
		l.streams[e.path] = sync.OnceValues(func() (data []byte, err error) {
			err = l.openOnce(e.path, func(r io.Reader) (err error) {
				if data, err = io.ReadAll(io.LimitReader(r, maxStreamBytes+1)); len(data) > maxStreamBytes {
					return fmt.Errorf("%s: the pipe holds over %d GiB: give a file", e.path, maxStreamBytes>>30)
				}
				return err
			})
			return data, err
		})
	}
}

// extra is a file to merge into each design.
type extra struct {
	path    string
	content formats.Content
}

func (r Reading) extras() []extra {
	var all []extra
	add := func(content formats.Content, paths []string) {
		for _, path := range paths {
			all = append(all, extra{path, content})
		}
	}
	add(formats.Pins, r.Pins)
	add(formats.Obstacles, r.Obstacles)
	add("", r.With)
	add(formats.Wires, r.Wires)
	return all
}

// optionsFor returns the options for the first of the paths. The others are
// the design that it is merged into.
func (l *loader) optionsFor(ctx context.Context, content formats.Content, paths ...string) (o formats.ReadOptions, err error) {
	o = l.options
	if o.Content = content; content == formats.Wires {
		o.Columns = l.Columns
	}
	o.Library, err = l.libraryFor(ctx, paths...)
	return o, err
}

// load returns the designs of a file, complete. If the file is one of the
// extras, as it is for a job with no arguments, it is read as that says.
func (l *loader) load(ctx context.Context, path string) ([]*layout.Design, error) {
	extras, content := l.extras(), formats.Content("")
	if len(extras) > 0 && extras[0].path == path {
		extras, content = extras[1:], extras[0].content
	}
	o, err := l.optionsFor(ctx, content, path)
	if err != nil {
		return nil, err
	}
	var designs []*layout.Design
	err = l.open(path, func(r io.Reader) (err error) {
		if l.texts != nil {
			var text bytes.Buffer
			r = io.TeeReader(r, &text)
			defer func() { l.putText(path, text.Bytes()) }()
		}
		designs, err = formats.Read(ctx, r, path, o)
		return err
	})
	for _, d := range designs {
		if err == nil {
			err = l.complete(ctx, d, extras)
		}
	}
	return designs, err
}

func (l *loader) complete(ctx context.Context, d *layout.Design, extras []extra) error {
	for _, e := range extras {
		if err := l.merge(ctx, d, e); err != nil {
			// The design is one, whatever this file is.
			return errors.New(err.Error())
		}
	}
	if l.Seams != "" {
		d.Seams = l.Seams
	}
	if l.Metric != "" {
		d.Metric = l.Metric
	}
	if l.SoftLimit == "" {
		return nil
	}
	limit, err := decimal.Ticks(d, l.SoftLimit)
	if err != nil {
		return fmt.Errorf("--soft-limit: %w", err)
	}
	for id, o := range d.Obstacles.All() {
		o.Soft, o.Limit = true, limit
		d.Obstacles.Set(id, o)
	}
	return nil
}

func (l *loader) merge(ctx context.Context, d *layout.Design, e extra) error {
	o, err := l.optionsFor(ctx, e.content, e.path, d.Sources.At(1).File)
	if err != nil {
		return err
	}
	return l.open(e.path, func(r io.Reader) error { return formats.Merge(ctx, d, r, e.path, o) })
}

func (l *loader) open(path string, read func(io.Reader) error) error {
	if stream := l.streams[path]; stream != nil {
		data, err := stream()
		if err != nil {
			return err
		}
		return read(bytes.NewReader(data))
	}
	return l.openOnce(path, read)
}

func (l *loader) openOnce(path string, read func(io.Reader) error) error {
	if path == stdinArg && l.stdin != nil {
		return read(l.stdin)
	}
	file, err := os.Open(path)
	if cause := (*fs.PathError)(nil); errors.As(err, &cause) {
		return fmt.Errorf("%s: %w", path, cause.Err)
	} else if err != nil {
		return err
	}
	return errors.Join(read(file), file.Close())
}
