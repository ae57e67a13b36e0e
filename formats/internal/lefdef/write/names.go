package write

import (
	"slices"
	"strconv"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/kept"
	"github.com/keepout-eda/keepout/layout"
)

// reserved holds the words that a reader could not take for a name somewhere.
var reserved = []string{"-", "*", "END"}

// reservedInPaths holds those that it could not take for a via's.
var reservedInPaths = []string{
	"NEW", "RECT", "MASK", "VIRTUAL", "DO", "ROUTED", "FIXED", "COVER", "NOSHIELD", "N", "S", "E", "W", "FN", "FS", "FE", "FW",
}

// word returns name as one word of LEF or DEF, which is none of the forbidden ones.
func word(name string, forbidden []string) string {
	if strings.ContainsFunc(name, func(r rune) bool { return r <= ' ' }) || strings.HasSuffix(name, ";") && !strings.HasSuffix(name, `\;`) {
		name = strings.Map(func(r rune) rune {
			if r <= ' ' || r == ';' {
				return '_'
			}
			return r
		}, name)
	}
	same := func(w string) bool { return strings.EqualFold(w, name) }
	if name != "" && strings.IndexByte(`#"()+;`, name[0]) >= 0 || slices.ContainsFunc(reserved, same) || slices.ContainsFunc(forbidden, same) {
		return "_" + name
	}
	return name
}

// namespace describes the names of one kind of object.
type namespace[T any] struct {
	thing  string
	nameOf func(*T) *string
	// spell returns the nearest name that can be written.
	spell func(string) string
	// distinct says that no two names are known to be equal.
	distinct bool
	// isCopy, if set, finds the objects that have another's name on purpose.
	isCopy func(T) bool
}

func plain(forbidden ...string) func(string) string {
	return func(name string) string { return word(name, forbidden) }
}

func viaWord(name string) string {
	if _, err := strconv.Atoi(name); err == nil {
		return "_" + name
	}
	return word(name, reservedInPaths)
}

// rename gives every object a name of its own that can be written.
func (c *adapter) rename() {
	if name := word(c.Name, nil); name != c.Name {
		c.losses.Addf("the name %q, which is written %s", c.Name, name)
		c.Name = name
	}
	renameAll(c, &c.Layers, namespace[layout.Layer]{thing: "layer", spell: plain(), nameOf: func(v *layout.Layer) *string { return &v.Name }})
	renameAll(c, &c.Nets, namespace[layout.Net]{thing: "net", spell: plain("MUSTJOIN"), nameOf: func(v *layout.Net) *string { return &v.Name }})
	renameAll(c, &c.Pins, namespace[layout.Pin]{
		thing: "pin", spell: plain(), nameOf: func(v *layout.Pin) *string { return &v.Name }, isCopy: func(v layout.Pin) bool { return v.Relisted },
	})
	renameAll(c, &c.ViaDefs, namespace[layout.ViaDef]{thing: "via", spell: viaWord, nameOf: func(v *layout.ViaDef) *string { return &v.Name }})
	renameAll(c, &c.WireRules, namespace[layout.WireRule]{thing: "rule", spell: plain(), nameOf: func(v *layout.WireRule) *string { return &v.Name }})
	renameAll(c, &c.Macros, namespace[layout.Macro]{thing: "macro", spell: plain(), nameOf: func(v *layout.Macro) *string { return &v.Name }})
	// The reader refuses equal names of cells, which spares a set of millions.
	read := c.Format == kept.Format && build.CountIf(&c.Instances, func(v layout.Instance) bool { return v.Pos.Source != 1 }) == 0
	renameAll(c, &c.Instances, namespace[layout.Instance]{
		thing: "cell", spell: plain("PIN", "VPIN"), nameOf: func(v *layout.Instance) *string { return &v.Name }, distinct: read,
	})
	unspellable := func(p layout.MacroPin) bool { return p.Name == "" || word(p.Name, nil) != p.Name }
	c.losses.Count(rewrite(&c.Macros, func(m layout.Macro) bool { return slices.ContainsFunc(m.Pins, unspellable) }, func(m layout.Macro) []layout.Macro {
		m.Pins = slices.Clone(m.Pins)
		for i := range m.Pins {
			pin := &m.Pins[i]
			if pin.Name, pin.MustJoin = word(pin.Name, nil), word(pin.MustJoin, nil); pin.Name == "" {
				pin.Name = "pin" + strconv.Itoa(i+1)
			}
		}
		return []layout.Macro{m}
	}), "macro", "some names of the pins of %s, which DEF cannot spell")
}

func renameAll[ID ~int32, T any](c *adapter, t *layout.Table[ID, T], names namespace[T]) {
	item := new(T)
	name := names.nameOf(item)
	taken := map[string]bool{}
	var bad []ID
	for id, v := range t.All() {
		if *item = v; *name == "" || names.spell(*name) != *name || taken[*name] && (names.isCopy == nil || !names.isCopy(v)) {
			bad = append(bad, id)
		} else if !names.distinct {
			taken[*name] = true
		}
	}
	if len(bad) == 0 {
		return
	}
	if names.distinct {
		names.distinct = false
		renameAll(c, t, names)
		return
	}
	extend(t)
	changed := 0
	for _, id := range bad {
		if *item = t.At(id); *name == "" {
			*name = names.thing + strconv.Itoa(int(id))
		} else {
			*name = names.spell(*name)
			changed++
		}
		for taken[*name] {
			*name += "_" + strconv.Itoa(int(id))
		}
		taken[*name] = true
		t.Set(id, *item)
	}
	c.losses.Count(changed, names.thing, "the names of %s that repeat another's, or that DEF cannot spell; they are changed")
}
