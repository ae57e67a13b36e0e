package formats

import (
	"io"
	"slices"

	"github.com/keepout-eda/keepout/formats/internal/lefdef"
	"github.com/keepout-eda/keepout/layout"
)

// Form is the way that an instance is posed.
type Form string

// The forms. With the zero Form a design keeps its own where the format allows,
// except that STP takes a planar design of another format as a graph.
const (
	// AsGraph poses a planar design as its escape graph, which has the same optimum.
	AsGraph Form = "graph"
	// AsPlanar poses a grid graph as pins among obstacles, and keeps a planar
	// design so: STP then lists points and rectangles.
	AsPlanar Form = "planar"
)

// WriteOptions adjust writing.
type WriteOptions struct {
	Form Form
}

// Write writes d in a format, and returns a phrase for each thing that the
// format cannot carry. A design's own format carries all that its file held.
// Write does not change d, and the same design gives the same bytes.
//
// Calls for STP may follow each other on one writer, which gives a file of
// several instances. A planar design of several nets gives one for each net.
func Write(w io.Writer, d *layout.Design, f Format, o WriteOptions) (losses []string, err error) {
	c, err := convertTo(d, f, o)
	if err != nil {
		return nil, err
	}
	for _, instance := range c.designs {
		lost, err := c.write(w, instance)
		if err != nil {
			return nil, err
		}
		c.lost = append(c.lost, lost...)
	}
	if d.Routing != nil {
		return slices.Concat(d.Routing.Losses, c.lost), nil
	}
	return c.lost, nil
}

// NeedsLEF reports whether the DEF that [Write] makes of d must be read with the
// LEF that it makes. A design that was read from DEF needs only its own LEFs.
func NeedsLEF(d *layout.Design) bool { return d.Graph == nil && lefdef.NeedsLEF(d) }
