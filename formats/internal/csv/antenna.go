package csv

import (
	"errors"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/lefdef/scan"
	"github.com/keepout-eda/keepout/formats/internal/statement"
	"github.com/keepout-eda/keepout/layout"
)

// pinAntenna adds LEF's antenna statements to a pin of a macro or, with no
// macro, to the design's last pin of that name.
func (r *reader) pinAntenna() {
	if !r.has(colMacro) {
		if id, ok := declared(r, r.names.pins, colName, pinKind); ok {
			p := r.Pins.At(id)
			r.antennaValues(&p.Antenna)
			r.Pins.Set(id, p)
		}
		return
	}
	id, _ := declared(r, r.names.macros, colMacro, macroKind)
	if index, known := r.names.macroPins[macroPin{id, r.required(colName)}]; known {
		r.antennaValues(&r.Macros.At(id).Pins[index].Antenna)
	} else {
		r.failf("the macro %.60q has no pin %.60q", r.Macros.At(id).Name, r.peek(colName))
	}
}

func (r *reader) antennaValues(values *[]layout.AntennaValue) {
	s, form := scan.New("", []byte(r.required(colValue)+"\n;")), statement.OfMacroPin()
	for s.Err == nil && s.Peek() != 0 {
		if s.Accept(';') {
			continue
		}
		if keyword := s.Keyword(); !form.Read(&s, string(keyword), values) {
			s.Reject(keyword, "an antenna statement of a pin, such as ANTENNAGATEAREA")
		}
		s.Expect(';')
	}
	if s.Err != nil {
		r.failf("column value: %w", errors.Unwrap(s.Err))
	}
}

func (w *writer) pinAntenna(macro, pin string, values []layout.AntennaValue) {
	if len(values) > 0 {
		w.put(pinAntennaKind, pin, func(r *row) {
			r[colMacro], r[colValue] = macro, strings.Join(statement.OfMacroPin().Write(values), " ; ")
		})
	}
}
