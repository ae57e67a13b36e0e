package formats_test

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/formats"
	"github.com/keepout-eda/keepout/layout"
)

// words gives the fields that cannot take any value one that they can, by type and name.
var words = map[string]string{"AntennaRule.Kind": "AREAFACTOR"}

// noRules are the fields of a layer that forbid nothing, so that a merge may drop them unsaid.
var noRules = strings.Fields("Direction Overlap MIMCap Pitch Thickness Offset HasOffset WireExtension DiagonalWidth Width Unchecked Unread")

// filler gives every field a value other than zero. Distances ascend, as tables need.
type filler struct{ ticks int64 }

func (f *filler) fill(t *testing.T, v reflect.Value, name string) {
	switch {
	case v.Type() == reflect.TypeFor[layout.Statement]() && name == "Layer.Unread":
		v.Set(reflect.ValueOf(layout.Statement{Text: "NOVEL 3"}))
	case v.Type() == reflect.TypeFor[layout.Statement](), v.Type() == reflect.TypeFor[layout.Pos]():
	case v.Type() == reflect.TypeFor[layout.LayerID]():
		v.SetInt(2)
	case v.Kind() == reflect.Int64:
		f.ticks += 2
		v.SetInt(f.ticks)
	case v.Kind() == reflect.Int:
		v.SetInt(2)
	case v.Kind() == reflect.Uint8:
		v.SetUint(1)
	case v.Kind() == reflect.Float64:
		f.ticks++
		v.SetFloat(float64(f.ticks) / 8)
		f.ticks++
	case v.Kind() == reflect.Bool:
		v.SetBool(true)
	case v.Kind() == reflect.String && words[name] != "":
		v.SetString(words[name])
	case v.Kind() == reflect.String:
		v.SetString("a" + strings.Repeat("b", int(f.ticks/2%7)))
		f.ticks += 2
	case v.Kind() == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		f.fill(t, v.Elem(), name)
	case v.Kind() == reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 2, 2))
		fallthrough
	case v.Kind() == reflect.Array:
		for i := range v.Len() {
			f.fill(t, v.Index(i), name)
		}
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			f.fill(t, v.Field(i), v.Type().Name()+"."+v.Type().Field(i).Name)
		}
	default:
		t.Fatalf("%s is of a type that this test cannot fill", name)
	}
}

// eachStatement calls visit for every statement within v.
func eachStatement(v reflect.Value, visit func(*layout.Statement)) {
	switch {
	case v.Type() == reflect.TypeFor[layout.Statement]():
		visit(v.Addr().Interface().(*layout.Statement))
	case v.Kind() == reflect.Pointer && !v.IsNil():
		eachStatement(v.Elem(), visit)
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			eachStatement(v.Field(i), visit)
		}
	case v.Kind() == reflect.Slice:
		for i := range v.Len() {
			eachStatement(v.Index(i), visit)
		}
	}
}

// withField returns a design of a routing, a cut and another layer, in which
// one field of one layer is filled.
func withField(t *testing.T, field int, on layout.LayerID) *layout.Design {
	d := &layout.Design{Name: "a", Unit: "um", Grid: 1000, FileGrid: 1000}
	for kind, name := range []string{"metal", "cut", "well"} {
		l := layout.Layer{Name: name, Kind: layout.LayerKind(kind)}
		if v := reflect.ValueOf(&l).Elem(); layout.LayerID(kind+1) == on {
			(&filler{}).fill(t, v.Field(field), "Layer."+v.Type().Field(field).Name)
		}
		if l.Unread != nil {
			l.Unchecked = []string{"NOVEL"}
		}
		d.Layers.Add(l)
	}
	return d
}

// fieldOf returns a field of a layer on one fine grid, without its statements.
func fieldOf(t *testing.T, d *layout.Design, layer string, field int) reflect.Value {
	d = d.Clone()
	require.NoError(t, d.Refine(10000/d.Grid.Ticks()))
	l := d.Layers.At(d.LayerNamed(layer)).Renumbered([]layout.LayerID{0, 1, 2, 3}, nil)
	v := reflect.ValueOf(&l).Elem().Field(field)
	eachStatement(v, func(s *layout.Statement) { *s = layout.Statement{} })
	return v
}

func TestEveryValueOfALayerTravels(t *testing.T) {
	fields := reflect.TypeFor[layout.Layer]()
	for i := range fields.NumField() {
		name := fields.Field(i).Name
		if name == "Name" || name == "Kind" || name == "Pos" || fields.Field(i).Type == reflect.TypeFor[layout.Statement]() {
			continue
		}
		t.Run(name, func(t *testing.T) {
			// A field belongs to the first kind of layer whose table shows it.
			bare, _ := write(t, withField(t, i, layout.NoLayer), formats.CSV, "")
			for on := range layout.LayerID(3) {
				if text, _ := write(t, withField(t, i, on+1), formats.CSV, ""); text != bare {
					follow(t, i, on+1, text, bare)
					return
				}
			}
			t.Fatal("the field is not written: describe it in formats/internal/statement")
		})
	}
}

// follow takes a filled field through the CSV form, scaling, the LEF writer and merging.
func follow(t *testing.T, field int, on layout.LayerID, text, bare string) {
	d := withField(t, field, on)
	layer := d.Layers.At(on).Name
	want := fieldOf(t, d, layer, field).Interface()

	back := readCSV(t, text)
	assert.Equal(t, want, fieldOf(t, back, layer, field).Interface(), "through CSV:\n%s", text)
	require.NoError(t, formats.Verify(t.Context(), d, []byte(text), formats.CSV, formats.VerifyOptions{}))
	require.Error(t, formats.Verify(t.Context(), d, []byte(bare), formats.CSV, formats.VerifyOptions{}))

	finer := d.Clone()
	require.NoError(t, finer.Refine(5))
	scaled, _ := write(t, finer, formats.CSV, "")
	assert.Equal(t, text, scaled, "on a finer grid")
	assert.Equal(t, withField(t, field, on), d, "after its clone was scaled")

	lef, _ := write(t, d, formats.LEF, "")
	def, _ := write(t, d, formats.DEF, "")
	path := filepath.Join(t.TempDir(), "a.lef")
	require.NoError(t, os.WriteFile(path, []byte(lef), 0o600))
	library, err := formats.ReadLibrary(t.Context(), path)
	require.NoError(t, err)
	assert.Equal(t, want, fieldOf(t, read(t, "a.def", def, formats.ReadOptions{Library: library}), layer, field).Interface(), "through LEF:\n%s", lef)

	host := read(t, "host.csv", "kind,name,x,y\nlayer,top\n", formats.ReadOptions{})
	require.NoError(t, formats.Merge(t.Context(), host, strings.NewReader(text), "a.csv", formats.ReadOptions{}))
	merged := host.Layers.At(host.LayerNamed(layer))
	eachStatement(reflect.ValueOf(&merged).Elem().Field(field), func(s *layout.Statement) {
		assert.Contains(t, text, s.Text)
		assert.NotEmpty(t, s.Text)
		assert.Contains(t, host.Where(s.Pos), "a.csv:")
	})
	assert.Subset(t, rows(t, host), rows(t, back)[2:], "after a merge")

	host = readCSV(t, bare)
	require.NoError(t, formats.Merge(t.Context(), host, strings.NewReader(text), "b.csv", formats.ReadOptions{}))
	name := reflect.TypeFor[layout.Layer]().Field(field).Name
	assert.Equal(t, !slices.Contains(noRules, name), strings.Contains(warnings(host), "are not merged"))
}
