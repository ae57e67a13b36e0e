// Package lyrdb writes a result as a KLayout marker database: a cell for each
// design, a category for each rule and an item for each violation.
package lyrdb

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/internal/escape"
	"github.com/keepout-eda/keepout/render/internal/review"
)

type database struct {
	XMLName     xml.Name `xml:"report-database"`
	Description string   `xml:"description"`
	Generator   string   `xml:"generator"`
	TopCell     string   `xml:"top-cell"`
	Tags        []named  `xml:"tags>tag"`
	Categories  []named  `xml:"categories>category"`
	Cells       []cell   `xml:"cells>cell"`
	Items       []item   `xml:"items>item"`
}

type named struct {
	Name        string `xml:"name"`
	Description string `xml:"description"`
}

type cell struct {
	Name    string `xml:"name"`
	Variant string `xml:"variant,omitempty"`
}

type item struct {
	Tags         string   `xml:"tags"`
	Category     string   `xml:"category"`
	Cell         string   `xml:"cell"`
	Visited      bool     `xml:"visited"`
	Multiplicity int      `xml:"multiplicity"`
	Values       []string `xml:"values>value"`
}

// Write writes result as a marker database. Waived violations carry KLayout's
// own tag for them.
func Write(w io.Writer, result *check.Result) error {
	db := database{
		Description: escape.Text(description(result)),
		Generator:   escape.Text(review.Join(" ", "keepout", result.Version)),
		Tags: []named{
			{"waived", "does not fail the design"}, {"warning", "is no error"}, {"marker", "was found by another tool"},
			{"new", "is not excused by the baseline"}, {"unchanged", "is in the baseline too"},
		},
	}
	uses := map[string]int{}
	for _, r := range result.Designs {
		uses[cellName(r)]++
	}
	for i, r := range result.Designs {
		c := cell{Name: cellName(r)}
		if uses[c.Name] > 1 {
			c.Variant = strconv.Itoa(i + 1)
		}
		db.Cells = append(db.Cells, c)
		db.TopCell = cmp.Or(db.TopCell, c.Name)
		// The browser lists items in this order, so those of one cause are together.
		for _, cause := range review.Causes(r) {
			for _, i := range cause.Members {
				db.add(review.Join(":", c.Name, c.Variant), r, r.Violations[i])
			}
		}
	}
	text, err := xml.MarshalIndent(db, "", " ")
	if err != nil {
		return err
	}
	// KLayout's own files have bare apostrophes, and scripts look for them.
	_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, strings.ReplaceAll(string(text), "&#39;", "'"))
	return err
}

func description(result *check.Result) string {
	if len(result.Designs) != 1 {
		return review.Join("; ", review.SuiteOutcome(result), review.SuiteUnchecked(result))
	}
	r := result.Designs[0]
	return review.Join("; ", review.Join(": ", review.Title(r), review.Status(r), review.Outcome(r)), review.Unchecked(r))
}

func cellName(r *check.Report) string { return escape.Text(cmp.Or(r.Name, r.File, "design")) }

func (db *database) add(cell string, r *check.Report, v check.Violation) {
	rule := escape.Text(cmp.Or(v.Rule, "unnamed"))
	if !slices.ContainsFunc(db.Categories, func(c named) bool { return c.Name == rule }) {
		db.Categories = append(db.Categories, named{rule, review.Meaning(v.Rule)})
	}
	it := item{Tags: tags(v), Category: quote(rule), Cell: cell, Multiplicity: 1}
	if review.Placed(r, v) {
		var n [4]string
		for i, coordinate := range v.BBox {
			n[i] = strconv.FormatFloat(coordinate, 'f', -1, 64)
		}
		it.Values = append(it.Values, fmt.Sprintf("box: (%s,%s;%s,%s)", n[0], n[1], n[2], n[3]))
	}
	texts := []string{v.Message}
	for _, net := range v.Nets {
		texts = append(texts, "net: "+net)
	}
	for _, f := range [][2]string{{"layer", v.Layer}, {"cause", review.KeyOf(v).Detail()}, {"source", v.Source}, {"id", v.ID}} {
		if f[1] != "" {
			texts = append(texts, f[0]+": "+f[1])
		}
	}
	for _, text := range append(texts, review.Remark(v)) {
		if text != "" {
			it.Values = append(it.Values, "text: "+quote(escape.Text(text)))
		}
	}
	db.Items = append(db.Items, it)
}

func tags(v check.Violation) string {
	tag := func(name string, applies bool) string {
		if applies {
			return name
		}
		return ""
	}
	return review.Join(",", tag("waived", v.Waived != ""), tag("warning", v.Severity == check.Warning), tag("marker", v.Origin != ""), string(v.Baseline))
}

// quote writes s as a string of KLayout's expression syntax.
func quote(s string) string {
	return "'" + strings.ReplaceAll(strings.ReplaceAll(s, `\`, `\\`), "'", `\'`) + "'"
}
