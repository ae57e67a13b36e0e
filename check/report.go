package check

// Schema is the version of the JSON form of a [Result].
const Schema = 1

// Result is one run of keepout. Its JSON form is the saved result.
type Result struct {
	Schema  int    `json:"schema"`
	Version string `json:"version"`
	// Command is the command that made the result, such as "check".
	Command string `json:"command,omitempty"`
	// Options holds the values of the flags that bear on the result, by name.
	Options map[string][]string `json:"options"`
	Designs []*Report           `json:"designs"`
	// Skipped lists the files of a folder that hold no design, and those of a
	// baseline that the run lacks.
	Skipped []Skipped `json:"skipped,omitempty"`
	// StaleWaivers lists the waivers that matched no violation.
	StaleWaivers []StaleWaiver `json:"stale_waivers,omitempty"`
}

// Skipped is a file that was not read.
type Skipped struct {
	File   string `json:"file"`
	Reason string `json:"reason"`
}

// StaleWaiver is a waiver that matched no violation.
type StaleWaiver struct {
	// Source is the waiver's file and line.
	Source string `json:"source"`
	// Match is its ID or pattern, as text.
	Match  string `json:"match"`
	Reason string `json:"reason"`
}

// Verdict is the outcome for one design. It is empty if the design was not checked.
type Verdict string

// The verdicts.
const (
	// Clean means that no violation fails and no shape is missing.
	Clean Verdict = "clean"
	// Violations means that a violation fails, or a net could not be routed.
	Violations Verdict = "violations"
	// Incomplete means that no error was found, but shapes are missing.
	Incomplete Verdict = "incomplete"
)

// Severity says whether a violation fails a design.
type Severity string

// The severities.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
)

// Report is what is known about one design. Lengths and coordinates are in
// the design's units.
type Report struct {
	File string `json:"file"`
	Name string `json:"name"`
	// Instance counts from 1 in a file of several designs, and is 0 otherwise.
	Instance int `json:"instance,omitempty"`
	// Command and Options are set where merged results differ in them.
	Command string              `json:"command,omitempty"`
	Options map[string][]string `json:"options,omitempty"`
	// Solver names the source of the solution, where several are compared.
	Solver string  `json:"solver,omitempty"`
	Format string  `json:"format"`
	Unit   string  `json:"unit,omitempty"`
	Inputs []Input `json:"inputs"`
	// Error is set if the design could not be read, and then little else is.
	Error   string  `json:"error,omitempty"`
	Verdict Verdict `json:"verdict,omitempty"`
	Seams   string  `json:"seams,omitempty"`
	Metric  string  `json:"metric,omitempty"`
	// Checked names the rules that were applied.
	Checked []string `json:"checked"`
	// NotChecked names what the input asks for and no applied rule covers.
	NotChecked []string `json:"not_checked"`
	// Missing names the shapes that the input refers to and does not give.
	Missing []string `json:"missing,omitempty"`
	// Warnings are slips in the input, each with its file and line.
	Warnings []string `json:"warnings,omitempty"`
	// Notes qualify the result, such as that nets were routed each on its own.
	Notes []string `json:"notes,omitempty"`
	// Losses lists what a conversion could not carry.
	Losses []string `json:"losses,omitempty"`
	Counts Counts   `json:"counts"`
	// Length is the centre-line length of all signal nets.
	Length float64 `json:"length"`
	// Cost is the length of the wires that a router added, plus ViaCost for each
	// step of their vias. If a design states a via cost and was only checked, all its wiring counts.
	Cost    *float64 `json:"cost,omitempty"`
	ViaCost float64  `json:"via_cost,omitempty"`
	// Seconds is the time that the command worked on the design, if that was asked for.
	Seconds   float64    `json:"seconds,omitempty"`
	BestKnown *BestKnown `json:"best_known,omitempty"`
	Baseline  *Baseline  `json:"baseline,omitempty"`
	// Changes is set by [Report.Diff].
	Changes *Changes `json:"changes,omitempty"`
	// Layers has the wire and vias of the signal nets on each routing layer.
	Layers []LayerUse `json:"layers,omitempty"`
	// LongestNets and Detours hold at most ten nets each, the worst first.
	LongestNets []NetLength `json:"longest_nets,omitempty"`
	Detours     []Detour    `json:"detours,omitempty"`
	// Density has a map for each layer whose density was checked.
	Density []DensityMap `json:"density,omitempty"`
	// Congestion is nil unless several nets have wires.
	Congestion *Congestion `json:"congestion,omitempty"`
	// Violations has errors first. Reports number them from 1 in this order.
	Violations []Violation `json:"violations"`
	Nets       []Net       `json:"nets"`
	// SpecialNets names the nets that only SPECIALNETS lists. They are not among Nets.
	SpecialNets []string   `json:"special_nets,omitempty"`
	Obstacles   []Skeleton `json:"obstacles,omitempty"`
}

