// Package finding is the form in which the checking engines hand what they
// find to package check.
//
// Start at [Finding].
package finding

import "github.com/keepout-eda/keepout/layout"

// Rule is the name of a rule.
type Rule string

// The rules.
const (
	Obstacle      Rule = "obstacle"
	SoftLength    Rule = "soft-length"
	Open          Rule = "open"
	Short         Rule = "short"
	Crossing      Rule = "crossing"
	Outside       Rule = "outside"
	Angle         Rule = "angle"
	PinBlocked    Rule = "pin-blocked"
	Spacing       Rule = "spacing"
	CutSpacing    Rule = "cut-spacing"
	Width         Rule = "width"
	MinArea       Rule = "min-area"
	OffGrid       Rule = "off-grid"
	Enclosure     Rule = "enclosure"
	MinCut        Rule = "min-cut"
	MinStep       Rule = "min-step"
	EnclosedArea  Rule = "enclosed-area"
	MaxWidth      Rule = "max-width"
	Shape         Rule = "shape"
	OffTrack      Rule = "off-track"
	Antenna       Rule = "antenna"
	Density       Rule = "density"
	Edge          Rule = "edge"
	ClaimedLength Rule = "claimed-length"
	Loop          Rule = "loop"
	Dangling      Rule = "dangling"
	Duplicate     Rule = "duplicate"
	Overlap       Rule = "overlap"
	Floating      Rule = "floating"
	Unpowered     Rule = "unpowered"
)

// LoosePiece is the detail of a dangling piece of metal, as opposed to a wire's end.
const LoosePiece = "piece"

// Place is the part of a violation's ID that says where it is.
type Place struct {
	Layer layout.LayerID
	Box   layout.Rect
}

// Finding is one physical fault.
type Finding struct {
	Rule Rule
	// Nets are the nets that take part, in any order.
	Nets []layout.NetID
	// Obstacle names what else takes part: an obstacle, a cell's obstruction
	// ("u7/OBS") or a pin that is on no net ("u7/A").
	Obstacle string
	// Detail tells apart findings that agree in all else, such as two edges of
	// a graph with no coordinates. It goes into the violation's ID.
	Detail string
	Layer  layout.LayerID
	Box    layout.Rect
	// Former lists the other places where release 1.0.0 reported the fault.
	Former []Place
	// Measured and Required are in units (or square units, or pieces).
	// Both are 0 for a rule that measures nothing.
	Measured, Required float64
	// Message is one plain clause that names what is wrong, with its values in units.
	Message string
	// Statement is the rule that asks for it, as its file states it, with its source.
	Statement string
	// Warning lowers this finding of a rule that otherwise gives errors.
	Warning bool
	// Metal and Gates are the piece and the gates of an antenna, in units.
	Metal [][4]float64
	Gates []Gate
	// Pos is the source of the routed object at fault.
	Pos layout.Pos
}
