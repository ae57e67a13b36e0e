package statement

import (
	"bytes"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/lefdef/kept"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/scan"
	"github.com/keepout-eda/keepout/layout"
)

// Source is text to read. Its functions each take the next word.
type Source struct {
	*scan.Scanner
	// Length reads a distance, Width one whose half must be on the grid too, Limit
	// that of a rule, and Bound the upper end of a range. Area gives square ticks.
	Length, Width, Limit, Bound, Area func() int64
	// Layer reads the name of a layer. It gives NoLayer for an unknown one.
	Layer func() (layout.LayerID, layout.LayerKind)
	// Place gives the current position, or none if statements are not to be kept.
	Place func() layout.Pos
}

// NewReader returns a coder that reads one block of statements.
func NewReader(in Source) *Coder {
	if in.Limit == nil {
		in.Limit = in.Length
	}
	return &Coder{in: &in}
}

// read moves past a statement whose keyword was just read, if one of rules'
// descriptions fits it. If not, it stops at the word that none of them has.
func (c *Coder) read(keyword string, rules func()) bool {
	c.keyword, c.start, c.stop = keyword, *c.in.Scanner, scan.Scanner{}
	if rules(); c.keyword == "" {
		return c.in.Accept(';')
	}
	if c.in.Err == nil && c.stop.Pos > 0 {
		*c.in.Scanner = c.stop
	}
	return false
}

// ReadLayer reads a statement of a layer, from just past its keyword. If the
// model lacks the rule, or one of its qualifiers, it is listed as unchecked.
func (c *Coder) ReadLayer(keyword string, l *layout.Layer) {
	if keyword != "PROPERTY" {
		if stated := c.Ahead(keyword); !c.layerRule(l, keyword, keyword) {
			l.Unread = append(l.Unread, stated)
		}
		return
	}
	for c.in.More() {
		if name, text := c.in.Name(), scan.Unquote(c.in.Name()); IsRuleProperty(name) {
			c.ruleProperty(l, strings.ToUpper(string(name)), text)
		} else if string(name) == kept.UncheckedProperty {
			Unchecked(l, string(text))
		}
	}
}

// wishes are the statements that look like rules and forbid nothing.
var wishes = []string{"PREFERENCLOSURE", "LEF58_PREFERENCLOSURE", "LEF58_PITCH"}

// layerRule reads a rule, and reports whether the model holds any of it or it is only a wish.
func (c *Coder) layerRule(l *layout.Layer, keyword, label string) bool {
	if slices.Contains(wishes, label) {
		c.in.SkipStatement("END")
		return true
	}
	if c.partial = false; c.read(keyword, func() { layer(c, l) }) {
		return true
	}
	if c.stop.Line > c.start.Line && slices.ContainsFunc([]string{"WIDTH", "MINWIDTH", "SPACING", "SPACINGTABLE", "AREA"}, c.in.At) {
		c.in.Want(`";" before it`)
	}
	if next := c.in.Peek(); c.stop.Pos > 0 && next != ';' && next != 0 && !c.in.AtNumber() {
		label += " " + string(c.in.Keyword())
	}
	Unchecked(l, label)
	c.in.SkipStatement("END")
	return c.partial
}

// ruleProperty reads the rules in a property's text. What it cannot read is
// listed as unchecked, as the language keeps growing here.
func (c *Coder) ruleProperty(l *layout.Layer, name string, text []byte) {
	if name == "LEF58_TYPE" && !bytes.Contains(bytes.ToUpper(text), []byte("MIMCAP")) {
		return
	}
	outer := *c.in.Scanner
	*c.in.Scanner = scan.Scanner{Data: append(slices.Clip(text), "\n;"...), Line: outer.Line - int32(bytes.Count(text, []byte("\n")))}
	for c.in.Peek() != 0 {
		if c.in.Accept(';') {
			continue
		}
		// A property that holds another statement than its own has another meaning.
		keyword := string(c.in.Keyword())
		stated, rest := c.Ahead(keyword), *c.in.Scanner
		if keyword != name[len("LEF58_"):] {
			keyword = name
		}
		if c.layerRule(l, keyword, name) && c.in.Err == nil {
			continue
		}
		if stated.Text != "" {
			stated.Text = "PROPERTY " + name + ` "` + stated.Text + ` ;"`
		}
		if l.Unread = append(l.Unread, stated); c.in.Err != nil {
			*c.in.Scanner = rest
			c.in.SkipStatement()
			Unchecked(l, name)
		}
	}
	*c.in.Scanner = outer
}

// Unchecked lists a rule of a layer that is not in the model.
func Unchecked(l *layout.Layer, rule string) {
	if !slices.Contains(l.Unchecked, rule) {
		l.Unchecked = append(l.Unchecked, rule)
	}
}

// IsRuleProperty reports whether a property's name is one that the language
// reserves for rules, such as LEF58_SPACING.
func IsRuleProperty(name []byte) bool {
	return len(name) > 6 && name[5] == '_' && bytes.EqualFold(name[:4], []byte("LEF5"))
}

// Ahead returns the statement whose keyword was just read, and stays.
func (c *Coder) Ahead(keyword string) layout.Statement { return c.text(keyword, *c.in.Scanner) }

// text returns a statement with single blanks and no comments.
func (c *Coder) text(keyword string, rest scan.Scanner) layout.Statement {
	pos, words := c.in.Place(), []string{keyword}
	if pos == (layout.Pos{}) {
		return layout.Statement{}
	}
	for pos.Line += rest.Line - c.in.Line; rest.More(); {
		words = append(words, string(rest.Word()))
	}
	return layout.Statement{Text: strings.Join(words, " "), Pos: pos}
}
