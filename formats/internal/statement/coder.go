// Package statement reads and writes the LEF statements of design rules.
//
// Each rule is described once, by a function that names its keywords and the
// fields that hold its values. A [Coder] runs that function in either direction.
// The LEF reader and writer, the CSV form, merging and verifying all go through
// it. Start at layer in layer.go.
package statement

import (
	"github.com/keepout-eda/keepout/formats/internal/lefdef/scan"
	"github.com/keepout-eda/keepout/layout"
)

// Coder moves values between the model and their words. One that reads lasts
// for one block of statements, so a statement can depend on an earlier one.
type Coder struct {
	// WrongWay is the last list of legal widths across the preferred direction.
	// It shapes a layer's wires, whether or not its rule can be checked.
	WrongWay []int64

	// oxide is that of the last ANTENNAMODEL.
	oxide int

	in *Source // nil when writing
	// keyword is that of the statement to read, until a description has taken it.
	keyword string
	// start is just past the keyword, and stop is the farthest that a description got.
	start, stop scan.Scanner
	// stuck says that the words do not fit the description, and partial that
	// what was read of them holds all the same.
	stuck, partial bool
	stated         *layout.Statement
	// inRule says that distances are those of a rule, which the source may round.
	inRule bool

	out   Target
	line  Line
	lines []Line
}

// statement writes a statement if it is present, or tries to read the next one
// as such. It reports whether values has read a rule that is to be kept.
func (c *Coder) statement(keyword string, present bool, values func()) bool {
	if c.in == nil && present {
		c.line, c.stated = Line{words: []string{keyword}}, &layout.Statement{}
		values()
		c.line.stated = c.stated.Text
		c.lines = append(c.lines, c.line)
	}
	if c.in == nil || keyword != c.keyword || c.in.Err != nil {
		return false
	}
	*c.in.Scanner, c.stuck, c.partial, c.stated = c.start, false, false, &layout.Statement{}
	if values(); !c.stuck && c.in.Peek() == ';' {
		c.keyword = ""
	} else if c.in.Pos > c.stop.Pos {
		c.stop = *c.in.Scanner
	}
	if c.in.Err != nil || c.keyword != "" && !c.partial {
		return false
	}
	*c.stated = c.text(keyword, c.start)
	return true
}

// list describes a rule that may be stated any number of times.
func list[R any](c *Coder, keyword string, rules *[]R, values func(*Coder, *R)) {
	for i := 0; c.in == nil && i < len(*rules); i++ {
		rule := (*rules)[i]
		c.statement(keyword, true, func() { values(c, &rule) })
	}
	var rule R
	if c.statement(keyword, false, func() { values(c, &rule) }) {
		*rules = append(*rules, rule)
	}
}

// single describes a rule of which the last statement holds. Its zero value is no rule.
func single[R comparable](c *Coder, keyword string, rule *R, values func(*Coder, *R)) {
	var none, value R
	if c.in == nil {
		value = *rule
	}
	if c.statement(keyword, value != none, func() { values(c, &value) }) {
		*rule = value
	}
}

// table describes a rule that is understood only once.
func table[R any](c *Coder, keyword string, rule **R, values func(*Coder, *R)) {
	if c.in == nil {
		c.statement(keyword, *rule != nil, func() { values(c, *rule) })
	} else if value := new(R); c.statement(keyword, false, func() { c.need(*rule == nil); values(c, value) }) {
		*rule = value
	}
}

// repeat describes items that each begin with a keyword or, if that is empty, a number.
func repeat[T any](c *Coder, keyword string, items *[]T, values func(*T)) {
	for i := 0; c.in == nil && c.has(keyword, i < len(*items)); i++ {
		values(&(*items)[i])
	}
	if c.in != nil {
		while(c, func() bool { return c.has(keyword, false) }, items, values)
	}
}

// while describes items that go on as long as more says so.
func while[T any](c *Coder, more func() bool, items *[]T, values func(*T)) {
	for i := 0; c.in == nil && i < len(*items) || c.in != nil && !c.stuck && c.in.Err == nil && more(); i++ {
		if c.in != nil {
			*items = append(*items, *new(T))
		}
		values(&(*items)[i])
	}
}

// anyOrder describes options that may come in any order.
func (c *Coder) anyOrder(options func()) {
	options()
	for before := -1; c.in != nil && c.in.Pos != before; options() {
		before = c.in.Pos
	}
}

// source names the field that keeps the statement's text and position.
func (c *Coder) source(s *layout.Statement) { c.stated = s }

// property marks a statement that plain LEF has no words for.
func (c *Coder) property() { c.line.property = true }

// need gives up reading, at the next word, unless ok.
func (c *Coder) need(ok bool) { c.stuck = c.stuck || !ok && c.in != nil }

// must makes it an error to have read values that are not ok.
func (c *Coder) must(ok bool, format string, args ...any) {
	if !ok && c.in != nil && !c.stuck {
		c.in.Fail(format, args...)
	}
}