// Input is a file that a design was read from.
type Input struct {
	File   string `json:"file"`
	SHA256 string `json:"sha256"`
}

// Counts says how much a design holds. Nets, wires and vias leave out DEF's
// SPECIALNETS, which are counted apart.
type Counts struct {
	Nets         int `json:"nets"`
	Pins         int `json:"pins"`
	Obstacles    int `json:"obstacles"`
	Wires        int `json:"wires"`
	Vias         int `json:"vias"`
	Instances    int `json:"instances"`
	Nodes        int `json:"nodes"`
	Edges        int `json:"edges"`
	SpecialNets  int `json:"special_nets"`
	SpecialWires int `json:"special_wires"`
	SpecialVias  int `json:"special_vias"`
}

// BestKnown compares a design's length with a published one.
type BestKnown struct {
	Length float64 `json:"length"`
	// Proven is true if Length is the optimum.
	Proven bool `json:"proven"`
	// GapPercent is how far the design's length is above Length. It is nil
	// for wiring that is not clean.
	GapPercent *float64 `json:"gap_percent,omitempty"`
}

// Baseline compares a design's violations with those of an earlier result.
type Baseline struct {
	// File is the earlier result.
	File string `json:"file"`
	// New and Unchanged count the report's violations, and Fixed the FixedViolations.
	New       int `json:"new"`
	Unchanged int `json:"unchanged"`
	Fixed     int `json:"fixed"`
	// NotRechecked counts the earlier violations that this run could not have
	// found, such as those of a skipped rule or of a net that is gone. They are not called fixed.
	NotRechecked int `json:"not_rechecked,omitempty"`
	// Note qualifies the comparison, such as that the earlier result lacks the design.
	Note string `json:"note,omitempty"`
	// FixedViolations are the earlier violations that are gone.
	FixedViolations []Violation `json:"fixed_violations"`
}

// Change says how a violation compares with a [Baseline]. It is empty if there is none.
type Change string

// The changes.
const (
	// ChangeNew means that the baseline lacks the violation, or does not excuse it.
	ChangeNew Change = "new"
	// ChangeUnchanged means that the baseline has the violation, and it is no worse now.
	ChangeUnchanged Change = "unchanged"
)

