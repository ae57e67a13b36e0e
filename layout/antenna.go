package layout

// AntennaKind is the keyword of an antenna statement, without "ANTENNA" or "ANTENNAPIN".
type AntennaKind string

// The limits of a layer. One with DIFF holds for any metal, and one without it
// for metal that reaches no diffusion.
const (
	AreaRatio            AntennaKind = "AREARATIO"
	DiffAreaRatio        AntennaKind = "DIFFAREARATIO"
	SideAreaRatio        AntennaKind = "SIDEAREARATIO"
	DiffSideAreaRatio    AntennaKind = "DIFFSIDEAREARATIO"
	CumAreaRatio         AntennaKind = "CUMAREARATIO"
	CumDiffAreaRatio     AntennaKind = "CUMDIFFAREARATIO"
	CumSideAreaRatio     AntennaKind = "CUMSIDEAREARATIO"
	CumDiffSideAreaRatio AntennaKind = "CUMDIFFSIDEAREARATIO"
)

// The terms of a layer's ratios.
const (
	AreaFactor        AntennaKind = "AREAFACTOR"
	SideAreaFactor    AntennaKind = "SIDEAREAFACTOR"
	AreaDiffReduce    AntennaKind = "AREADIFFREDUCEPWL"
	AreaMinusDiff     AntennaKind = "AREAMINUSDIFF"
	GatePlusDiff      AntennaKind = "GATEPLUSDIFF"
	CumRoutingPlusCut AntennaKind = "CUMROUTINGPLUSCUT"
)

// The values of a pin. The first five are areas, and the others ratios.
const (
	GateArea             AntennaKind = "GATEAREA"
	DiffArea             AntennaKind = "DIFFAREA"
	PartialMetalArea     AntennaKind = "PARTIALMETALAREA"
	PartialMetalSideArea AntennaKind = "PARTIALMETALSIDEAREA"
	PartialCutArea       AntennaKind = "PARTIALCUTAREA"
	MaxAreaCAR           AntennaKind = "MAXAREACAR"
	MaxSideAreaCAR       AntennaKind = "MAXSIDEAREACAR"
	MaxCutCAR            AntennaKind = "MAXCUTCAR"
)

// AntennaRule is an antenna statement of a layer. Of two with one kind and
// oxide, the later holds.
type AntennaRule struct {
	Kind AntennaKind
	// Oxide is the model that the rule is for: 0 is OXIDE1, 1 is OXIDE2, and so on.
	Oxide int
	// Table gives the value by diffusion area. A constant is one point.
	Table []AntennaPoint
	// DiffusionOnly limits a factor to metal that reaches diffusion.
	DiffusionOnly bool
	Statement     Statement
}

// AntennaPoint is a corner of a piecewise linear function of the diffusion area,
// which is in square units.
type AntennaPoint struct{ Diffusion, Value float64 }

// AntennaValue tells what lies behind a pin: in the cell, or outside the design.
type AntennaValue struct {
	Kind AntennaKind
	// Oxide is the model of a gate area or a ratio, as in [AntennaRule].
	Oxide int
	// Layer names the layer that the value is for, and is empty for all.
	Layer string
	// Value is a ratio, or an area in square units, whatever the design's grid.
	Value float64
}

// Density limits a layer's share of metal, in percent. A limit of 0 is none.
type Density struct {
	Min, Max float64
	// Window is the size of the area that is measured, by default the whole die.
	// It moves by Step, by default half its size.
	Window                     Point
	Step                       int64
	MinStatement, MaxStatement Statement
}
