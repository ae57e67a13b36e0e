package check

import (
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Routing returns what the router says about the net. For wiring that keepout
// did not route, it returns the zero Route and false.
func (n Net) Routing() (Route, bool) {
	if n.Route == nil {
		return Route{}, false
	}
	return *n.Route, true
}

// IsOptimal reports whether the router proved the net optimal. Unlike the field
// Optimal, it is safe for any net.
func (n Net) IsOptimal() bool { return n.Route != nil && n.Optimal }

// WireMetal returns the metal of a wire of d, as [Run] judges it. A horizontal
// or vertical wire gives a rectangle with its extensions, which is flat for a
// centre line. A slanted or styled wire gives a polygon.
func WireMetal(d *layout.Design, w layout.Wire) layout.Shape { return geom.WireMetal(d, w) }
