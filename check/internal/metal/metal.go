// Package metal checks a design whose wires, vias and pins have shapes: that
// each net is connected, touches no other, and keeps the technology's rules.
// docs/chip-rules.md states each rule and each exemption.
//
// The plane is cut into tiles that are checked in parallel. A tile sees far
// enough beyond its core to judge every point in it, and leaves markers there.
// Markers that touch are then merged into findings, so no finding depends on
// where the tiles end. Start reading at the table in rule.go.
//
// # Tests
//
// Each rule is tested at its limit and one grid step past it. Seeded random
// designs, and real designs with a wire cut, shifted, widened or moved to another
// layer or a via dropped or doubled, are compared with a brute force that shares no
// code with the checker. With KEEPOUT_PEERS=1 and KLayout installed, the tests also
// compare nine designs with KLayout's width, spacing and net extraction, and four
// with its enclosures and holes under tightened rules.
package metal

import (
	"context"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/parallel"
	"github.com/keepout-eda/keepout/layout"
)

// Options say what to check.
type Options struct {
	// Jobs is the number of goroutines. 0 means one for each core.
	Jobs int
	// Rules are the rules to run. Nil means all.
	Rules map[finding.Rule]bool
	// Width, in ticks, is a least width of metal on every routing layer.
	Width int64
	// Spacing, in ticks, is a least gap on every routing layer from a net's metal
	// and centre lines to obstacles and other nets. It does not apply within a net.
	Spacing int64
	// Independent means that each net was routed on its own, so nothing is
	// flagged between two nets.
	Independent bool
	// Chip, if set, holds the shapes of the design already.
	Chip *chip.Chip
	// Progress, if set, is called after each tile, by one goroutine at a time.
	Progress func(done, total int)
}

func (o Options) runs(rule finding.Rule) bool { return o.Rules == nil || o.Rules[rule] }

// Check returns one finding for each fault of a valid design under the rules
// of the table.
// The findings and their order depend only on the design and the rules.
// Time and memory are about linear in the number of shapes, and of pairs of
// them whose bounding boxes are within a rule's distance of each other.
func Check(ctx context.Context, d *layout.Design, o Options) ([]finding.Finding, error) {
	return checkInTiles(ctx, d, o, objectsPerTile)
}

// CheckTiles does the first part of [Check], which puts the unlisted supply pins
// of o.Chip on their nets. The rest, finish, leaves o.Chip as it is.
func CheckTiles(ctx context.Context, d *layout.Design, o Options) (finish func() ([]finding.Finding, error), err error) {
	return checkTiled(ctx, d, o, tilesOf(ctx, objectsPerTile))
}

func checkInTiles(ctx context.Context, d *layout.Design, o Options, perTile int) ([]finding.Finding, error) {
	finish, err := checkTiled(ctx, d, o, tilesOf(ctx, perTile))
	if err != nil {
		return nil, err
	}
	return finish()
}

func tilesOf(ctx context.Context, perTile int) func(*checker) ([]*tiling, error) {
	return func(c *checker) ([]*tiling, error) { return c.cutIntoTiles(ctx, perTile) }
}

func checkTiled(ctx context.Context, d *layout.Design, o Options, cut func(*checker) ([]*tiling, error)) (func() ([]finding.Finding, error), error) {
	o.Jobs = parallel.Jobs(o.Jobs)
	c, err := newChecker(ctx, d, o)
	if err != nil {
		return nil, err
	}
	if c.tilings, err = cut(c); err != nil {
		return nil, err
	}
	if err := c.connectSupplyPins(ctx); err != nil {
		return nil, err
	}
	c.supplies = c.Supplies()
	markers, err := c.eachTile(ctx, pass{selection: selection{joinsRails: true}, visit: (*tileLayer).check, progress: o.Progress})
	return func() ([]finding.Finding, error) { return c.finish(ctx, markers) }, err
}

// finish applies the rules that no tile can, and makes findings of the markers.
func (c *checker) finish(ctx context.Context, markers []marker) ([]finding.Finding, error) {
	markers, err := c.judgeWholeNets(ctx, markers)
	if err != nil {
		return nil, err
	}
	ofPins, err := c.touchingPins(ctx)
	if err != nil {
		return nil, err
	}
	found := c.describeAll(c.withoutCurable(c.mergeMarkers(ctx, append(markers, ofPins...))))
	c.unknown = c.joinUnknown()
	for _, r := range table {
		if r.whole != nil && c.options.runs(r.name) && r.applies(&c.rules[0]) {
			more, err := r.whole(c, ctx)
			if err != nil {
				return nil, err
			}
			found = append(found, more...)
		}
	}
	return found, ctx.Err()
}
