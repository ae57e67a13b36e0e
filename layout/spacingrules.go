package layout

// LengthThreshold replaces a layer's plain spacing where two shapes run side by
// side for at most Length.
type LengthThreshold struct {
	Min, Length int64
	// Ranged limits it to the gap around metal with a width from Low to High.
	// Then it replaces the ranged spacings too.
	Ranged    bool
	Low, High int64
	Statement Statement
}

// StubSpacing is a least gap around the first Length of a wire that leaves
// metal with a width from Low to High.
type StubSpacing struct {
	Min, Low, High, Length int64
	// StubRanged limits it to wires with a width from StubLow to StubHigh.
	StubRanged        bool
	StubLow, StubHigh int64
	Statement         Statement
}

// NotchSpacing is the least opening of a notch that is shallower than Length,
// or of any notch if Length is 0.
type NotchSpacing struct {
	Min, Length int64
	Statement   Statement
}

// NotchEndSpacing is a least gap behind the bottom of a notch. It holds if the
// metal there is thinner than Width, and the notch is at most NotchSpacing wide
// and at least NotchLength deep.
type NotchEndSpacing struct {
	Min, Width, NotchSpacing, NotchLength int64
	Statement                             Statement
}

// TwoWidthsTable gives a least gap by the widths of both shapes. Its columns
// have the headings of its rows.
type TwoWidthsTable struct {
	Rows      []TwoWidthsRow
	Statement Statement
}

// TwoWidthsRow holds for a shape wider than Width and, if HasRunLength, a run
// longer than RunLength.
type TwoWidthsRow struct {
	Width        int64
	HasRunLength bool
	RunLength    int64
	Gaps         []int64
}

// InfluenceTable spaces the wires that point at wide metal.
type InfluenceTable struct {
	Rows      []InfluenceRow
	Statement Statement
}

// InfluenceRow asks for Min between two wires that are perpendicular to metal
// wider than Width, and nearer to it than Within.
type InfluenceRow struct{ Width, Within, Min int64 }

// CornerSpacing is a least gap, in x or in y, between convex corners that face
// each other diagonally.
type CornerSpacing struct {
	// CornerOnly limits it to corners nearer than Within across the layer's direction.
	CornerOnly bool
	Within     int64
	// ExceptLineEnd excuses the corners of a line end shorter than that.
	ExceptLineEnd int64
	ExceptSameNet bool
	Rows          []CornerRow
	Statement     Statement
}

// CornerRow gives the gap at a corner of a wire wider than Width.
type CornerRow struct{ Width, Min int64 }

// LineEndKeepout keeps other polygons out of a box around each line end shorter
// than Width. With CornerOnly, it keeps out only their corners.
type LineEndKeepout struct {
	Width, Back, Side, Ahead int64
	CornerOnly               bool
	Statement                Statement
}
