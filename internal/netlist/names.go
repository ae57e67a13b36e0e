package netlist

import (
	"slices"

	"github.com/keepout-eda/keepout/internal/glob"
	"github.com/keepout-eda/keepout/layout"
)

// AsWritten returns names of nets as d spells them. People type d[0] for the
// net that a DEF writes d\[0\], and that holds unless a net has just that name.
// A name that is no net's stays as it is.
func AsWritten(d *layout.Design, typed []string) []string {
	if len(typed) == 0 {
		return typed
	}
	exact, escaped := map[string]bool{}, map[string]string{}
	for _, name := range typed {
		exact[name] = false
	}
	for _, net := range d.Nets.All() {
		if _, wanted := exact[net.Name]; wanted {
			exact[net.Name] = true
		} else if plain := glob.Unescape(net.Name); plain != net.Name && escaped[plain] == "" {
			escaped[plain] = net.Name
		}
	}
	names := slices.Clone(typed)
	for i, name := range names {
		if written := escaped[glob.Unescape(name)]; !exact[name] && written != "" {
			names[i] = written
		}
	}
	return names
}
