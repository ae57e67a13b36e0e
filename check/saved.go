package check

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/keepout-eda/keepout/internal/sheet"
	"github.com/keepout-eda/keepout/internal/table"
)

// ReadResult reads the JSON form of a result, which may be gzipped, and judges
// its designs again. Errors call the file name.
func ReadResult(r io.Reader, name string) (*Result, error) {
	data, err := sheet.ReadAll(r, name)
	if err != nil {
		return nil, err
	}
	if data, err = table.Decode(data); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	saved, err := decodeResult(data)
	if err != nil {
		var offset int64
		if syntax := (*json.SyntaxError)(nil); errors.As(err, &syntax) {
			offset = syntax.Offset
		} else if mismatch := (*json.UnmarshalTypeError)(nil); errors.As(err, &mismatch) {
			offset = mismatch.Offset
		}
		return nil, fmt.Errorf("%s:%d: %w", name, 1+bytes.Count(data[:offset], []byte("\n")), err)
	}
	return saved, nil
}

func decodeResult(data []byte) (*Result, error) {
	var saved Result
	err := json.Unmarshal(data, &saved)
	switch {
	case saved.Schema > Schema:
		return nil, fmt.Errorf("found schema %d, and this keepout reads up to %d: use a later one", saved.Schema, Schema)
	case !bytes.HasPrefix(bytes.TrimSpace(data), []byte("{")):
		return nil, errors.New("not a saved result: want the JSON report that keepout writes")
	case err != nil:
		return nil, fmt.Errorf("not a saved result: %w", err)
	case saved.Schema < 1 || len(saved.Designs) == 0 || slices.Contains(saved.Designs, nil):
		return nil, errors.New(`not a saved result: want "schema" and "designs", as in a JSON report`)
	}
	for _, report := range saved.Designs {
		for _, v := range report.Violations {
			if v.ID == "" || v.Severity != Error && v.Severity != Warning {
				return nil, fmt.Errorf(`not a saved result: a violation of %q has the id %.40q and the severity %.40q, want an id and "error" or "warning"`,
					report.File, v.ID, v.Severity)
			}
		}
		if report.Verdict != "" {
			report.Judge()
		}
	}
	return &saved, nil
}
