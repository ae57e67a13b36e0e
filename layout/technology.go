package layout

// The IDs of a technology's parts.
type (
	// LayerID names a layer. Layers are in stack order, bottom first.
	LayerID int32
	// ViaDefID names a via definition.
	ViaDefID int32
	// WireRuleID names a non-default rule.
	WireRuleID int32
)

// NoLayer is the layer of an object that is on every layer.
const NoLayer LayerID = 0

// LayerKind is what a layer is for.
type LayerKind uint8

// The kinds of layer.
const (
	RoutingLayer LayerKind = iota
	CutLayer
	// OtherLayer is a well, implant or overlap layer. It carries no wire.
	OtherLayer
)

// Direction is the preferred direction of a routing layer.
type Direction uint8

// The preferred directions.
const (
	AnyDirection Direction = iota
	Horizontal
	Vertical
)

// Statement is the text and the place of the LEF statement that gave a rule,
// such as "SPACING 0.14". It is for reports; a rule made in code needs none.
type Statement struct {
	Text string
	Pos  Pos
}

// Technology holds the rules that belong to no one layer.
type Technology struct {
	// ManufacturingGrid is the pitch of all corners of metal, or 0.
	ManufacturingGrid int64
	// GridStatement is the one that gave ManufacturingGrid.
	GridStatement Statement
	// TrueObstructionWidth makes spacing rules see an obstruction at its own
	// width, not as a wire of minimum width (USEMINSPACING OBS OFF).
	TrueObstructionWidth bool
	// MaxXY measures clearance as the larger of dx and dy, not as Euclidean.
	MaxXY bool
	// Unchecked names the rules that were stated and are not in the model.
	Unchecked []string
}

// Layer is a layer and its rules. A zero value means that there is no such rule.
type Layer struct {
	Name      string
	Kind      LayerKind
	Direction Direction
	// Overlap marks the layer that gives macros their outlines, and MIMCap a
	// layer of capacitors, which is no step of the routing stack.
	Overlap, MIMCap bool
	// Pitch is the distance between tracks in x and in y, and Offset that of the
	// first one from the origin, if HasOffset.
	Pitch, Offset Point
	HasOffset     bool
	// WireExtension, if more than half the width, is how far a wire runs past a
	// via. DiagonalWidth, if not 0, is the width of a wire at 45 degrees.
	WireExtension, DiagonalWidth int64
	// Width is the default width of a wire, and MinWidth the least of any metal,
	// which is Width if 0. On a cut layer, Width is the least width of a cut.
	Width, MinWidth int64
	// MinArea is in square ticks. Each polygon must have that area or hold a
	// rectangle of one of MinSizes.
	MinArea     int64 `unit:"area"`
	MinSizes    []Point
	Spacings    []Spacing
	RunLengths  *RunLengthTable
	LineEnds    []LineEndSpacing
	CutSpacings []CutSpacing
	WidthTables []WidthTable

	// Further spacings on a routing layer.
	LengthThresholds []LengthThreshold
	TwoWidths        *TwoWidthsTable
	Influence        *InfluenceTable
	StubSpacings     []StubSpacing
	Notches          []NotchSpacing
	NotchEnds        []NotchEndSpacing
	CornerSpacings   []CornerSpacing
	LineEndKeepouts  []LineEndKeepout

	// Rules on the shapes of a routing layer, and on the vias that land on it.
	MinSteps      []MinStep
	EnclosedAreas []EnclosedArea
	MaxWidth      MaxWidth
	Protrusions   []Protrusion
	RectOnly      *RectOnly
	OnTrack       *OnTrack
	MinCuts       []MinCut

	// Further rules of a cut layer. A table that asks the same of all cuts is one of CutSpacings.
	CutClasses        []CutClass
	CutTables         []CutTable
	Orthogonal        *OrthogonalTable
	Enclosures        []Enclosure
	LineEndEnclosures []LineEndEnclosure
	ArraySpacings     []ArraySpacing

	// The statements of the rules that are no struct of their own.
	WidthStatement, MinWidthStatement, MinAreaStatement, MinSizeStatement Statement
	// Thickness, in units, gives metal its side area in the antenna ratios.
	Thickness float64
	Antennas  []AntennaRule
	Density   Density
	// Unchecked names the layer's rules that are not in the model, such as
	// "ACCURRENTDENSITY".
	Unchecked []string
	// Unread holds the statements of those that were not understood.
	Unread []Statement
	Pos    Pos
}

