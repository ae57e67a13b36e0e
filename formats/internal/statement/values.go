package statement

import (
	"math"
	"strconv"

	"github.com/keepout-eda/keepout/layout"
)

// has writes a keyword if it is present, or reads it if it is next, and reports
// which. The empty keyword stands before any number.
func (c *Coder) has(keyword string, present bool) bool {
	switch {
	case c.in != nil && keyword == "":
		return !c.stuck && c.in.AtNumber()
	case c.in != nil:
		return !c.stuck && c.in.AcceptWord(keyword)
	case present && keyword != "":
		c.line.words = append(c.line.words, keyword)
	}
	return present
}

// word describes a keyword that must come next.
func (c *Coder) word(keyword string) { c.need(c.has(keyword, true)) }

// flag describes a keyword that sets a field.
func (c *Coder) flag(keyword string, set *bool) bool { return choice(c, keyword, set, true) }

// choice describes a keyword that gives a field a value.
func choice[T comparable](c *Coder, keyword string, field *T, value T) bool {
	found := c.has(keyword, *field == value)
	if found && c.in != nil {
		*field = value
	}
	return found
}

// option describes a keyword with a size that is 0 without it.
func (c *Coder) option(keyword string, v *int64) bool {
	found := c.has(keyword, *v != 0)
	if found {
		c.size(v)
	}
	return found
}

// value describes one word.
func value[T any](c *Coder, v *T, read func() T, spell func(T) string) {
	if c.in == nil {
		c.line.words = append(c.line.words, spell(*v))
	} else if !c.stuck {
		*v = read()
	}
}

func (c *Coder) length(v *int64) {
	value(c, v, func() int64 {
		if c.inRule {
			return c.in.Limit()
		}
		return c.in.Length()
	}, c.out.Length)
}

func (c *Coder) area(v *int64)  { value(c, v, func() int64 { return c.in.Area() }, c.out.Area) }
func (c *Coder) width(v *int64) { value(c, v, func() int64 { return c.in.Width() }, c.out.Length) }

// size describes distances that are not negative.
func (c *Coder) size(all ...*int64) {
	for _, v := range all {
		c.length(v)
		c.must(*v >= 0, "found a negative distance, want a size")
	}
}

// bound describes the upper end of a range, which may stand for "no limit".
func (c *Coder) bound(v *int64) {
	if c.in != nil || !c.has("1e30", *v == math.MaxInt64) {
		value(c, v, func() int64 { return c.in.Bound() }, c.out.Length)
	}
}

func (c *Coder) count(n *int) {
	value(c, n, func() int { return int(min(c.in.Count(), 1<<20)) }, strconv.Itoa)
}

// cutLayer describes the keyword LAYER with the name of a cut layer.
func (c *Coder) cutLayer(id *layout.LayerID) bool {
	if c.in != nil && c.in.At("LAYER") {
		before := *c.in.Scanner
		c.in.Word()
		_, kind := c.in.Layer()
		if c.need(kind == layout.CutLayer); c.in.Err == nil {
			*c.in.Scanner = before
		}
	}
	found := c.has("LAYER", *id != layout.NoLayer)
	if found {
		c.layer(id)
	}
	return found
}

func (c *Coder) layer(id *layout.LayerID) {
	value(c, id, func() layout.LayerID { id, _ := c.in.Layer(); return id }, c.out.Layer)
}

// after describes a keyword that must come next, and its size.
func (c *Coder) after(keyword string, v *int64) {
	c.word(keyword)
	c.size(v)
}
