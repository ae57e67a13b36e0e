package formats

import (
	"bufio"
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"

	"github.com/klauspost/compress/gzip"

	"github.com/keepout-eda/keepout/formats/internal/syntax"
	"github.com/keepout-eda/keepout/internal/table"
	"github.com/keepout-eda/keepout/layout"
)

// The limits on an input. Text packs about tenfold, and gzip at most a thousandfold.
const (
	maxBytes     = 16 << 30
	maxLineBytes = 64 << 20
	// maxLines keeps line numbers, and the IDs of objects, within 32 bits.
	maxLines = 500_000_000
	// Packed data may grow to freeBytes plus maxRatio times its size.
	freeBytes = 32 << 20
	maxRatio  = 100
	// Each number may cost hundreds of bytes, so data that owes its size to
	// freeBytes may hold only freeNumbers.
	freeNumbers = 5_000_000
)

var errLongLine = fmt.Errorf("the line is over the limit of %d MiB", maxLineBytes>>20)

// readBytes is how much is read between checks of the limits.
const readBytes = 1 << 20

// load returns the unpacked content of r, and its name and checksum as stored.
func load(ctx context.Context, r io.Reader, name string) ([]byte, layout.Source, error) {
	hash := sha256.New()
	var stored counter
	buffered := bufio.NewReaderSize(io.TeeReader(r, io.MultiWriter(hash, &stored)), 64<<10)
	content, size := io.Reader(buffered), sizeOf(r)
	if magic, _ := buffered.Peek(2); string(magic) == "\x1F\x8B" {
		unpacked, err := gzip.NewReader(buffered)
		if err != nil {
			return nil, layout.Source{}, syntax.Errorf(name, 0, "the gzip data is damaged: %w", err)
		}
		content, size = gunzipper{unpacked}, unpackedSize(r, size)
	}
	if size > maxBytes {
		return nil, layout.Source{}, syntax.Errorf(name, 0, "the file is over the limit of %d GiB", maxBytes>>30)
	}
	data, err := readWithinLimits(ctx, content, int(size), &stored)
	if ctx.Err() != nil {
		return nil, layout.Source{}, ctx.Err()
	}
	if err != nil {
		line := 0
		if errors.Is(err, errLongLine) {
			line = bytes.Count(data, []byte{'\n'}) + 1
		}
		return nil, layout.Source{}, syntax.Errorf(name, line, "%w", err)
	}
	return data, layout.Source{File: name, SHA256: hex.EncodeToString(hash.Sum(nil))}, nil
}

// readWithinLimits reads all of r, or returns what it read before the fault.
// It believes the expected size only once the content has kept to the limits
// for longer than a line may be, or if that size is small.
func readWithinLimits(ctx context.Context, r io.Reader, expected int, stored *counter) ([]byte, error) {
	data := make([]byte, 0, min(expected, maxLineBytes+readBytes)+bytes.MinRead)
	lineStart, lines := 0, 0
	for ctx.Err() == nil {
		if len(data) == cap(data) {
			data = slices.Grow(data, max(expected-len(data)+bytes.MinRead, min(len(data), 8*readBytes+len(data)/2)))
		}
		n, err := r.Read(data[len(data):min(cap(data), len(data)+readBytes)])
		if at := bytes.LastIndexAny(data[len(data):len(data)+n], "\r\n"); at >= 0 {
			lineStart = len(data) + at + 1
		}
		lines += bytes.Count(data[len(data):len(data)+n], []byte{'\n'})
		data = data[:len(data)+n]
		switch size := int64(len(data)); {
		case table.StartsBinary(data):
			return data, table.ErrBinary
		case lines > maxLines:
			return data, fmt.Errorf("the content is over the limit of %d million lines", maxLines/1_000_000)
		case len(data)-lineStart > maxLineBytes:
			return data, errLongLine
		case size > maxBytes:
			return data, fmt.Errorf("the content is over the limit of %d GiB", maxBytes>>30)
		case size > freeBytes+maxRatio*int64(*stored),
			errors.Is(err, io.EOF) && size > maxRatio*int64(*stored) && countNumbers(data) > freeNumbers:
			return data, fmt.Errorf("the gzip data unpacks to over %d times its size; if that is right, unpack it first", maxRatio)
		case errors.Is(err, io.EOF):
			return data, nil
		case err != nil:
			return data, err
		}
	}
	return data, ctx.Err()
}

// countNumbers counts the runs of digits that start a word or a cell.
func countNumbers(data []byte) (n int) {
	inWord := false
	for _, c := range data {
		digit := '0' <= c && c <= '9'
		if digit && !inWord {
			n++
		}
		inWord = digit || 'a' <= c|0x20 && c|0x20 <= 'z' || c == '.' && inWord
	}
	return n
}

// sizeOf returns the size of a file or of bytes in memory, and 0 for a stream.
func sizeOf(r io.Reader) int64 {
	switch r := r.(type) {
	case interface{ Len() int }:
		return int64(r.Len())
	case interface{ Stat() (fs.FileInfo, error) }:
		if info, err := r.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}

// unpackedSize returns what the end of a gzip file of that size states, within
// the limits, or 0. It only saves growing the buffer, and may be wrong.
func unpackedSize(r io.Reader, size int64) int64 {
	var stated [4]byte
	file, ok := r.(io.ReaderAt)
	if !ok || size < int64(len(stated)) {
		return 0
	}
	if _, err := file.ReadAt(stated[:], size-int64(len(stated))); err != nil {
		return 0
	}
	return min(int64(binary.LittleEndian.Uint32(stated[:])), maxRatio*size)
}

// counter counts the bytes written to it.
type counter int64

func (c *counter) Write(p []byte) (int, error) {
	*c += counter(len(p))
	return len(p), nil
}

// gunzipper says in its errors that the packing is at fault.
type gunzipper struct{ io.Reader }

func (g gunzipper) Read(p []byte) (int, error) {
	n, err := g.Reader.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = fmt.Errorf("the gzip data is damaged or cut short: %w", err)
	}
	return n, err
}
