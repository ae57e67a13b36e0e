package marker

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/keepout-eda/keepout/check"
)

const number = `\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,2})?)\s*`

var openROADBox = regexp.MustCompile(`^bbox\s*=\s*\(` + number + `,` + number + `\)\s*-\s*\(` + number + `,` + number + `\)\s*on Layer\s*(\S*)$`)

// readOpenROAD reads entries that open with "violation type:" and close with
// "bbox =". The lines between name the nets, and anything else goes in the message.
func readOpenROAD(path string, data []byte) ([]check.Violation, error) {
	var markers []check.Violation
	var open *check.Violation
	line := 0
	for text := range strings.Lines(string(data)) {
		line, text = line+1, strings.TrimSpace(text)
		kind, starts := strings.CutPrefix(text, "violation type:")
		sources, names := strings.CutPrefix(text, "srcs:")
		switch {
		case text == "":
		case starts && open == nil:
			kind = strings.TrimSpace(kind)
			open = &check.Violation{Rule: ruleNamed(kind), Severity: check.Error, Message: kind, Source: fmt.Sprintf("%s:%d", path, line)}
		case open == nil:
			return nil, fmt.Errorf("%s:%d: found %.40q, want OpenROAD's DRC report, antenna report or JSON markers, Magic's DRC report, or a KLayout marker database", path, line, text)
		case starts:
			return nil, fmt.Errorf("%s: this entry has no bbox", open.Source)
		case names:
			addSources(open, sources)
		case strings.HasPrefix(text, "bbox"):
			match := openROADBox.FindStringSubmatch(text)
			if match == nil {
				return nil, fmt.Errorf("%s:%d: found %.60q, want bbox = (x1, y1) - (x2, y2) on Layer NAME", path, line, text)
			}
			open.BBox, open.Layer = boxAround(match[1:5]), strings.TrimPrefix(match[5], "-")
			markers, open = append(markers, *open), nil
		default:
			open.Message += "; " + text
		}
	}
	if open != nil {
		return nil, fmt.Errorf("%s: the file ends before this entry's bbox", open.Source)
	}
	return markers, nil
}

func addSources(v *check.Violation, sources string) {
	var names []string
	for _, source := range strings.Fields(sources) {
		net, isNet := strings.CutPrefix(source, "net:")
		if isNet || !strings.Contains(source, ":") && source != "obstruction" {
			v.Nets = append(v.Nets, net)
		} else {
			v.Obstacle = strings.TrimSpace(v.Obstacle + " " + source)
		}
		names = append(names, net)
	}
	if names != nil {
		v.Message += ": " + strings.Join(names, ", ")
	}
}

// boxAround returns the box around x1, y1, x2, y2, ..., which fit the pattern number.
func boxAround(coordinates []string) (box [4]float64) {
	for i, text := range coordinates {
		v, _ := strconv.ParseFloat(text, 64)
		if i < 2 {
			box[i], box[i+2] = v, v
		}
		box[i%2], box[i%2+2] = min(box[i%2], v), max(box[i%2+2], v)
	}
	return box
}
