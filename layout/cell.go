package layout

// The IDs of a chip's cells.
type (
	// MacroID names a cell master.
	MacroID int32
	// InstanceID names a cell.
	InstanceID int32
	// ConnectionID names a connection.
	ConnectionID int32
)

// Macro is a cell master. Its shapes have LEF's ORIGIN added, so its outline
// runs from (0, 0) to Size.
type Macro struct {
	Name string
	// Class is the first word of LEF's CLASS, such as "CORE" or "BLOCK".
	Class string
	// Subclass is the second word, such as "BUMP" after "COVER", or empty.
	Subclass     string
	Size         Point
	Pins         []MacroPin
	Obstructions []Obstacle
	// Undefined marks a macro that no LEF gave. Its pins have only the names
	// that nets call them by.
	Undefined bool
	Pos       Pos
}

// MacroPin is a pin of a macro. All its shapes are joined inside the cell.
type MacroPin struct {
	Name      string
	Use       Use
	Direction PinDirection
	Shapes    []Shape
	// MustJoin names a pin of the same macro that this one needs a wire to.
	MustJoin string
	Antenna  []AntennaValue
	Pos      Pos
}

// Instance is a cell: a macro in a place.
type Instance struct {
	Name string
	// At is the lower left corner of the turned outline.
	At       Point
	Macro    MacroID
	Orient   Orient
	Unplaced bool
	Status   Status
	Pos      Pos
}

// Transform returns the map from the coordinates of the cell's macro, which
// has the given size, to the design's.
func (c Instance) Transform(size Point) Transform {
	turned := Transform{Orient: c.Orient}.Rect(Rect{Max: size})
	return Transform{Orient: c.Orient, Shift: c.At.Sub(turned.Min)}
}

// Connection puts a pin of a cell on a net. With Instance 0 it stands for that
// pin of every cell of Macro, as DEF's "( * VDD )" does; a connection that
// names the cell overrides it. A pin that two nets list has a connection for
// each, which a check reports.
type Connection struct {
	Net      NetID
	Instance InstanceID
	Macro    MacroID
	// Pin is an index into the macro's Pins.
	Pin int32
	Pos Pos
}
