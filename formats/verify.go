package formats

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/compare"
	"github.com/keepout-eda/keepout/formats/internal/lefdef"
	"github.com/keepout-eda/keepout/formats/internal/steinlib"
	"github.com/keepout-eda/keepout/layout"
)

// VerifyOptions say how a file was written.
type VerifyOptions struct {
	WriteOptions
	// Library is the one that the design was read with.
	Library *Library
	// LEF is the LEF that was written with a DEF, if there is one.
	LEF []byte
}

// Verify reads back what [Write] wrote of d, and returns an error that names a
// difference from d, other than the losses that Write listed.
func Verify(ctx context.Context, d *layout.Design, written []byte, f Format, o VerifyOptions) error {
	c, err := convertTo(d, f, o.WriteOptions)
	if err != nil {
		return err
	}
	if f == LEF { // a library is compared through the design that uses it
		var text bytes.Buffer
		if _, err := lefdef.WriteDEF(&text, c.designs[0]); err != nil {
			return err
		}
		f, o.LEF, written = DEF, written, text.Bytes()
	}
	if f == DEF && !lefdef.HasLibrary(c.designs[0]) {
		o.Library = nil // it would add its layers to a design that was cut out, or never had them
	}
	back, err := readBack(ctx, written, f, o)
	if err != nil {
		return fmt.Errorf("the output does not read back: %w", published(err))
	}
	if len(back) != len(c.designs) {
		return fmt.Errorf("the output holds %d instances, want %d", len(back), len(c.designs))
	}
	differ := f.row().differ
	if differ == nil {
		differ = designsDiffer
	}
	for i, want := range c.designs {
		if err := differ(want, back[i]); err != nil {
			return fmt.Errorf("the output differs from the design: %w", err)
		}
	}
	return nil
}

func readBack(ctx context.Context, written []byte, f Format, o VerifyOptions) ([]*layout.Design, error) {
	name, library := "output."+string(f), o.Library
	if len(o.LEF) > 0 {
		library = &Library{}
		if err := library.add(bytes.Clone(o.LEF), layout.Source{File: "output.lef"}); err != nil {
			return nil, err
		}
	}
	if !f.row().solution {
		return read(ctx, bytes.NewReader(written), name, ReadOptions{Library: library})
	}
	file, err := open(ctx, bytes.NewReader(written), name, ReadOptions{})
	if err != nil {
		return nil, err
	}
	return f.row().parse(ctx, file)
}

func designsDiffer(want, got *layout.Design) error {
	return compare.Designs(want, got, compare.Everything)
}

func solutionsDiffer(want, got *layout.Design) error {
	tree := *want.Graph.Solution
	tree.Claimed = steinlib.Value(want.Graph)
	return compare.Designs(&layout.Design{Graph: &layout.Graph{Solution: &tree}}, got, compare.Solution)
}

func tablesDiffer(want, got *layout.Design) error {
	return cmp.Or(compare.Rules(want, got), designsDiffer(want, got))
}

func stpDiffers(want, got *layout.Design) error {
	return designsDiffer(withoutProblem(want), withoutProblem(got))
}

// withoutProblem drops the line that states a point set's metric. The writer
// brings it up to date, and the metric itself is compared.
func withoutProblem(d *layout.Design) *layout.Design {
	bare := *d
	bare.Verbatim.Clear()
	for _, v := range d.Verbatim.All() {
		if d.Graph != nil || !strings.HasPrefix(strings.ToLower(strings.TrimLeft(v.Text, "# ")), "problem") {
			bare.Verbatim.Add(v)
		}
	}
	return &bare
}
