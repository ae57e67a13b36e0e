package marker

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/keepout-eda/keepout/check"
)

var (
	// magicStart fits a report's first two lines: the cell's name, and dashes.
	magicStart = regexp.MustCompile(`^\s*[^\n]+\n\s*-{3,}\s*(\n|$)`)
	magicBox   = regexp.MustCompile(`^` + strings.Repeat(number+`(?:um)?(?:\s|$)`, 4) + `$`)
	magicCount = regexp.MustCompile(`^\[INFO\]:? COUNT: (\d+)$`)
	// magicRule fits a rule's number, alone or as the first term of a sum: "(via.2 - 2 * via.4a)".
	magicRule = regexp.MustCompile(`\(([^()\s]+)(?: [-+] [^()]*)?\)$`)
)

// readMagic reads the DRC report that OpenLane's script has Magic write: the
// cell's name, each rule with its boxes in microns, and the count of the boxes.
// Magic opens the report before it checks, so one with no count is unfinished.
func readMagic(path string, data []byte) ([]check.Violation, error) {
	var markers []check.Violation
	var cell, rule string
	line, counted := 0, false
	for text := range strings.Lines(string(data)) {
		line, text = line+1, strings.TrimSpace(text)
		box, count := magicBox.FindStringSubmatch(text), magicCount.FindStringSubmatch(text)
		switch {
		case strings.Trim(text, "-") == "":
		case cell == "":
			cell = text
		case count != nil && count[1] != strconv.Itoa(len(markers)):
			return nil, fmt.Errorf("%s:%d: the report counts %s boxes, and lists %d", path, line, count[1], len(markers))
		case count != nil || strings.HasPrefix(text, "[INFO]"):
			counted = counted || count != nil
		case box != nil && rule != "":
			v := check.Violation{Rule: ruleNamed(rule), Severity: check.Error, Message: rule, Statement: rule, BBox: boxAround(box[1:]), Source: fmt.Sprintf("%s:%d", path, line)}
			if name := magicRule.FindStringSubmatch(rule); name != nil {
				v.Rule = name[1]
			}
			markers, counted = append(markers, v), false
		case box != nil || strings.HasSuffix(text, "um") && strings.ContainsAny(text[:1], "-0123456789"):
			return nil, fmt.Errorf("%s:%d: found %.60q, want a rule and then boxes of four numbers", path, line, text)
		default:
			rule = text
		}
	}
	if !counted {
		return nil, fmt.Errorf("%s:%d: the report ends before its COUNT, so Magic did not finish", path, line)
	}
	return markers, nil
}
