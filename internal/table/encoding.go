package table

import (
	"bytes"
	"errors"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// ErrBinary is the error for data that is no text.
var ErrBinary = errors.New("the file is binary, not text")

// sniffed is the number of bytes at the start that tell what a file is.
const sniffed = 1024

var (
	byteOrderMark = []byte("\uFEFF")
	dosEnd        = []byte("\x1A")
	oldOffice     = []byte("\xD0\xCF\x11\xE0")
)

// StartsBinary reports whether the start of a file shows that it is neither text
// nor a workbook, so that the rest need not be read. Too short a start shows nothing.
func StartsBinary(start []byte) bool {
	if len(start) < sniffed || IsWorkbook(start) || bytes.HasPrefix(start, oldOffice) {
		return false
	}
	_, err := Decode(bytes.Clone(start[:sniffed]))
	return err != nil
}

// Decode returns text as UTF-8 with no byte order mark, and with a line feed in
// every line end. It takes UTF-8, UTF-16, UTF-32 and Windows-1252. It may
// change data, and the result may share its storage.
func Decode(data []byte) ([]byte, error) {
	if bytes.HasPrefix(data, oldOffice) {
		return nil, errors.New("the file is an old or encrypted Office workbook: save it as .xlsx or .csv")
	}
	data, _, err := transcode(data)
	if err != nil {
		return nil, ErrBinary
	}
	data = bytes.TrimPrefix(data, byteOrderMark)
	// Files joined by cat keep their marks.
	data = bytes.TrimSuffix(data, dosEnd)
	if bytes.Contains(data, byteOrderMark) {
		data = bytes.ReplaceAll(data, byteOrderMark, nil)
	}
	if bytes.IndexByte(data, 0) >= 0 || hasControls(data[:min(len(data), sniffed)]) {
		return nil, ErrBinary
	}
	endLinesWithFeeds(data)
	return data, nil
}

// EncodeLike undoes [Decode] for an edited text: it returns that with the
// encoding, the marks and the line ends of the data that it came from.
func EncodeLike(data, text []byte) ([]byte, error) {
	model, to, err := transcode(data)
	if err != nil {
		return nil, err
	}
	if bytes.IndexByte(model, '\n') < 0 && bytes.IndexByte(model, '\r') >= 0 {
		text = bytes.ReplaceAll(text, []byte("\n"), []byte("\r"))
	}
	if bytes.HasPrefix(model, byteOrderMark) {
		text = slices.Concat(byteOrderMark, text)
	}
	if bytes.HasSuffix(model, dosEnd) {
		text = slices.Concat(text, dosEnd)
	}
	if to == nil {
		return text, nil
	}
	return encoding.ReplaceUnsupported(to.NewEncoder()).Bytes(text)
}

// transcode returns data as UTF-8, and the encoding that it had if that is another.
func transcode(data []byte) ([]byte, encoding.Encoding, error) {
	from := wideEncoding(data)
	if from == nil && utf8.Valid(data) {
		return data, nil, nil
	} else if from == nil {
		data, from = bytes.TrimPrefix(data, byteOrderMark), charmap.Windows1252
	}
	data, err := from.NewDecoder().Bytes(data)
	return data, from, err
}

// wideEncoding returns the encoding of UTF-16 or UTF-32 text, and nil for any other.
func wideEncoding(data []byte) encoding.Encoding {
	switch {
	case len(data) < 4:
		return nil
	case bytes.HasPrefix(data, []byte("\xFF\xFE\x00\x00")):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(data, []byte("\x00\x00\xFE\xFF")):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case data[0] == 0xFF && data[1] == 0xFE, data[0] != 0 && data[1] == 0 && data[2] != 0 && data[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case data[0] == 0xFE && data[1] == 0xFF, data[0] == 0 && data[1] != 0 && data[2] == 0 && data[3] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

func hasControls(text []byte) bool {
	return bytes.ContainsFunc(text, func(c rune) bool { return c < '\t' || c > '\r' && c < 0x1A })
}

// endLinesWithFeeds replaces each carriage return that ends a line by itself.
func endLinesWithFeeds(text []byte) {
	for {
		at := bytes.IndexByte(text, '\r')
		if at < 0 {
			return
		}
		rest := bytes.TrimLeft(text[at:], "\r")
		if len(rest) == 0 || rest[0] != '\n' {
			for i := at; i < len(text)-len(rest); i++ {
				text[i] = '\n'
			}
		}
		text = rest
	}
}
