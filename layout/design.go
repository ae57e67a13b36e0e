package layout

import "slices"

// Seams says whether a wire may run along the edge that two obstacles share.
type Seams string

// The seam conventions. The zero value is "not stated", which acts as closed.
const (
	// SeamsClosed blocks the shared edge: the obstacle is the union.
	SeamsClosed Seams = "closed"
	// SeamsOpen lets each obstacle stand alone, as the routing literature does.
	SeamsOpen Seams = "open"
)

// Metric is the set of directions that wires may take.
type Metric string

// The metrics. The zero value is "not stated": rectilinear for routing,
// octilinear for checking.
const (
	// Rectilinear wires are horizontal or vertical.
	Rectilinear Metric = "rect"
	// Octilinear wires may also run at 45 degrees.
	Octilinear Metric = "oct"
)

// Design is a chip, a planar instance or a graph. The zero Design is empty,
// on a grid of one tick per unit.
type Design struct {
	Name string
	// Format names the format that the design was read from, such as "def".
	Format string
	// Unit is the unit of length: "um" on a chip, and empty where the file names none.
	Unit string
	// Grid is the grid of every coordinate and distance in the design.
	Grid Grid
	// FileGrid is the grid that the file declared (DEF's UNITS), or 0.
	// It divides Grid.
	FileGrid Grid
	Seams    Seams
	Metric   Metric
	// Boundary is the die or routing region, or nil if there is none.
	Boundary Polygon
	// ViaCost is the length that a via from one routing layer to the next
	// costs, if HasViaCost says that the file states one.
	ViaCost    int64
	HasViaCost bool
	// Grown is the spacing by which the obstacles have already been grown, and
	// the boundary shrunk. Only a writer needs it, to undo that.
	Grown int64
	// JoinsAtEnds makes a wire join other metal only at its two ends, and
	// another wire only at one of that wire's, as in the ICCAD 2017 contest.
	JoinsAtEnds bool

	Layers    Table[LayerID, Layer]
	Obstacles Table[ObstacleID, Obstacle]
	Nets      Table[NetID, Net]
	Pins      Table[PinID, Pin]
	Wires     Table[WireID, Wire]
	Vias      Table[ViaID, Via]
	Patches   Table[PatchID, Patch]

	Technology  Technology
	ViaDefs     Table[ViaDefID, ViaDef]
	WireRules   Table[WireRuleID, WireRule]
	Styles      Table[StyleID, Polygon]
	Macros      Table[MacroID, Macro]
	Instances   Table[InstanceID, Instance]
	Connections Table[ConnectionID, Connection]
	Tracks      Table[TracksID, Tracks]
	// FillBlockages keep out fill, and no wire.
	FillBlockages Table[ObstacleID, Obstacle]
	// NoNetlist marks a design with cells whose DEF has no NETS section.
	NoNetlist bool

	// Graph is set for a graph instance, which has no nets, pins or wires.
	Graph *Graph
	// Claim is the weight that a graph's solution stated before it became wires,
	// like [Solution.Claimed]. It concerns the wires from its own source.
	Claim Remark
	// Routing is set on a design that a router returned.
	Routing *Routing
	// Skeletons is set on a design whose obstacles were simplified.
	Skeletons []Skeleton

	Sources  Table[SourceID, Source]
	Verbatim Table[VerbatimID, Verbatim]
	// Warnings are slips in the input that left no doubt about its meaning.
	Warnings []Remark
	// Missing names shapes that the input refers to and does not give, such as
	// a placed cell's macro. A design that misses any is never clean.
	Missing []Remark
}

// Clone returns a copy of d that can be changed without changing d.
func (d *Design) Clone() *Design {
	c := *d
	c.Layers.detach()
	c.Obstacles.detach()
	c.Nets.detach()
	c.Pins.detach()
	c.Wires.detach()
	c.Vias.detach()
	c.Patches.detach()
	c.ViaDefs.detach()
	c.WireRules.detach()
	c.Styles.detach()
	c.Macros.detach()
	c.Instances.detach()
	c.Connections.detach()
	c.Tracks.detach()
	c.FillBlockages.detach()
	c.Sources.detach()
	c.Verbatim.detach()
	c.Graph = d.Graph.clone()
	c.Routing = d.Routing.clone()
	c.Skeletons = slices.Clone(d.Skeletons)
	c.Warnings = slices.Clone(d.Warnings)
	c.Missing = slices.Clone(d.Missing)
	return &c
}

// LayerNamed returns the layer with that name, or NoLayer.
func (d *Design) LayerNamed(name string) LayerID {
	for id, layer := range d.Layers.All() {
		if layer.Name == name {
			return id
		}
	}
	return NoLayer
}
