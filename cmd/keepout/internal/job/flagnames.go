package job

import (
	"strings"

	"github.com/keepout-eda/keepout/check"
)

// flagNames has, for each option that the library's messages name, the flag that sets it.
var flagNames = strings.NewReplacer(
	"ReadOptions.Library", "--lef",
	"ReadOptions.Grow", "--grow",
	"ReadOptions.Columns", "--columns",
	"ReadOptions.Content Pins", "--pins",
	"ReadOptions.Content Obstacles", "--obstacles",
	"ReadOptions.Content Wires", "--wires",
	"formats.Merge", "--with",
	"CutOptions.Nets", "--net",
	"CutOptions.Layer", "--layer",
	"Options.Epsilon", "--epsilon",
	"Options.Spacing", "--spacing",
	"Options.Width", "--width",
	"Design.Metric", "--metric",
)

// WithFlagNames returns a message of the library with flags in place of options.
func WithFlagNames(message string) string { return flagNames.Replace(message) }

func nameFlagsIn(result *check.Result) {
	for i, s := range result.Skipped {
		result.Skipped[i].Reason = WithFlagNames(s.Reason)
	}
	for _, r := range result.Designs {
		r.Error = WithFlagNames(r.Error)
		for _, messages := range [][]string{r.Warnings, r.Losses, r.Notes} {
			for i := range messages {
				messages[i] = WithFlagNames(messages[i])
			}
		}
	}
}
