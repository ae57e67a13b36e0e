package layout

import (
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

// Grid is the number of ticks in one of the user's units: a micron on a chip,
// the file's own unit elsewhere. The zero Grid is the same as 1.
type Grid int64

// Ticks returns the number of ticks in a unit, at least 1.
func (g Grid) Ticks() int64 { return max(int64(g), 1) }

// Float returns the float64 nearest to ticks in units. It is for reports;
// no predicate uses it.
func (g Grid) Float(ticks int64) float64 { return float64(ticks) / float64(g.Ticks()) }

// Format writes ticks in units as a plain decimal. It is exact if the value
// has a finite decimal form, and has 15 decimals otherwise.
func (g Grid) Format(ticks int64) string {
	if ticks%g.Ticks() == 0 {
		return strconv.FormatInt(ticks/g.Ticks(), 10)
	}
	// Most grids divide a billion, and need no big numbers.
	const billion = 1_000_000_000
	if n := g.Ticks(); billion%n == 0 {
		sign := ""
		if ticks < 0 {
			sign, ticks = "-", -ticks
		}
		digits := strconv.FormatInt(billion+ticks%n*(billion/n), 10)[1:]
		return sign + strconv.FormatInt(ticks/n, 10) + "." + strings.TrimRight(digits, "0")
	}
	value := big.NewRat(ticks, g.Ticks())
	digits, exact := value.FloatPrec()
	if !exact {
		return strings.TrimSuffix(strings.TrimRight(value.FloatString(15), "0"), ".")
	}
	return value.FloatString(digits)
}

var decimalForm = regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?$`)

// Parse returns the ticks of a decimal in units, such as "0.14". It is exact: a
// value between two ticks is an error, which says how far to [Design.Refine].
func (g Grid) Parse(decimal string) (int64, error) {
	if !decimalForm.MatchString(decimal) {
		return 0, fmt.Errorf("found %.40q, want a decimal", decimal)
	}
	ticks, _ := new(big.Rat).SetString(decimal)
	switch ticks.Mul(ticks, big.NewRat(g.Ticks(), 1)); {
	case !ticks.IsInt():
		return 0, fmt.Errorf("%.40s is off the grid of 1/%d, and needs one %v times finer", decimal, g.Ticks(), ticks.Denom())
	case ticks.Num().CmpAbs(big.NewInt(MaxCoordinate)) > 0:
		return 0, fmt.Errorf("%.40s is beyond MaxCoordinate on a grid of 1/%d", decimal, g.Ticks())
	}
	return ticks.Num().Int64(), nil
}
