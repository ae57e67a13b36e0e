package formats

import (
	"bytes"
	"context"
	"errors"
	"io"

	"github.com/keepout-eda/keepout/formats/internal/lefdef/write"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/table"
	"github.com/keepout-eda/keepout/layout"
)

// ReviseDEF writes the DEF that before was read from, with the wiring of after.
// The text differs only in the entries of the nets whose movable wiring
// differs, and there only in the paths that do. It keeps its encoding and its
// line ends. No other change is written.
//
// The original may be gzipped, and must have the checksum that before recorded.
// On an error, nothing is written.
func ReviseDEF(ctx context.Context, w io.Writer, original io.Reader, before, after *layout.Design) error {
	if err := errors.Join(geom.Validate(before), geom.Validate(after)); err != nil {
		return err
	}
	if before.Format != string(DEF) || before.Sources.Len() == 0 {
		return errors.New("the design was not read from a DEF")
	}
	read := before.Sources.At(1)
	stored, source, err := load(ctx, original, read.File)
	if err != nil {
		return err
	}
	if source.SHA256 != read.SHA256 {
		return errors.New(read.File + " has changed since it was read")
	}
	text, err := table.Decode(bytes.Clone(stored))
	if err != nil {
		return err
	}
	var revised bytes.Buffer
	if err := write.Revise(&revised, text, before, after); err != nil {
		return err
	}
	if !bytes.Equal(revised.Bytes(), text) {
		if stored, err = table.EncodeLike(stored, revised.Bytes()); err != nil {
			return err
		}
	}
	_, err = w.Write(stored)
	return err
}
