package formats_test

import (
	"bytes"
	"compress/gzip"
	"encoding/csv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/formats"
	"github.com/keepout-eda/keepout/layout"
)

func TestNoNameBecomesAFormula(t *testing.T) {
	names := []string{"=1+1", "+5V", "-12V", "@SUM(A1)", "'=1+1", "'plain", "plain", "-5"}
	d := &layout.Design{Name: "=top()"}
	layer := d.Layers.Add(layout.Layer{Name: "=m1", Kind: layout.RoutingLayer})
	for i, name := range names {
		net := d.Nets.Add(layout.Net{Name: name})
		d.Pins.Add(layout.Pin{Name: names[(i+1)%len(names)], Net: net, At: layout.Pt(-3, int64(i))})
		d.Wires.Add(layout.Wire{Net: net, Layer: layer, Segment: layout.Segment{A: layout.Pt(-3, int64(i)), B: layout.Pt(4, int64(i))}})
		d.Obstacles.Add(layout.Obstacle{Name: name, Shape: layout.Shape{Rect: layout.Box(10, 0, 11+int64(i), 1)}})
	}
	var text bytes.Buffer
	_, err := formats.Write(&text, d, formats.CSV, formats.WriteOptions{})
	require.NoError(t, err)
	rows, err := csv.NewReader(bytes.NewReader(text.Bytes())).ReadAll()
	require.NoError(t, err)
	for _, row := range rows {
		for _, cell := range row {
			require.NotRegexp(t, `^([=+@]|-.*\D)`, cell)
		}
	}
	require.NoError(t, formats.Verify(t.Context(), d, text.Bytes(), formats.CSV, formats.VerifyOptions{}))
	back, err := formats.Read(t.Context(), &text, "a.csv", formats.ReadOptions{})
	require.NoError(t, err)
	require.Empty(t, back[0].Warnings)
	require.Equal(t, d.Name, back[0].Name)
	for id, net := range d.Nets.All() {
		require.Equal(t, net.Name, back[0].Nets.At(id).Name)
	}

	// Release 1.0.0 wrote names as they are.
	back, err = formats.Read(t.Context(), strings.NewReader("kind,name,x1,y1\npin,=a,0,0\npin,'=a,1,1\n"), "a.csv", formats.ReadOptions{})
	require.NoError(t, err)
	require.Equal(t, []string{"=a", "'=a"}, []string{back[0].Pins.At(1).Name, back[0].Pins.At(2).Name})
}

func TestARowOfTotalsUnderAKindIsAWarning(t *testing.T) {
	for _, table := range []string{
		"kind,name,x1,y1\npin,a,1,2\nTotal,,1,2\n",
		"kind,name,x1,y1\npin,a,1,2\nTOTALS:,1,#REF!,2,more\n",
		"name,kind,x1,y1\na,pin,1,2\nTotal,,1,2\n",
		"name,kind,x1,y1\na,pin,1,2\n,Grand total,1,2\n",
	} {
		designs, err := formats.Read(t.Context(), strings.NewReader(table), "a.csv", formats.ReadOptions{})
		require.NoError(t, err, table)
		require.Equal(t, 1, designs[0].Pins.Len(), table)
		require.Len(t, designs[0].Warnings, 1, table)
		require.Contains(t, designs[0].Warnings[0].Text, "is not read", table)
	}
}

func TestATinyGzipIsRefusedOnlyForMillionsOfNumbers(t *testing.T) {
	read := func(row string, rows int) error {
		var packed bytes.Buffer
		w := gzip.NewWriter(&packed)
		_, err := w.Write(append(bytes.Repeat([]byte(row), rows), "3,4\n"...))
		require.NoError(t, err)
		require.NoError(t, w.Close())
		_, err = formats.Read(t.Context(), &packed, "a.csv.gz", formats.ReadOptions{})
		return err
	}
	require.ErrorContains(t, read("1,2\n", 2_500_000), "unpacks to over 100 times its size")
	require.NoError(t, read("1,2"+strings.Repeat(" ", 400)+"\n", 10_000))
}
