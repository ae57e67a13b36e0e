package statement

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/lefdef/scan"
	"github.com/keepout-eda/keepout/layout"
)

// mostOxides is the number of oxide models that LEF has words for.
const mostOxides = 32

// The antenna statements of a layer, by what they take.
var (
	antennaNumbers = []layout.AntennaKind{layout.AreaRatio, layout.SideAreaRatio, layout.CumAreaRatio, layout.CumSideAreaRatio,
		layout.AreaMinusDiff, layout.GatePlusDiff}
	antennaTables = []layout.AntennaKind{layout.DiffAreaRatio, layout.DiffSideAreaRatio, layout.CumDiffAreaRatio, layout.CumDiffSideAreaRatio,
		layout.AreaDiffReduce, layout.AreaFactor, layout.SideAreaFactor}
	antennaKinds = slices.Concat(antennaNumbers, antennaTables, []layout.AntennaKind{layout.CumRoutingPlusCut})
)

// antennas describes a layer's antenna statements. Each is for the oxide of the
// ANTENNAMODEL before it.
func antennas(c *Coder, rules *[]layout.AntennaRule) {
	model := func() { value(c, &c.oxide, func() int { return readOxide(c.in.Scanner) }, spellOxide) }
	if c.in == nil {
		for _, rule := range *rules {
			changed := rule.Oxide != c.oxide
			c.oxide = rule.Oxide
			c.statement("ANTENNAMODEL", changed, model)
			c.statement("ANTENNA"+string(rule.Kind), true, func() { antenna(c, &rule) })
		}
		return
	}
	c.statement("ANTENNAMODEL", false, model)
	if kind, ok := strings.CutPrefix(c.keyword, "ANTENNA"); ok && slices.Contains(antennaKinds, layout.AntennaKind(kind)) {
		rule := layout.AntennaRule{Kind: layout.AntennaKind(kind), Oxide: c.oxide}
		if c.statement(c.keyword, false, func() { antenna(c, &rule) }) {
			*rules = append(*rules, rule)
		}
	}
}

func antenna(c *Coder, r *layout.AntennaRule) {
	c.source(&r.Statement)
	switch constant := len(r.Table) == 1 && r.Table[0].Diffusion == 0; {
	case r.Kind == layout.CumRoutingPlusCut:
	case r.Kind == layout.AreaDiffReduce || slices.Contains(antennaTables, r.Kind) && c.has("PWL", !constant):
		piecewiseLinear(c, &r.Table)
	default:
		if len(r.Table) == 0 {
			r.Table = make([]layout.AntennaPoint, 1)
		}
		c.need(c.in == nil || !c.in.At("PWL") && !strings.HasPrefix(strings.ToUpper(string(c.peek())), "OXIDE"))
		c.number(&r.Table[0].Value)
	}
	if r.Kind == layout.AreaFactor || r.Kind == layout.SideAreaFactor {
		c.flag("DIFFUSEONLY", &r.DiffusionOnly)
	}
}

func piecewiseLinear(c *Coder, table *[]layout.AntennaPoint) {
	c.mark('(')
	for i := 0; c.in == nil && i < len(*table) || c.in != nil && c.in.Err == nil && c.in.Peek() == '('; i++ {
		if c.in != nil {
			*table = append(*table, layout.AntennaPoint{})
		}
		c.mark('(')
		c.number(&(*table)[i].Diffusion)
		c.number(&(*table)[i].Value)
		c.mark(')')
		c.must(i == 0 || (*table)[i-1].Diffusion <= (*table)[i].Diffusion, "the diffusion areas of a PWL must ascend")
	}
	c.must(len(*table) > 0, "a PWL needs a point, such as ( 0 400 )")
	c.mark(')')
}

// density describes a layer's limits on its share of metal.
func density(c *Coder, d *layout.Density) {
	percent := func(keyword string, limit *float64, stated *layout.Statement) {
		single(c, keyword, limit, func(c *Coder, v *float64) {
			c.source(stated)
			c.number(v)
			c.must(*v <= 100, "found a density of %v, want a percentage up to 100", *v)
		})
	}
	percent("MINIMUMDENSITY", &d.Min, &d.MinStatement)
	percent("MAXIMUMDENSITY", &d.Max, &d.MaxStatement)
	single(c, "DENSITYCHECKWINDOW", &d.Window, func(c *Coder, p *layout.Point) { c.size(&p.X, &p.Y) })
	single(c, "DENSITYCHECKSTEP", &d.Step, func(c *Coder, step *int64) { c.size(step) })
}

// mark describes a parenthesis.
func (c *Coder) mark(parenthesis byte) {
	if c.in == nil {
		c.line.words = append(c.line.words, string(parenthesis))
	} else {
		c.in.Expect(parenthesis)
	}
}

// peek returns the next word, and stays.
func (c *Coder) peek() []byte {
	ahead := *c.in.Scanner
	return ahead.Word()
}

// number describes a value that is not negative, and on no grid.
func (c *Coder) number(v *float64) {
	value(c, v, func() float64 { return readNumber(c.in.Scanner) }, spellNumber)
}

func readNumber(s *scan.Scanner) float64 {
	s.Peek()
	start := s.Pos
	s.Fixed(0)
	v, err := strconv.ParseFloat(string(s.Data[start:s.Pos]), 64)
	if s.Err == nil && (err != nil || v < 0 || v > 1e100) {
		s.Fail("found %.40s, want a number from 0 to 1e100", s.Data[start:s.Pos])
	}
	return math.Abs(v)
}

func spellNumber(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

func readOxide(s *scan.Scanner) int {
	word := s.Keyword()
	digits, ok := strings.CutPrefix(string(word), "OXIDE")
	n, err := strconv.Atoi(digits)
	if !ok || err != nil || n < 1 || n > mostOxides {
		s.Reject(word, "a model from OXIDE1 to OXIDE"+strconv.Itoa(mostOxides))
		return 0
	}
	return n - 1
}

func spellOxide(oxide int) string { return "OXIDE" + strconv.Itoa(oxide+1) }
