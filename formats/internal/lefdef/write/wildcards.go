package write

import (
	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/layout"
)

// expandWildcards lists cell by cell each wildcard that "( * pin )" would not
// spell, because some macro has a pin of that name which it leaves out.
func (c *adapter) expandWildcards() {
	type wildcard struct {
		net layout.NetID
		pin string
	}
	type cellPin struct {
		cell layout.InstanceID
		pin  int32
	}
	key := func(conn layout.Connection) wildcard {
		return wildcard{conn.Net, c.Macros.At(conn.Macro).Pins[conn.Pin].Name}
	}
	macrosWith, covered := map[string]int{}, map[wildcard]int{}
	for _, macro := range c.Macros.All() {
		for _, pin := range macro.Pins {
			macrosWith[pin.Name]++
		}
	}
	for _, conn := range c.Connections.All() {
		if conn.Instance == 0 {
			covered[key(conn)]++
		}
	}
	partial := func(conn layout.Connection) bool {
		return conn.Instance == 0 && covered[key(conn)] < macrosWith[key(conn).pin]
	}
	if build.CountIf(&c.Connections, partial) == 0 {
		return
	}
	named, cells := map[cellPin]bool{}, map[layout.MacroID][]layout.InstanceID{}
	for _, conn := range c.Connections.All() {
		named[cellPin{conn.Instance, conn.Pin}] = true
	}
	for id, cell := range c.Instances.All() {
		cells[cell.Macro] = append(cells[cell.Macro], id)
	}
	rewrite(&c.Connections, partial, func(conn layout.Connection) (each []layout.Connection) {
		for _, conn.Instance = range cells[conn.Macro] {
			if !named[cellPin{conn.Instance, conn.Pin}] {
				each = append(each, conn)
			}
		}
		return each
	})
}
