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
// line ends. No other change is written. As with [Write], the losses say what the
// text no longer states: new wiring has no MASK, and is in no SUBNET.
//
// The original may be gzipped, and must have the checksum that before recorded.
// On an error, nothing is written.
func ReviseDEF(ctx context.Context, w io.Writer, original io.Reader, before, after *layout.Design) (losses []string, _ error) {
	if err := errors.Join(geom.Validate(before), geom.Validate(after)); err != nil {
		return nil, err
	}
	if before.Format != string(DEF) || before.Sources.Len() == 0 {
		return nil, errors.New("the design was not read from a DEF")
	}
	read := before.Sources.At(1)
	stored, source, err := load(ctx, original, read.File)
	if err != nil {
		return nil, err
	}
	if source.SHA256 != read.SHA256 {
		return nil, errors.New(read.File + " has changed since it was read")
	}
	text, err := table.Decode(bytes.Clone(stored))
	if err != nil {
		return nil, err
	}
	var revised bytes.Buffer
	if losses, err = write.Revise(&revised, text, before, after); err != nil {
		return nil, err
	}
	if !bytes.Equal(revised.Bytes(), text) {
		if stored, err = table.EncodeLike(stored, revised.Bytes()); err != nil {
			return nil, err
		}
	}
	_, err = w.Write(stored)
	return losses, err
}
