package statement

import (
	"slices"
	"strconv"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/lefdef/scan"
	"github.com/keepout-eda/keepout/layout"
)

var (
	pinAreas  = []layout.AntennaKind{layout.GateArea, layout.DiffArea, layout.PartialMetalArea, layout.PartialMetalSideArea, layout.PartialCutArea}
	pinRatios = []layout.AntennaKind{layout.MaxAreaCAR, layout.MaxSideAreaCAR, layout.MaxCutCAR}
	pinKinds  = slices.Concat(pinAreas, pinRatios)
)

// PinAntenna reads or writes the antenna statements of one pin.
type PinAntenna struct {
	// prefix begins each keyword, and squareUnit is a square micron in the file's numbers.
	prefix     string
	squareUnit float64
	oxide      int
}

// OfMacroPin is the form of a LEF, and of a table.
func OfMacroPin() PinAntenna { return PinAntenna{prefix: "ANTENNA", squareUnit: 1} }

// OfDesignPin is the form of a DEF with so many units in a micron.
func OfDesignPin(units int64) PinAntenna {
	return PinAntenna{prefix: "ANTENNAPIN", squareUnit: float64(units) * float64(units)}
}

func dependsOnOxide(kind layout.AntennaKind) bool {
	return kind == layout.GateArea || slices.Contains(pinRatios, kind)
}

// Read reads a statement from just past its keyword, up to any semicolon, and
// adds its value. If the keyword is another, it reports false and stays.
func (p *PinAntenna) Read(s *scan.Scanner, keyword string, values *[]layout.AntennaValue) bool {
	if keyword == "ANTENNAMODEL" {
		p.oxide = readOxide(s)
		return true
	}
	name, _ := strings.CutPrefix(keyword, p.prefix)
	i := slices.Index(pinKinds, layout.AntennaKind(name))
	if i < 0 || name == keyword {
		return false
	}
	v := layout.AntennaValue{Kind: pinKinds[i], Value: readNumber(s)}
	if i < len(pinAreas) {
		v.Value /= p.squareUnit
	}
	if dependsOnOxide(v.Kind) {
		v.Oxide = p.oxide
	}
	if s.AcceptWord("LAYER") {
		v.Layer = string(scan.Unquote(s.Name()))
	}
	*values = append(*values, v)
	return true
}

// Write returns the statements of values, without semicolons.
func (p PinAntenna) Write(values []layout.AntennaValue) (statements []string) {
	for _, v := range values {
		if dependsOnOxide(v.Kind) && v.Oxide != p.oxide {
			p.oxide, statements = v.Oxide, append(statements, "ANTENNAMODEL "+spellOxide(v.Oxide))
		}
		if slices.Contains(pinAreas, v.Kind) {
			// Fourteen digits hide the rounding of the product.
			v.Value, _ = strconv.ParseFloat(strconv.FormatFloat(v.Value*p.squareUnit, 'g', 14, 64), 64)
		}
		text := p.prefix + string(v.Kind) + " " + spellNumber(v.Value)
		if v.Layer != "" {
			text += " LAYER " + quoted(v.Layer)
		}
		statements = append(statements, text)
	}
	return statements
}
