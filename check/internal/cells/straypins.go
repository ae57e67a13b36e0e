package cells

import (
	"fmt"
	"strings"

	"github.com/keepout-eda/keepout/layout"
)

// StrayPins warns of each pin of a used macro that has metal far outside the
// macro's size, which is nearly always a typing error. Far is half the height of
// a standard cell, and a quarter of the longer side of any other.
func StrayPins(d *layout.Design) (warnings []layout.Remark) {
	used := make([]bool, d.Macros.Len()+1)
	for _, cell := range d.Instances.All() {
		used[cell.Macro] = true
	}
	for id, m := range d.Macros.All() {
		if !used[id] || m.Size.X == 0 || m.Size.Y == 0 {
			continue
		}
		far := max(m.Size.X, m.Size.Y) / 4
		if strings.EqualFold(m.Class, "CORE") || strings.EqualFold(m.Class, "ENDCAP") {
			far = m.Size.Y / 2
		}
		for _, pin := range m.Pins {
			var by int64
			for _, s := range pin.Shapes {
				if b := s.Bounds(); d.Layers.At(s.Layer).Kind != layout.OtherLayer {
					by = max(by, -b.Min.X, -b.Min.Y, b.Max.X-m.Size.X, b.Max.Y-m.Size.Y)
				}
			}
			if by > far {
				warnings = append(warnings, layout.Remark{Pos: pin.Pos, Text: fmt.Sprintf(
					"pin %s of macro %s reaches %s outside the macro's size of %s by %s; if that is a slip, errors around its cells follow from it",
					pin.Name, m.Name, d.Grid.Format(by), d.Grid.Format(m.Size.X), d.Grid.Format(m.Size.Y))})
			}
		}
	}
	return warnings
}
