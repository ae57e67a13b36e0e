package layout

// StepKind is what the two long edges around a run of short ones would form.
type StepKind uint8

// The kinds of run.
const (
	OutsideCorner StepKind = iota
	InsideCorner
	// Step lies between two parallel edges that face the same way.
	Step
)

// MinStep forbids runs of edges shorter than Length: two or more at a corner,
// or one or more at a step.
type MinStep struct {
	Length int64
	Kind   StepKind
	// LengthSum excuses a run whose edges add up to no more than that.
	LengthSum int64
	// HasMaxEdges forbids, whatever its kind, any run of more than MaxEdges.
	HasMaxEdges bool
	MaxEdges    int
	Statement   Statement
}

// EnclosedArea is the least area of a hole in metal, in square ticks. With a
// Width, it holds only if some metal around the hole is wider than that.
type EnclosedArea struct {
	Area      int64 `unit:"area"`
	Width     int64
	Statement Statement
}

// MaxWidth is the greatest width of metal, if Width is not 0.
type MaxWidth struct {
	Width     int64
	Statement Statement
}

// Protrusion is the least Length of metal narrower than Width that leaves metal
// at least WideWidth wide.
type Protrusion struct {
	Width, Length, WideWidth int64
	Statement                Statement
}

// RectOnly asks that each polygon be a rectangle.
type RectOnly struct {
	// ExceptNonCorePins excuses connections to cells whose class is not CORE.
	ExceptNonCorePins bool
	Statement         Statement
}

// OnTrack asks that wires along the layer's direction lie on its tracks.
type OnTrack struct {
	// ExceptWidth, if not 0, excuses wider wires.
	ExceptWidth int64
	Statement   Statement
}
