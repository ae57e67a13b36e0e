package layout

// The IDs of a design's nets and their parts.
type (
	// NetID names a net.
	NetID int32
	// PinID names a pin.
	PinID int32
	// WireID names a wire.
	WireID int32
	// ViaID names a placed via.
	ViaID int32
	// PatchID names a patch.
	PatchID int32
	// StyleID names a polygon that is swept along wires (DEF's STYLES).
	StyleID int32
	// ObstacleID names an obstacle.
	ObstacleID int32
)

// NoNet is the net of an object that is on none.
const NoNet NetID = 0

// Use is what a net or pin carries.
type Use uint8

// The uses that matter to a check. Clocks, scan and the like are signals.
const (
	Signal Use = iota
	Power
	Ground
)

// PinDirection is the way that a signal passes a pin.
type PinDirection uint8

// The directions, seen from the macro or design that the pin belongs to.
const (
	// UnknownDirection is that of a pin whose file states none.
	UnknownDirection PinDirection = iota
	Input
	// Output includes tristate outputs.
	Output
	InOut
	Feedthrough
)

// Status says who may move a cell or a piece of wiring.
type Status uint8

// The statuses of DEF.
const (
	// Movable is PLACED for a cell, and ROUTED for wiring.
	Movable Status = iota
	// Fixed objects are left alone by tools, and may be moved by hand.
	Fixed
	// Cover objects belong to a cover macro, and may not be moved at all.
	Cover
)

// Listing says which sections of a DEF list a net.
type Listing uint8

// The listings. Every net of another format is Regular.
const (
	// Regular nets are in NETS only.
	Regular Listing = iota
	// Special nets are in SPECIALNETS only.
	Special
	// RegularAndSpecial nets are in both.
	RegularAndSpecial
)

// Net is a set of pins that must be connected. Pins, wires, vias, patches and
// connections each name their net.
type Net struct {
	Name    string
	Use     Use
	Listing Listing
	// Rule is the net's non-default rule, or 0.
	Rule WireRuleID
	Pos  Pos
}

// Pin is a terminal of the design itself: a point, or metal if it has Ports.
// The pins of placed cells are [Connection] values.
type Pin struct {
	Name string
	Net  NetID
	// Layer is the layer of a point pin. With NoLayer it is on every layer.
	Layer LayerID
	// At is the point of a point pin, and a point on the metal of any other.
	At Point
	// Ports hold the pin's metal, in place. The shapes of one port are joined;
	// each port must be reached.
	Ports [][]Shape
	// Antenna tells what lies outside the design.
	Antenna []AntennaValue
	// Unplaced marks a pin that has no position yet.
	Unplaced bool
	// Logical marks an unplaced pin that needs no place: it only names a net that ends on a pad.
	Logical   bool
	Direction PinDirection
	// Relisted marks a copy of the pin of the same name, on a further net that
	// lists that pin. A check reports it.
	Relisted bool
	Pos      Pos
}

// Wire is one straight piece of a net.
type Wire struct {
	Segment
	// Width is 0 for a centre line. Otherwise it is even, in ticks.
	Width int64
	// ExtendA and ExtendB say how far the metal runs past A and past B.
	ExtendA, ExtendB int64
	Net              NetID
	// Layer is NoLayer for a wire that is on every layer.
	Layer LayerID
	// Style, if not 0, is swept along the segment in place of width and extensions.
	Style StyleID
	// Rule is the non-default rule that this wire follows, or 0.
	Rule WireRuleID
	// Special marks wiring from DEF's SPECIALNETS.
	Special bool
	Status  Status
	Pos     Pos
}

// Via is a placed [ViaDef].
type Via struct {
	At     Point
	Def    ViaDefID
	Net    NetID
	Orient Orient
	// Special marks a via from DEF's SPECIALNETS or FILLS.
	Special bool
	Status  Status
	Pos     Pos
}

// Patch is routed metal with no centre line and no length: a RECT or POLYGON
// in a net's wiring or, with NoNet, a fill.
type Patch struct {
	Shape
	Net NetID
	// Special marks a patch from DEF's SPECIALNETS or FILLS.
	Special bool
	Status  Status
	Pos     Pos
}

// Obstacle is an open set that wires must stay out of: they may touch it.
type Obstacle struct {
	Name string
	Shape
	// Soft lets a net enter, by at most Limit for each connected piece.
	Soft  bool
	Limit int64
	// Spacing, if HasSpacing, replaces every spacing rule for this shape.
	HasSpacing bool
	Spacing    int64
	// RuleWidth, if not 0, is the shape's width in the spacing rules.
	RuleWidth int64
	// ExceptPower lets power and ground nets pass.
	ExceptPower bool
	Pos         Pos
}
