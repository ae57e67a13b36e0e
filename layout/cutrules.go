package layout

// Side says which neighbour in the stack a rule speaks of.
type Side uint8

// The sides.
const (
	BothSides Side = iota
	Above
	Below
)

// CutClass names the cuts that are Width by Length, either way round. Length is
// Width if 0. One of them counts as Cuts cuts, or as one if that is 0.
type CutClass struct {
	Name          string
	Width, Length int64
	Cuts          int
	Statement     Statement
}

// Enclosure asks that metal pass a cut by First on two opposite sides and by
// Second on the others. A layer's enclosures are alternatives.
type Enclosure struct {
	// Class, if set, limits the rule to the cuts of that class.
	Class         string
	Side          Side
	First, Second int64
	// EndSide puts First at the cut's short edges.
	EndSide bool
	// AtLineEnd limits the rule to a cut at a line end shorter than LineEnd, and
	// puts First towards that end. With LineEndOnly, it is no alternative there.
	AtLineEnd   bool
	LineEnd     int64
	LineEndOnly bool
	// Width makes it replace those with a smaller one on metal at least that
	// wide, unless ExtraCut is not 0 and another cut is at most that far away.
	Width, ExtraCut int64
	// Length limits it to metal that runs at least that far through the cut.
	Length    int64
	Statement Statement
}

// LineEndEnclosure asks that a line end shorter than Width lie at least
// Overhang past a cut. It holds beside the layer's enclosures.
type LineEndEnclosure struct {
	Width     int64
	Class     string
	Side      Side
	Overhang  int64
	Statement Statement
}

// ArraySpacing asks that a via with many cuts in both directions be built of
// blocks, in one of several ways.
type ArraySpacing struct {
	Class string
	// LongArray lets a block have any number of cuts in one direction.
	LongArray bool
	// Width limits the rule to vias on metal at least that wide.
	Width int64
	// CutSpacing is the least gap between the cuts of a block.
	CutSpacing int64
	Blocks     []ArrayBlock
	Statement  Statement
}

// ArrayBlock allows blocks of Cuts by Cuts that are Min apart.
type ArrayBlock struct {
	Cuts int
	Min  int64
}

// MinCut is the least number of Cuts in a via on metal wider than Width.
type MinCut struct {
	Cuts  int
	Width int64
	// Within, if not 0, counts cuts together only if they are nearer than that.
	Within int64
	// From says which cut layer the rule holds for.
	From Side
	// Distance, if not 0, moves the rule to the vias on thin wires that are nearer
	// than that to such metal, if it is longer than Length.
	Length, Distance int64
	Statement        Statement
}

// CutEdge is the short or the long edges of a cut.
type CutEdge uint8

// The edges of a cut.
const (
	AnyEdge CutEdge = iota
	EndEdge
	SideEdge
)

// CutHeading heads a row or column of a [CutTable]. The class ALL is every cut.
type CutHeading struct {
	Class string
	Edge  CutEdge
}

// CutTable gives a least gap between cuts by their classes.
type CutTable struct {
	// Default holds for cuts that no row and column describe.
	Default int64
	// SameNet and SameMetal are as in a [CutSpacing].
	SameNet, SameMetal bool
	// Other, if set, is the layer of the rows' cuts.
	Other LayerID
	// CenterToCenter lists the pairs of classes that are measured between centres.
	CenterToCenter [][2]string
	Columns        []CutHeading
	Rows           []CutRow
	Statement      Statement
}

// CutRow has two gaps for each column of a [CutTable]: between corners, and
// between edges that face each other.
type CutRow struct {
	Heading CutHeading
	Gaps    [][2]int64
}

// OrthogonalTable spaces a cut from its neighbours in one direction, if it has
// a close one in the other.
type OrthogonalTable struct {
	Rows      []OrthogonalRow
	Statement Statement
}

// OrthogonalRow asks for Min if that neighbour is nearer than Within.
type OrthogonalRow struct{ Within, Min int64 }
