// Package kept says how the DEF reader stores what the model has no field for,
// as [layout.Verbatim] values, so that the DEF writer can put it back.
//
// A statement or section that is not interpreted at all is kept whole, under
// its keyword. The constants here name the other sections.
//
// Start at kept.go.
package kept

import "strings"

// Format is the Format of DEF designs and of their verbatim text.
const Format = "def"

// Sections that hold runs. A design may have millions of objects, most with
// the options of the one before, so an entry is made only where they change.
// It holds from its Pos on, or from the object Owner on that line if Owner is
// not 0. Objects are found by their Pos, so that removing some harms no others.
const (
	// CellOptions are those besides the placement, as in "+ SOURCE DIST".
	CellOptions = "cell options"
	// WireOptions, ViaOptions and PatchOptions hold a [Wiring].
	WireOptions  = "wire options"
	ViaOptions   = "via options"
	PatchOptions = "patch options"
	// BlockageOptions are those of a routing blockage that the model lacks.
	BlockageOptions = "blockage options"
	// FillBlockageOptions are the same for a blockage of fill.
	FillBlockageOptions = "fill blockage options"
)

// DefaultWiring is the text of a run of wiring before any entry.
const DefaultWiring = "+ ROUTED"

// Sections whose Owner is a net or a pin.
const (
	// NetOptions and SpecialNetOptions have an entry for each entry of the DEF
	// that has options, and for each that lists a net again.
	NetOptions        = "net options"
	SpecialNetOptions = "special net options"
	// Subnets hold a SUBNET option up to its wiring.
	Subnets = "subnets"
	// Unresolved holds a connection that names nothing in the design.
	Unresolved = "unresolved connections"
	// Synthesized holds the names "cell pin" of a connection with that option.
	Synthesized = "synthesized connections"
	// Unwritable gives a reason why the model does not hold all of a net's wiring.
	Unwritable = "wiring of unknown shape"
	PinOptions = "pin options"
	// PinNet holds the name of the net of a pin that is on none in the model.
	PinNet = "nets of lone pins"
)

// Sections whose text spells an object of the model in a way that the model
// does not hold, such as a via's parameters. The text is [Stamped].
const (
	PinText  = "port options"
	ViaText  = "via parameters"
	RuleText = "non-default rule options"
)

// Libraries has an entry for each LEF that the design was read with. Its Owner
// is that file's SourceID.
const Libraries = "LEF libraries"

// Sections with no Owner.
const (
	// OtherBlockages holds an entry that blocks placement or slots.
	OtherBlockages = "placement and slot blockages"
	// TrimFills holds an entry of SPECIALNETS with the metal under trim shapes.
	TrimFills = "trim metal fills"
)

// Extension is the tag of the BEGINEXT block that carries what a planar design
// has and DEF lacks.
const Extension = `"keepout"`

// UncheckedProperty is the LEF property that names a rule which a design was
// known to have, and whose values it did not hold.
const UncheckedProperty = "keepoutUnchecked"

// UnstatedProperty is the LEF property that lists the statements of a layer which
// were made up, because other readers require them.
const UnstatedProperty = "keepoutUnstated"

// Wiring is what DEF says about a wire, via or patch besides its shape.
type Wiring struct {
	Subnet string
	// Status is ROUTED, NOSHIELD, or SHIELD and a net. A fill has none. FIXED
	// and COVER are in the model, and are ROUTED here.
	Status      string
	Shape, Mask string
	// Layer is the layer of the path that placed a via which nothing defines.
	Layer string
	OPC   bool
}

// String returns the options as DEF spells them.
func (w Wiring) String() string {
	var parts []string
	for _, option := range [][2]string{{"SUBNET ", w.Subnet}, {"", w.Status}, {"SHAPE ", w.Shape}, {"MASK ", w.Mask}, {"LAYER ", w.Layer}} {
		if option[1] != "" {
			parts = append(parts, "+ "+option[0]+option[1])
		}
	}
	if w.OPC {
		parts = append(parts, "+ OPC")
	}
	return strings.Join(parts, " ")
}

// ParseWiring undoes [Wiring.String].
func ParseWiring(text string) (w Wiring) {
	for option := range strings.SplitSeq(strings.TrimPrefix(text, "+ "), " + ") {
		switch name, value, _ := strings.Cut(option, " "); name {
		case "SUBNET":
			w.Subnet = value
		case "SHAPE":
			w.Shape = value
		case "MASK":
			w.Mask = value
		case "LAYER":
			w.Layer = value
		case "OPC":
			w.OPC = true
		default:
			w.Status = option
		}
	}
	return w
}

var wildcards = strings.NewReplacer(`\\`, `\\`, `\*`, `\*`, `\%`, `\%`, `*`, `\*`, `%`, `\%`)

// EscapeWildcards returns the name of a cell as a special net must spell it, to be no pattern.
func EscapeWildcards(name string) string { return wildcards.Replace(name) }