// Spacing is a least gap between metal on a routing layer.
type Spacing struct {
	Min int64
	// Ranged limits the rule to pairs of which either has a width from Low to High.
	Ranged    bool
	Low, High int64
	// OtherRanged asks too that the other shape have a width from OtherLow to OtherHigh.
	OtherRanged         bool
	OtherLow, OtherHigh int64
	// UseLengthThreshold lets the layer's [LengthThreshold] replace this rule.
	UseLengthThreshold bool
	// SameNet makes this the gap within one net, in place of the other rules;
	// with PowerOnly, within power and ground nets only.
	SameNet, PowerOnly bool
	Statement          Statement
}

// RunLengthTable gives a least gap by width and parallel run length.
type RunLengthTable struct {
	Widths, Lengths []int64
	// Gaps has a row for each width and a column for each length.
	Gaps      [][]int64
	Statement Statement
}

// LineEndSpacing keeps metal out of the box Min ahead of an edge shorter than
// Width, and Within past each of its sides.
type LineEndSpacing struct {
	Min, Width, Within int64
	// EndToEnd, if not 0, replaces Min when the facing edge is a line end too.
	EndToEnd int64
	// OneCut, if not 0, replaces EndToEnd where a cut touches one of the two
	// ends, and TwoCuts where cuts touch both.
	OneCut, TwoCuts int64
	// With HasExtension, Extension replaces Within for a facing line end, or
	// WrongWayExtension does on a wire across the layer's direction.
	HasExtension                 bool
	Extension, WrongWayExtension int64
	// OtherEndWidth, if not 0, replaces Width for the facing line end.
	OtherEndWidth int64
	// ParallelEdges is the number of sides (0, 1 or 2) that must have an edge
	// nearer than ParallelSpace, at most ParallelWithin behind the end.
	ParallelEdges                 int
	ParallelSpace, ParallelWithin int64
	Statement                     Statement
}

// CutSpacing is a least gap between cuts.
type CutSpacing struct {
	Min            int64
	CenterToCenter bool
	// SameNet makes this the gap within one net, in place of the other rules.
	SameNet bool
	// SameMetal does so for two cuts on one polygon of metal, above or below.
	SameMetal bool
	// ParallelOverlap limits the rule to cuts that face each other and are on no common polygon.
	ParallelOverlap bool
	// Area limits it to pairs of which either has at least that many square ticks.
	Area int64 `unit:"area"`
	// ExceptSamePower excuses two cuts of one power or ground net.
	ExceptSamePower bool
	// AdjacentCuts, if not 0, limits the rule to a cut with that many others
	// nearer than Within.
	AdjacentCuts int
	Within       int64
	// Other, if set, makes this a gap to the cuts of that layer. Stack then
	// allows two cuts with the same centre.
	Other     LayerID
	Stack     bool
	Statement Statement
}

// WidthTable lists the legal widths of a wire, ascending. Any width from the
// last one up is legal too.
type WidthTable struct {
	Widths []int64
	// WrongDirection makes this the table for wires across the preferred direction.
	WrongDirection bool
	Statement      Statement
}

// ViaDef is the shape of a via, around (0, 0). With no Shapes it joins its two
// layers at a point.
type ViaDef struct {
	Name        string
	Bottom, Top LayerID
	Shapes      []Shape
	// Undefined marks a via that no file gave; its layers may be unknown.
	Undefined bool
	// Default marks a via that a router may use for any net.
	Default bool
	Pos     Pos
}

// WireRule is a non-default rule.
type WireRule struct {
	Name string
	// HardSpacing makes the spacings rules. Without it they are wishes.
	HardSpacing bool
	Layers      []WireRuleLayer
	// Vias are those that the rule offers a router.
	Vias []ViaDefID
	Pos  Pos
}

// WireRuleLayer is what a non-default rule asks on one layer.
type WireRuleLayer struct {
	Layer          LayerID
	Width, Spacing int64
	// WireExtension and DiagonalWidth are as in a [Layer].
	WireExtension, DiagonalWidth int64
	// FlushAtVias ends a wire at the centre of a via, as an extension of 0 asks.
	FlushAtVias bool
}
