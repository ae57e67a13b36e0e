package csv

import (
	"strings"

	"github.com/keepout-eda/keepout/internal/table"
)

// kind is what a row describes.
type kind string

const (
	settingKind       kind = "setting"
	missingKind       kind = "missing"
	uncheckedKind     kind = "unchecked"
	layerKind         kind = "layer"
	ruleKind          kind = "rule"
	wireRuleKind      kind = "wire-rule"
	netKind           kind = "net"
	boundaryKind      kind = "boundary"
	obstacleKind      kind = "obstacle"
	pinKind           kind = "pin"
	pinShapeKind      kind = "pin-shape"
	pinAntennaKind    kind = "pin-antenna"
	wireKind          kind = "wire"
	viaKind           kind = "via"
	patchKind         kind = "patch"
	viaTypeKind       kind = "via-type"
	viaShapeKind      kind = "via-shape"
	styleKind         kind = "style"
	macroKind         kind = "macro-type"
	macroPinKind      kind = "macro-pin"
	macroObstacleKind kind = "macro-obstacle"
	cellKind          kind = "cell"
	cellPinKind       kind = "cell-pin"
	tracksKind        kind = "routing-tracks"
	fillBlockageKind  kind = "fill-blockage"
	nodeKind          kind = "node"
	edgeKind          kind = "edge"
	terminalKind      kind = "terminal"
	linkKind          kind = "link"
	skeletonKind      kind = "skeleton"
)

// kinds gives each kind its reader, and the other names that it goes by.
var kinds = map[kind]struct {
	read   func(*reader)
	others string
}{
	settingKind:       {(*reader).setting, ""},
	missingKind:       {(*reader).missing, ""},
	uncheckedKind:     {(*reader).unchecked, ""},
	layerKind:         {(*reader).layerRow, ""},
	ruleKind:          {(*reader).rule, ""},
	wireRuleKind:      {(*reader).wireRule, ""},
	netKind:           {(*reader).netRow, ""},
	boundaryKind:      {(*reader).boundary, "die diearea outline border bounds"},
	obstacleKind:      {(*reader).obstacle, "obs obst obstruction blockage block keepout rect rectangle polygon poly"},
	pinKind:           {(*reader).pin, "point sink source driver"},
	pinShapeKind:      {(*reader).pinShape, ""},
	pinAntennaKind:    {(*reader).pinAntenna, ""},
	wireKind:          {(*reader).wire, "segment seg track trace route path line"},
	viaKind:           {(*reader).via, ""},
	patchKind:         {(*reader).patch, ""},
	viaTypeKind:       {(*reader).viaType, ""},
	viaShapeKind:      {(*reader).viaShape, ""},
	styleKind:         {(*reader).style, ""},
	macroKind:         {(*reader).macroRow, ""},
	macroPinKind:      {(*reader).macroPin, ""},
	macroObstacleKind: {(*reader).macroObstacle, ""},
	cellKind:          {(*reader).cell, ""},
	cellPinKind:       {(*reader).cellPin, ""},
	tracksKind:        {(*reader).tracks, ""},
	fillBlockageKind:  {(*reader).fillBlockage, ""},
	nodeKind:          {(*reader).nodeRow, ""},
	edgeKind:          {(*reader).edge, ""},
	terminalKind:      {(*reader).terminal, ""},
	linkKind:          {(*reader).link, ""},
	skeletonKind:      {(*reader).skeleton, ""},
}

// kindByKey finds a kind by its own name, or by the key of any name or plural.
var kindByKey = func() map[string]kind {
	byKey := map[string]kind{}
	for k, entry := range kinds {
		byKey[string(k)] = k
		for name := range strings.FieldsSeq(string(k) + " " + entry.others) {
			byKey[table.Key(name)], byKey[table.Key(name)+"s"] = k, k
		}
	}
	return byKey
}()

// kindNamed returns the kind of that name in any spelling, or "". A remark in
// brackets may change the meaning, as in "obstacle (soft)", so it is no spelling.
func kindNamed(name string) kind {
	if k, ok := kindByKey[name]; ok || strings.ContainsAny(name, "([") {
		return k
	}
	return kindByKey[table.Key(name)]
}

// The words of the flags column.
const (
	flagSpecial     = "special"
	flagRegular     = "regular"
	flagPower       = "power"
	flagGround      = "ground"
	flagUnplaced    = "unplaced"
	flagUnconnected = "unconnected"
	flagUndefined   = "undefined"
	flagExceptPower = "except-power"
	flagCut         = "cut"
	flagOther       = "other"
	flagHorizontal  = "horizontal"
	flagVertical    = "vertical"
	flagRelisted    = "relisted"
	flagSameMask    = "same-mask"
)

// The names of settings.
const (
	settingName    = "name"
	settingSeams   = "seams"
	settingMetric  = "metric"
	settingUnit    = "unit"
	settingDBU     = "dbu"
	settingNodes   = "nodes"
	settingViaCost = "via-cost"
	settingGrown   = "grown"
	settingJoins   = "joins"
	settingClaimed = "claimed"
	settingNetlist = "netlist"
)
