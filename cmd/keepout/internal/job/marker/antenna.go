package marker

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/internal/glob"
	"github.com/keepout-eda/keepout/layout"
)

// antennaRule is keepout's name for the rule.
const antennaRule = "antenna"

// The lines of OpenROAD's antenna report. Each pattern has today's form first, then those of 2022 and before.
var (
	antennaStart = regexp.MustCompile(`(?m)^\s*(Net:\s|Net (- )?\S+\s*$|\[INFO ANT-|Number of pins violated:)`)
	antennaNet   = regexp.MustCompile(`^Net(?::| -)?\s+(\S+)$`)
	antennaPin   = regexp.MustCompile(`^(?:Pin:\s*)?(\S+)\s+\(\S+\)(?:\s+(\S+))?$`)
	antennaLayer = regexp.MustCompile(`^(?:Layer:\s*|\[\d+\]\s*)?([^\s:]+):?$`)
	antennaRatio = regexp.MustCompile(`^(Partial|Cumulative) area ratio:` + number + `$`)
	antennaLimit = regexp.MustCompile(`^Required ratio:` + number + `\((.+?)\)\s*\(VIOLATED\)$`)
	antennaOld   = regexp.MustCompile(`^(PAR|CAR):` + number + `\*\s*Ratio:` + number + `\((.+?)\)`)
	antennaCount = regexp.MustCompile(`^\[INFO ANT-\d+\] Found (\d+) (pin|net) violat|^Number of (pin|net)s violated: (\d+)`)
	// antennaValue fits any ratio, violated or not, and toolMessage a line that only a log has.
	antennaValue = regexp.MustCompile(`(?m)^\s*(Required ratio|PAR|CAR):`)
	toolMessage  = regexp.MustCompile(`(?m)^\[(INFO|WARNING|ERROR) [A-Z]+-\d+\]`)
)

// readAntennas reads a marker for each ratio that check_antennas calls violated,
// from its report file or its log. The marker names a gate, and has no place.
func readAntennas(path string, data []byte) ([]check.Violation, error) {
	var markers []check.Violation
	var net, pin, layer string
	var ratio []string
	var unlisted []check.Violation
	line, counted := 0, false
	add := func(kind, measured, required, area string) error {
		source := fmt.Sprintf("%s:%d", path, line)
		if net == "" || pin == "" || layer == "" || measured == "" {
			return fmt.Errorf("%s: found a violated ratio, want its net, pin, layer and value before it", source)
		}
		v := check.Violation{Rule: antennaRule, Severity: check.Error, Nets: []string{net}, Obstacle: pin, Layer: layer, Source: source}
		v.Measured, _ = strconv.ParseFloat(measured, 64)
		v.Required, _ = strconv.ParseFloat(required, 64)
		v.Message = fmt.Sprintf("the %s ratio (%s) of net %s at the gate %s is %s, over %s", kind, area, net, pin, measured, required)
		markers = append(markers, v)
		return nil
	}
	for text := range strings.Lines(string(data)) {
		line, text = line+1, strings.TrimSpace(text)
		var err error
		var m []string
		fits := func(pattern *regexp.Regexp) bool { m = pattern.FindStringSubmatch(text); return m != nil }
		switch {
		case fits(antennaNet):
			net, pin, layer = m[1], "", ""
		case fits(antennaRatio):
			ratio = m[1:]
		case fits(antennaLimit):
			ratio = append(ratio, "", "")
			err, ratio = add(strings.ToLower(ratio[0]), ratio[1], m[1], m[2]), nil
		case fits(antennaOld):
			err = add(map[string]string{"PAR": "partial", "CAR": "cumulative"}[m[1]], m[2], m[3], m[4])
		case strings.Contains(text, "VIOLATED") || strings.Contains(text, "* Ratio:"):
			err = fmt.Errorf("%s:%d: found %.60q, want a ratio and its limit", path, line, text)
		case strings.HasPrefix(text, "Required ratio:"):
			ratio = nil
		case fits(antennaCount):
			// Without -verbose or -report_file, the log has the counts alone. A flow checks again after a repair, and the last count holds.
			counted, unlisted = true, nil
			if count := m[1] + m[4]; count != "0" {
				message := fmt.Sprintf("the report counts %s %s violations, and lists none", count, m[2]+m[3])
				unlisted = []check.Violation{{Rule: antennaRule, Severity: check.Error, Source: fmt.Sprintf("%s:%d", path, line), Message: message}}
			}
		case fits(antennaPin):
			pin, layer = strings.TrimSuffix(m[1]+"/"+m[2], "/"), ""
		case fits(antennaLayer):
			layer = m[1]
		}
		if err != nil {
			return nil, err
		}
	}
	switch {
	case !counted && toolMessage.Match(data):
		return nil, fmt.Errorf("%s:%d: the log ends before its count of violations, so check_antennas did not finish", path, line)
	case !counted && !antennaValue.Match(data):
		return nil, fmt.Errorf("%s:%d: found nets and no ratio, want OpenROAD's antenna report", path, line)
	case !counted && len(ratio) > 0:
		return nil, fmt.Errorf("%s:%d: the report ends before the limit of its last ratio", path, line)
	case markers == nil:
		return unlisted, nil
	}
	return markers, nil
}

// Locate returns the markers with each antenna at its gate in d, and with the
// design's own names for its net and, where the report names a via, for the cut layer.
func Locate(markers []check.Violation, d *layout.Design) []check.Violation {
	located := make([]check.Violation, len(markers))
	byGate := map[string][]*check.Violation{}
	for i, m := range markers {
		if located[i] = m; m.Rule == antennaRule && m.BBox == [4]float64{} && m.Obstacle != "" {
			gate := glob.Unescape(m.Obstacle)
			byGate[gate] = append(byGate[gate], &located[i])
		}
	}
	if d == nil || len(byGate) == 0 {
		return located
	}
	cuts := cutLayers(d)
	for _, c := range d.Connections.All() {
		cell, macro := d.Instances.At(c.Instance), d.Macros.At(c.Macro)
		if c.Instance == 0 || cell.Unplaced {
			continue
		}
		for _, m := range byGate[glob.Unescape(cell.Name+"/"+macro.Pins[c.Pin].Name)] {
			var corners layout.Polygon
			for _, s := range macro.Pins[c.Pin].Shapes {
				corners = append(corners, s.Bounds().Min, s.Bounds().Max)
			}
			b := cell.Transform(macro.Size).Rect(corners.Bounds())
			m.BBox = [4]float64{d.Grid.Float(b.Min.X), d.Grid.Float(b.Min.Y), d.Grid.Float(b.Max.X), d.Grid.Float(b.Max.Y)}
			if m.Layer = cmp.Or(cuts[m.Layer], m.Layer); len(m.Nets) == 1 && glob.Unescape(m.Nets[0]) == glob.Unescape(d.Nets.At(c.Net).Name) {
				m.Nets = []string{d.Nets.At(c.Net).Name}
			}
		}
	}
	return located
}

// cutLayers names the cut layer of each via whose name is no layer's.
func cutLayers(d *layout.Design) map[string]string {
	cuts := map[string]string{}
	for _, via := range d.ViaDefs.All() {
		for _, s := range via.Shapes {
			if layer := d.Layers.At(s.Layer); layer.Kind == layout.CutLayer && d.LayerNamed(via.Name) == layout.NoLayer {
				cuts[via.Name] = layer.Name
			}
		}
	}
	return cuts
}
