package derive

import (
	"errors"
	"strings"

	"github.com/keepout-eda/keepout/layout"
)

// RefuseEuclidean returns an error if d is a point set whose STP file poses the
// Euclidean problem, and no metric was chosen in its place.
func RefuseEuclidean(d *layout.Design) error {
	if d.Graph != nil || d.Metric != "" || d.Format != "stp" {
		return nil
	}
	for _, v := range d.Verbatim.All() {
		if line := strings.ToLower(strings.TrimSpace(v.Text)); strings.HasPrefix(line, "problem") && strings.Contains(line, "euclid") {
			return errors.New("this is a Euclidean Steiner problem, which keepout does not solve: " +
				"give Design.Metric rect or Design.Metric oct to pose that problem on its points")
		}
	}
	return nil
}
