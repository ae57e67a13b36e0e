package check

import (
	"slices"
	"strings"
	"sync"

	"github.com/keepout-eda/keepout/internal/glob"
)

// typedNames returns a function that gives a violation of r with its names as
// people type them, or nil if those are no others. A name keeps its escapes if
// it would be another object's without them.
func (r *Report) typedNames() func(*Violation) *Violation {
	taken := sync.OnceValue(func() map[string]bool {
		names := map[string]bool{}
		for _, net := range r.Nets {
			names[net.Name] = true
		}
		for _, name := range r.SpecialNets {
			names[name] = true
		}
		return names
	})
	obstacles := sync.OnceValue(func() map[string]bool {
		names := map[string]bool{}
		for i := range r.Violations {
			names[r.Violations[i].Obstacle] = true
		}
		return names
	})
	escaped := func(name string) bool { return strings.Contains(name, `\`) }
	return func(v *Violation) *Violation {
		if !escaped(v.Obstacle) && !slices.ContainsFunc(v.Nets, escaped) {
			return nil
		}
		typed := *v
		if plain := glob.Unescape(v.Obstacle); !obstacles()[plain] {
			typed.Obstacle = plain
		}
		typed.Nets = slices.Clone(v.Nets)
		for _, name := range v.Nets {
			if plain := glob.Unescape(name); !taken()[plain] {
				typed.Nets = append(typed.Nets, plain)
			}
		}
		return &typed
	}
}

// stillPresent returns a test for whether a design still has what a violation
// of an earlier report was about: its nets, the pins of an open, and any cells.
func stillPresent(now, then *Report) func(Violation) bool {
	pinsOf := func(r *Report) map[string]int {
		pins := make(map[string]int, len(r.Nets))
		for _, net := range r.Nets {
			pins[glob.Unescape(net.Name)] = net.Pins
		}
		for _, name := range r.SpecialNets {
			pins[glob.Unescape(name)] = 0
		}
		return pins
	}
	pins := sync.OnceValues(func() (_, _ map[string]int) { return pinsOf(now), pinsOf(then) })
	return func(v Violation) bool {
		if then.Counts.Instances > 0 && now.Counts.Instances == 0 {
			return false
		}
		pinsNow, pinsThen := pins()
		return !slices.ContainsFunc(v.Nets, func(name string) bool {
			name = glob.Unescape(name)
			n, present := pinsNow[name]
			// A net with no name goes by its number, and another tool may name what is no net.
			if _, known := pinsThen[name]; !known && (v.Origin != "" || strings.HasPrefix(name, "#")) {
				return false
			}
			return !present || v.Rule == "open" && n < pinsThen[name]
		})
	}
}
