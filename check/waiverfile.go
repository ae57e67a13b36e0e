package check

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/internal/escape"
	"github.com/keepout-eda/keepout/internal/sheet"
)

var waiverTable = sheet.Layout{
	Sheet: "Violations",
	Columns: map[string]string{
		"reason": "reason", "comment": "comment", "status": "status", "waived": "waived", "id": "id", "design": "design",
		"name": "name", "solver": "solver",
		"rule": "rule", "net": "net", "nets": "net", "layer": "layer", "obstacle": "obstacle", "region": "region",
		"statement": "statement", "via": "via", "macro": "macro",
		"x1": "x1", "y1": "y1", "x2": "x2", "y2": "y2",
		"xmin": "x1", "ymin": "y1", "xmax": "x2", "ymax": "y2", "llx": "x1", "lly": "y1", "urx": "x2", "ury": "y2",
	},
	Header: func(s *sheet.Sheet) bool {
		return s.Has("status") && s.Has("id") || s.Has("reason") &&
			slices.ContainsFunc([]string{"id", "rule", "net", "layer", "obstacle", "statement", "via", "macro", "region", "x1", "design"}, s.Has)
	},
	Want: "the column reason, with id or with any of rule, net, layer, obstacle, statement, via, macro and x1,y1,x2,y2",
}

// ReadWaivers returns the waivers in a CSV or XLSX table, which may be a reviewed
// report. It warns of columns that it does not know. Messages call the file name.
func ReadWaivers(ctx context.Context, r io.Reader, name string) (waivers []Waiver, warnings []string, err error) {
	data, err := sheet.ReadAll(r, name)
	if err != nil {
		return nil, nil, err
	}
	s, err := sheet.Parse(ctx, data, name, waiverTable)
	if err != nil {
		return nil, nil, err
	}
	reviewed := s.Has("status") && s.Has("id")
	if !reviewed && s.Unknown != nil {
		warnings = append(warnings, fmt.Sprintf("%s: these columns mean nothing in a waiver: %q", name, s.Unknown))
	}
	for _, row := range s.Rows {
		if s.Has("status") {
			switch status := strings.ToLower(row.Text("status")); status {
			case "waived", "waive":
			case "", "open", "fixed":
				continue
			default:
				return nil, nil, row.Errorf("found the status %.40q, want open, waived or fixed", status)
			}
		}
		w, err := readWaiver(row)
		if err != nil {
			return nil, nil, err
		}
		if reviewed && s.Has("name") {
			w.reviewed, w.name = true, cellText(row, "name")
		}
		waivers = append(waivers, w)
	}
	return waivers, warnings, nil
}

// cellText returns a cell as it was before a CSV report escaped it.
func cellText(row sheet.Row, column string) string { return escape.FromCell(row.Text(column)) }

func readWaiver(row sheet.Row) (Waiver, error) {
	w := Waiver{
		Source: row.Source(), ID: row.Text("id"), Design: cellText(row, "design"), Solver: cellText(row, "solver"),
		// A cell may have line breaks, and a report gives a reason one line.
		Reason: strings.Join(strings.Fields(cmp.Or(row.Text("reason"), cellText(row, "comment"), row.Text("waived"))), " "),
	}
	if w.Reason == "" {
		return w, row.Errorf("this waiver gives no reason; write one under reason or comment")
	}
	var err error
	if w.ID == "" {
		for _, c := range patternColumns {
			*c.pattern(&w) = row.Text(c.heading)
		}
		if w.Region, err = readRegion(row); err != nil {
			return w, err
		}
	}
	if err := w.normalise(); err != nil {
		return w, row.Errorf("%v", err)
	}
	return w, nil
}

func readRegion(row sheet.Row) (*[4]float64, error) {
	var box [4]float64
	corners := []string{"x1", "y1", "x2", "y2"}
	if region := row.Text("region"); region != "" {
		fields := strings.FieldsFunc(region, func(r rune) bool { return strings.ContainsRune(" ,;()[]", r) })
		if _, err := fmt.Sscanln(strings.Join(fields, " "), &box[0], &box[1], &box[2], &box[3]); err != nil {
			return nil, row.Errorf("found the region %.60q, want x1 y1 x2 y2", region)
		}
	} else if !slices.ContainsFunc(corners, func(c string) bool { return row.Text(c) != "" }) {
		return nil, nil
	} else {
		for i, column := range corners {
			var err error
			if box[i], _, err = row.Number(column); err != nil {
				return nil, err
			}
		}
	}
	return &box, nil
}
