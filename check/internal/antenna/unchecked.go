package antenna

import (
	"fmt"
	"maps"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/layout"
)

// Unchecked names what the antenna limits of a chip ask, and its files cannot decide.
func Unchecked(c *chip.Chip) (names []string) {
	limited := map[int]bool{}
	thin := "" // the last metal so far with no thickness
	for _, l := range c.Layers.All() {
		if l.Kind == layout.RoutingLayer && l.Thickness == 0 {
			thin = l.Name
		}
		for _, rule := range l.Antennas {
			kind, limits := ratioLimitedBy(rule.Kind)
			limited[rule.Oxide] = limited[rule.Oxide] || limits
			if limits && l.Kind == layout.RoutingLayer && (kind == partialSide && thin == l.Name || kind == cumulativeSide && thin != "") {
				names = append(names, fmt.Sprintf("%s: ANTENNA%s (%s has no THICKNESS)", l.Name, rule.Kind, thin))
			}
		}
	}
	return append(slices.Compact(names), uncheckedPins(c.Design, c.Supplies(), limited)...)
}

// uncheckedPins names the pins on nets whose gates cannot be judged.
func uncheckedPins(d *layout.Design, supplies []bool, limited map[int]bool) (names []string) {
	type use struct {
		macro  layout.MacroID
		pin    int32
		supply bool
	}
	used := map[use]bool{}
	for _, c := range d.Connections.All() {
		used[use{c.Macro, c.Pin, supplies[c.Net]}] = true
	}
	const (
		noArea   = "antenna at inputs with no ANTENNAGATEAREA"
		noLayer  = "antenna values on a layer that no LEF defines"
		noModel  = "antenna at gates of an oxide that no layer limits"
		onSupply = "antenna on supply nets, whose diffusion no LEF gives"
	)
	macros := map[string]map[string]bool{noArea: {}, noLayer: {}, noModel: {}, onSupply: {}}
	tech, gates := newTechnology(d), false
	for u := range used {
		macro, values := d.Macros.At(u.macro), tech.macroPins[u.macro][u.pin]
		gates = gates || values.hasGate()
		switch pin := macro.Pins[u.pin]; {
		case u.supply && values.hasGate():
			macros[onSupply][macro.Name] = true
		case u.supply:
		case len(pin.Antenna) == 0 && pin.Direction == layout.Input:
			macros[noArea][macro.Name] = true
		case slices.ContainsFunc(values, func(v value) bool { return v.layer == unknownLayer }):
			macros[noLayer][macro.Name] = true
		case slices.ContainsFunc(values, func(v value) bool { return isGate(v) && !limited[v.Oxide] }):
			macros[noModel][macro.Name] = true
		}
	}
	for _, what := range [...]string{noArea, noLayer, noModel, onSupply} {
		if len(macros[what]) > 0 {
			list := finding.List("macro", slices.Sorted(maps.Keys(macros[what])), func(name string) string { return name })
			names = append(names, what+" ("+list+" left out)")
		}
	}
	for _, pin := range d.Pins.All() {
		gates = gates || tech.layerIDs.resolve(pin.Antenna).hasGate()
	}
	if !gates && len(macros[noArea]) == 0 && len(used) > 0 {
		names = append(names, "antenna (no pin on a net has an ANTENNAGATEAREA)")
	}
	return names
}
