package render

import (
	"cmp"
	"encoding/json"
	"io"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/render/internal/review"
)

// savedDesign is a report with its causes, which follow from it and so are not read back.
type savedDesign struct {
	*check.Report
	Causes []savedCause `json:"causes,omitempty"`
}

type savedCause struct {
	Rule      string `json:"rule"`
	Level     string `json:"level"`
	Statement string `json:"statement,omitempty"`
	Layer     string `json:"layer,omitempty"`
	Via       string `json:"via,omitempty"`
	Macro     string `json:"macro,omitempty"`
	Count     int    `json:"count"`
	First     string `json:"first"`
}

// writeJSON fills in what a result that was made in code may lack, so that it
// has the form of any other.
func writeJSON(w io.Writer, result check.Result) error {
	result.Schema = cmp.Or(result.Schema, check.Schema)
	if result.Options == nil {
		result.Options = map[string][]string{}
	}
	designs := make([]savedDesign, len(result.Designs))
	for i, r := range result.Designs {
		designs[i].Report = r
		for _, c := range review.Causes(r) {
			designs[i].Causes = append(designs[i].Causes,
				savedCause{c.Rule, c.Standing.String(), c.Statement, c.Layer, c.Via, c.Macro, len(c.Members), r.Violations[c.Members[0]].ID})
		}
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(struct {
		check.Result
		Designs []savedDesign `json:"designs"`
	}{result, designs})
}
