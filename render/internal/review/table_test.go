package review

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/keepout-eda/keepout/check"
)

func TestRoutedNetsGiveTheCostThatTheQualityIsOf(t *testing.T) {
	net := func(cost float64) check.Net {
		return check.Net{Name: "n", Pins: 2, Length: 80, Cost: &cost, Route: &check.Route{Optimal: true}}
	}
	assert.NotContains(t, RoutedNets(&check.Report{Nets: []check.Net{net(80), net(80)}}).Header, "cost")

	table := RoutedNets(&check.Report{Nets: []check.Net{net(80), net(95)}})
	lines := [][]string{table.Header}
	for row := range table.Rows {
		var texts []string
		for _, cell := range row {
			texts = append(texts, cell.Text)
		}
		lines = append(lines, texts)
	}
	assert.Equal(t, [][]string{
		{"net", "pins", "length", "bends", "cost", "quality"}, {"n", "2", "80", "0", "80", "optimal"}, {"n", "2", "80", "0", "95", "optimal"},
	}, lines)
}
