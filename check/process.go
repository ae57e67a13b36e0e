package check

import (
	"context"

	"github.com/keepout-eda/keepout/check/internal/antenna"
	"github.com/keepout-eda/keepout/check/internal/density"
	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
)

// Gate is a pin whose gate an antenna endangers.
type Gate struct {
	// Pin is "cell/pin", or a pin of the design.
	Pin string `json:"pin"`
	// Layer is the pin's lowest, and BBox surrounds its shapes there.
	Layer string     `json:"layer"`
	BBox  [4]float64 `json:"bbox"`
}

// DensityMap holds a layer's share of metal in each window of the density rule.
type DensityMap struct {
	Layer string `json:"layer"`
	// Minimum and Maximum are the limits in percent, or 0.
	Minimum float64 `json:"minimum"`
	Maximum float64 `json:"maximum"`
	// Window is the width and the height of every window. They may overlap.
	Window [2]float64 `json:"window"`
	// X and Y hold the left edge of each column and the lower edge of each row.
	X []float64 `json:"x"`
	Y []float64 `json:"y"`
	// Percent is by row, then column. It is -1 for a window off the die.
	Percent [][]float64 `json:"percent"`
}

func hasAntennaLimit(p *pass) bool { return p.hasMetal && some(&p.design.Layers, antenna.HasLimit) }

func hasDensityLimit(p *pass) bool { return some(&p.design.Layers, density.HasLimit) }

func checkAntennas(ctx context.Context, p *pass, c *chip.Chip) ([]finding.Finding, error) {
	return antenna.Check(ctx, c, p.options.Jobs)
}

func checkDensity(ctx context.Context, p *pass, c *chip.Chip) ([]finding.Finding, error) {
	result, err := density.Check(ctx, c, p.options.Jobs)
	p.undecided = append(p.undecided, result.Unchecked...)
	for _, m := range result.Maps {
		p.report.Density = append(p.report.Density, DensityMap(m))
	}
	return result.Findings, err
}
