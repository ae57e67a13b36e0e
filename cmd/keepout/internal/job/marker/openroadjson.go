package marker

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/keepout-eda/keepout/check"
)

// jsonValue is a JSON value with its line. OpenROAD writes numbers and truth
// values as strings, and an empty list as "", so no Go type fits its fields.
type jsonValue struct {
	line int
	// key is the value's name in an object. text is that of a string, number or truth value.
	key, text string
	members   []jsonValue
	isList    bool
}

func (v jsonValue) field(key string) (jsonValue, bool) {
	i := slices.IndexFunc(v.members, func(m jsonValue) bool { return m.key == key })
	if i < 0 {
		return jsonValue{line: v.line}, false
	}
	return v.members[i], true
}

func (v jsonValue) get(key string) jsonValue {
	member, _ := v.field(key)
	return member
}

type jsonParser struct {
	*json.Decoder
	data         []byte
	offset, line int
}

func (p *jsonParser) token() (json.Token, error) {
	token, err := p.Token()
	end := int(p.InputOffset())
	p.line, p.offset = p.line+bytes.Count(p.data[p.offset:end], []byte("\n")), end
	return token, err
}

func (p *jsonParser) value(depth int) (v jsonValue, err error) {
	const deepest = 100
	token, err := p.token()
	v.line = p.line
	switch {
	case errors.Is(err, io.EOF):
		return v, io.ErrUnexpectedEOF
	case err != nil || token == nil:
		return v, err
	case depth > deepest:
		return v, errors.New("the categories are nested too deeply")
	case token != json.Delim('[') && token != json.Delim('{'):
		v.text = fmt.Sprint(token)
		return v, nil
	}
	for v.isList = token == json.Delim('['); p.More(); {
		var key jsonValue
		if !v.isList {
			if key, err = p.value(depth); err != nil {
				return v, err
			}
		}
		member, err := p.value(depth + 1)
		if member.key = key.text; err != nil {
			return v, err
		}
		v.members = append(v.members, member)
	}
	if _, err = p.token(); errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	return v, err
}

// readOpenROADJSON reads both of OpenROAD's layouts. In the one of 2023, "DRC"
// is a list of categories with a "name". In the later one, categories are
// members of an object, and hold further ones under "category".
func readOpenROADJSON(path string, data []byte) ([]check.Violation, error) {
	p := jsonParser{Decoder: json.NewDecoder(bytes.NewReader(data)), data: data, line: 1}
	p.UseNumber()
	root, err := p.value(0)
	if err == nil {
		if _, end := p.token(); !errors.Is(end, io.EOF) {
			err = errors.New("found more text after the markers")
		}
	}
	if err != nil {
		return nil, fmt.Errorf("%s:%d: %w", path, p.line, err)
	}
	r := jsonReader{path: path}
	for _, top := range root.members {
		categories := []jsonValue{top}
		if top.key == "DRC" && (top.isList || top.text == "" && top.members == nil) {
			categories = top.members
		}
		for _, category := range categories {
			if err := r.category(category); err != nil {
				return nil, err
			}
		}
	}
	return r.markers, nil
}

type jsonReader struct {
	path    string
	markers []check.Violation
}

func (r *jsonReader) category(c jsonValue) error {
	if !slices.ContainsFunc(c.members, func(m jsonValue) bool {
		return slices.Contains([]string{"violations", "category", "description"}, m.key)
	}) {
		return fmt.Errorf(`%s:%d: found %.40q, want a category of OpenROAD's markers, with "violations" or "category"`, r.path, c.line, cmp.Or(c.key, c.text))
	}
	for _, list := range []jsonValue{c.get("category"), c.get("violations")} {
		if list.text != "" {
			return fmt.Errorf("%s:%d: found %.40q, want a list for %q", r.path, list.line, list.text, list.key)
		}
	}
	name := cmp.Or(c.key, c.get("name").text, "unnamed")
	for _, inner := range c.get("category").members {
		if err := r.category(inner); err != nil {
			return err
		}
	}
	for _, entry := range c.get("violations").members {
		v := check.Violation{Rule: ruleNamed(name), Severity: check.Error, Message: name, Layer: entry.get("layer").text, Source: fmt.Sprintf("%s:%d", r.path, entry.line)}
		if entry.members == nil {
			return fmt.Errorf("%s: found %.40q, want a violation", v.Source, entry.text)
		}
		var sources []string
		for _, s := range entry.get("sources").members {
			sources = append(sources, s.get("type").text+":"+s.get("name").text)
		}
		addSources(&v, strings.Join(sources, " "))
		for _, note := range []string{c.get("description").text, entry.get("comment").text} {
			if note != "" && note != name {
				v.Message += "; " + note
			}
		}
		if entry.get("waived").text == "true" {
			v.Waived = check.WaivedByTag
		}
		coordinates, err := r.coordinates(entry.get("shape"))
		if err != nil {
			return err
		}
		v.BBox = boxAround(coordinates)
		r.markers = append(r.markers, v)
	}
	return nil
}

// coordinates returns x and y of each point in a list of points, or of shapes with "points".
func (r *jsonReader) coordinates(list jsonValue) (all []string, _ error) {
	for _, item := range list.members {
		if points, ok := item.field("points"); ok {
			inner, err := r.coordinates(points)
			if all = append(all, inner...); err != nil {
				return nil, err
			}
			continue
		}
		for _, axis := range []string{"x", "y"} {
			text := item.get(axis).text
			if v, err := strconv.ParseFloat(text, 64); err != nil || !(math.Abs(v) < 1e100) {
				return nil, fmt.Errorf("%s:%d: found %.40q, want a number for the %s of a point", r.path, item.line, text, axis)
			}
			all = append(all, text)
		}
	}
	return all, nil
}
