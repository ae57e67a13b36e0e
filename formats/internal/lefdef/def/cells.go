package def

import (
	"bytes"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/lefdef/kept"
	"github.com/keepout-eda/keepout/layout"
)

// cellEntry reads an entry of COMPONENTS.
func (p *parser) cellEntry() {
	cell := layout.Instance{Name: p.name("COMPONENT"), Pos: p.pos(), Unplaced: true}
	macro := p.nameOf("MACRO")
	p.cellNets(cell)
	for keyword, start := p.option(); keyword != nil; keyword, start = p.option() {
		switch string(keyword) {
		case "PLACED":
			p.place(&cell, layout.Movable)
		case "FIXED":
			p.place(&cell, layout.Fixed)
		case "COVER":
			p.place(&cell, layout.Cover)
		case "UNPLACED":
			p.skipOption()
		case "ROUTEHALO":
			p.unchecked("ROUTEHALO")
			p.keepOption(start)
		case "FOREIGN", "REGION":
			p.keepOptionWithPoints(start)
		case "SOURCE", "EEQMASTER", "GENERATE", "WEIGHT", "MASKSHIFT", "HALO", "PROPERTY":
			p.keepOption(start)
		default:
			p.unknownOption(keyword, start)
		}
	}
	options := ""
	if len(p.options) > 0 {
		options = p.intern(p.options)
	}
	p.out.cells.add(cell, options)
	p.out.macros = append(p.out.macros, macro)
}

func (p *parser) place(cell *layout.Instance, status layout.Status) {
	t := p.placement()
	cell.At, cell.Orient, cell.Unplaced, cell.Status = t.Shift, t.Orient, false, status
}

func (r *reader) mergeCells(b *batch) error {
	var id layout.MacroID
	for i, name := range b.macros {
		if i == 0 || !bytes.Equal(name, b.macros[i-1]) {
			var err error
			if id, err = r.macro(name, b.cells.items[i].Pos); err != nil {
				return err
			}
		}
		b.cells.items[i].Macro = id
	}
	r.cellNets = append(r.cellNets, b.cellNets...)
	b.macros, b.cellNets = b.macros[:0], b.cellNets[:0]
	drain(r, &b.cells, &r.design.Instances, kept.CellOptions, func(c layout.Instance) layout.Pos { return c.Pos })
	return nil
}

// macro returns the macro with that name, and adds it to the design on first use.
func (r *reader) macro(name []byte, pos layout.Pos) (layout.MacroID, error) {
	if id, ok := r.macroIDs[string(name)]; ok {
		return id, nil
	}
	m, dialect, err := r.catalog.Macro(string(name), pos)
	if err != nil {
		return 0, err
	}
	pins := macroPins{index: make(map[string]int32, len(m.Pins)), dialect: dialect}
	for i, pin := range m.Pins {
		pins.index[pin.Name] = int32(i)
	}
	r.macros, r.macroIDs[m.Name] = append(r.macros, pins), r.design.Macros.Add(m)
	return r.macroIDs[m.Name], nil
}

// needPin is findPin for a pin that must exist. It adds one with no shapes otherwise.
func (r *reader) needPin(macro layout.MacroID, name string, pos layout.Pos) int32 {
	i, ok := r.findPin(macro, name)
	if !ok {
		m := r.design.Macros.At(macro)
		if !m.Undefined {
			r.catalog.Missing.Add(pos, "macro %s has no pin %s", m.Name, name)
		}
		i, m.Pins = int32(len(m.Pins)), append(m.Pins, layout.MacroPin{Name: name, Pos: pos})
		r.design.Macros.Set(macro, m)
		if r.spellings != nil {
			r.macros[macro].meanings[r.dialect.Meaning(strings.ToUpper(name))] = i
		}
	}
	r.macros[macro].index[name] = i
	return i
}
