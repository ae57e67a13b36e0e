package check

import (
	"context"

	"github.com/keepout-eda/keepout/check/internal/cells"
	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
)

func hasCells(p *pass) bool { return p.design.Instances.Len() > 0 }

func hasNetlist(p *pass) bool { return hasCells(p) && !p.design.NoNetlist }

func checkOverlaps(ctx context.Context, p *pass, c *chip.Chip) ([]finding.Finding, error) {
	return cells.Overlaps(ctx, c, p.options.Jobs)
}

func checkFloating(_ context.Context, _ *pass, c *chip.Chip) ([]finding.Finding, error) {
	return cells.Floating(c), nil
}

func checkPinsOnTwoNets(_ context.Context, _ *pass, c *chip.Chip) ([]finding.Finding, error) {
	return cells.OnTwoNets(c), nil
}