// Violation is one physical fault.
type Violation struct {
	// ID comes from the rule, names, layer and place, so it survives edits elsewhere.
	ID       string   `json:"id"`
	Rule     string   `json:"rule"`
	Severity Severity `json:"severity"`
	Nets     []string `json:"nets"`
	Obstacle string   `json:"obstacle"`
	Layer    string   `json:"layer"`
	// BBox is the place, as x1, y1, x2, y2. It is all 0 in a graph with no coordinates.
	BBox [4]float64 `json:"bbox"`
	// Measured and Required are both 0 for a rule that measures nothing.
	Measured float64 `json:"measured"`
	Required float64 `json:"required"`
	Message  string  `json:"message"`
	// Source is the file and line of the object at fault.
	Source string `json:"source"`
	// FormerIDs are the other IDs that release 1.0.0 gave the fault or its parts.
	// They waive it, and pair with it in a baseline.
	FormerIDs []string `json:"former_ids,omitempty"`
	// Statement is the rule that asks for it, such as "SPACING 0.14 (tech.lef:88)".
	Statement string `json:"statement,omitempty"`
	// Metal holds the boxes of an antenna on its layer, and Gates those at fault, worst first.
	Metal [][4]float64 `json:"metal,omitempty"`
	Gates []Gate       `json:"gates,omitempty"`
	// Via names the via definition, and Macro the cell master, whose shapes take part.
	Via   string `json:"via,omitempty"`
	Macro string `json:"macro,omitempty"`
	// Unfixed says why a repair left the error. No baseline excuses such an error.
	Unfixed string `json:"unfixed,omitempty"`
	// Waived is the reason that the violation does not fail the design, or empty.
	Waived   string `json:"waived,omitempty"`
	Baseline Change `json:"baseline,omitempty"`
	// BaselineNote says why a violation is new although the baseline has its ID.
	BaselineNote string `json:"baseline_note,omitempty"`
	// Origin is the marker file of another tool's finding, and empty for keepout's.
	Origin string `json:"origin,omitempty"`
	// Matches is, for another tool's finding, the ID of keepout's violation
	// for the same fault, or empty if keepout did not find it.
	Matches string `json:"matches,omitempty"`
}

// Net is the wiring of one net.
type Net struct {
	Name   string  `json:"name"`
	Pins   int     `json:"pins"`
	Vias   int     `json:"vias"`
	Length float64 `json:"length"`
	Bends  int     `json:"bends"`
	// Cost is the net's part of the report's.
	Cost *float64 `json:"cost,omitempty"`
	// Route is nil unless the design came from a router. Test it before you
	// read one of its fields through the Net.
	*Route
	// Edges is the tree of a graph instance, in the file's node numbers.
	Edges [][2]int `json:"edges,omitempty"`
}

// Route is what the router says about a net.
type Route struct {
	Algorithm string `json:"algorithm"`
	// LowerBound is a cost that no legal route is cheaper than.
	LowerBound float64 `json:"lower_bound"`
	// Optimal is true only with a proof.
	Optimal bool `json:"optimal"`
	// Factor is the approximation factor that the method guarantees, or 0.
	Factor float64 `json:"factor,omitempty"`
	// Searched counts the nodes that a path search visited.
	Searched int64  `json:"nodes_searched,omitempty"`
	Note     string `json:"note,omitempty"`
	// Failure is the reason that the net has no route, or empty.
	Failure string `json:"unroutable,omitempty"`
	// Scope, such as "on layer M1", says to which routes the search was held.
	// LowerBound, Optimal, Factor and Failure speak only of those.
	Scope string `json:"scope,omitempty"`
	// Wires holds x1, y1, x2, y2 of each new wire. All have one Width, and one
	// Layer unless WireLayers gives that of each.
	Wires      [][4]float64 `json:"wires,omitempty"`
	Layer      string       `json:"layer,omitempty"`
	Width      float64      `json:"width,omitempty"`
	WireLayers []string     `json:"wire_layers,omitempty"`
	NewVias    []NewVia     `json:"new_vias,omitempty"`
}

// NewVia is a via that a router added, from Layer up to ToLayer.
type NewVia struct {
	At      [2]float64 `json:"at"`
	Layer   string     `json:"layer"`
	ToLayer string     `json:"to_layer"`
}

// Skeleton is an obstacle's class and skeleton.
type Skeleton struct {
	Name     string `json:"name"`
	Layer    string `json:"layer,omitempty"`
	Class    string `json:"class"`
	Vertices int    `json:"vertices"`
	// Minimum is true only with a proof.
	Minimum bool `json:"minimum"`
	// Segments holds x1, y1, x2, y2 of each segment as exact rationals, such as "121/2".
	Segments [][4]string `json:"segments"`
}

// Fails reports whether v is an error that is neither waived nor excused by a baseline.
func (v Violation) Fails() bool {
	return v.Severity == Error && v.Waived == "" && (v.Baseline != ChangeUnchanged || v.Unfixed != "")
}
