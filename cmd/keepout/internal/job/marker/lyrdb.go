package marker

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/check"
)

type lyrdbItem struct {
	Tags     string   `xml:"tags"`
	Category string   `xml:"category"`
	Cell     string   `xml:"cell"`
	Values   []string `xml:"values>value"`
}

type lyrdbCategory struct {
	Name        string          `xml:"name"`
	Description string          `xml:"description"`
	Inner       []lyrdbCategory `xml:"categories>category"`
}

// lyrdb is what a marker database says before its items.
type lyrdb struct {
	top string
	// cells are by name and variant, and descriptions by the dotted path of their category.
	cells        map[string]lyrdbCell
	descriptions map[string]string
}

func (db *lyrdb) describe(prefix string, c lyrdbCategory) {
	db.descriptions[prefix+c.Name] = c.Description
	for _, inner := range c.Inner {
		db.describe(prefix+c.Name+".", inner)
	}
}

var lyrdbPoint = regexp.MustCompile(number + `,` + number)

// readLyrdb reads the items of a KLayout marker database.
func readLyrdb(path string, data []byte) ([]check.Violation, error) {
	decoder := xml.NewDecoder(bytes.NewReader(data))
	// The text is UTF-8 by now, whatever it declares.
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	var markers []check.Violation
	var root string
	db := lyrdb{cells: map[string]lyrdbCell{}, descriptions: map[string]string{}}
	for {
		token, err := decoder.Token()
		line, _ := decoder.InputPos()
		if start, ok := token.(xml.StartElement); ok {
			switch root = cmp.Or(root, start.Name.Local); {
			case root != "report-database":
				err = fmt.Errorf("found <%.40s>, want KLayout's <report-database>", root)
			case start.Name.Local == "top-cell":
				err = decoder.DecodeElement(&db.top, &start)
			case start.Name.Local == "category":
				var c lyrdbCategory
				err = decoder.DecodeElement(&c, &start)
				db.describe("", c)
			case start.Name.Local == "cell":
				var c lyrdbCell
				err = decoder.DecodeElement(&c, &start)
				db.cells[strings.TrimSuffix(c.Name+":"+c.Variant, ":")] = c
			case start.Name.Local == "item":
				var item lyrdbItem
				err = decoder.DecodeElement(&item, &start)
				markers = append(markers, db.marker(item, fmt.Sprintf("%s:%d", path, line)))
			}
		}
		if errors.Is(err, io.EOF) && root != "" {
			return markers, nil
		} else if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, line, err)
		}
	}
}

var unquote = strings.NewReplacer(`\\`, `\`, `\'`, `'`, `\"`, `"`, `'`, "", `"`, "")

func (db *lyrdb) marker(item lyrdbItem, source string) check.Violation {
	category := unquote.Replace(item.Category)
	v := check.Violation{Rule: ruleNamed(category), Severity: check.Error, Source: source}
	notes := []string{category}
	if description := db.descriptions[category]; description != "" {
		notes[0] += ": " + description
	}
	var coordinates []string
	for _, value := range item.Values {
		kind, content, _ := strings.Cut(value, ":")
		if kind = kind[strings.LastIndexByte(kind, ' ')+1:]; kind != "text" && kind != "float" {
			for _, match := range lyrdbPoint.FindAllStringSubmatch(content, -1) {
				coordinates = append(coordinates, match[1], match[2])
			}
			continue
		}
		text := unquote.Replace(strings.TrimSpace(content))
		if layer, ok := strings.CutPrefix(text, "layer: "); ok {
			v.Layer = layer
		} else if net, ok := strings.CutPrefix(text, "net: "); ok {
			v.Nets = append(v.Nets, net)
		} else {
			notes = append(notes, text)
		}
	}
	v.BBox = boxAround(coordinates)
	if cell, _, _ := strings.Cut(item.Cell, ":"); db.top != "" && cell != "" && cell != db.top {
		if box, ok := db.toTop(item.Cell, v.BBox); ok && coordinates != nil {
			v.BBox, notes = box, append(notes, "in cell "+cell+", shown at one place where that is used")
		} else {
			notes = append(notes, "in the coordinates of cell "+cell)
		}
	}
	tags := strings.Split(item.Tags, ",")
	if slices.Contains(tags, "waived") {
		v.Waived = check.WaivedByTag
	}
	if slices.Contains(tags, "warning") {
		v.Severity = check.Warning
	}
	v.Message = strings.Join(notes, "; ")
	return v
}
