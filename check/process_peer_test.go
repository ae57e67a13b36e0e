package check_test

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/formats"
	"github.com/keepout-eda/keepout/internal/shared"
	"github.com/keepout-eda/keepout/layout"
)

type peerPlace struct {
	Layer string     `json:"layer"`
	Box   [4]float64 `json:"box"`
}

// peerRequest is what testdata/klayout_measure.py reads.
type peerRequest struct {
	DEF     string      `json:"def"`
	Top     string      `json:"top"`
	DBU     float64     `json:"dbu"`
	LEFs    []string    `json:"lefs"`
	Stack   []string    `json:"stack"`
	Windows []peerPlace `json:"windows"`
	Pieces  []peerPlace `json:"pieces"`
}

func (r peerRequest) send(t *testing.T) (answer struct{ Areas, Perimeters []float64 }) {
	text, err := json.Marshal(r)
	require.NoError(t, err)
	path := filepath.Join(t.TempDir(), "request.json")
	require.NoError(t, os.WriteFile(path, text, 0o600))
	out, err := exec.CommandContext(t.Context(), "klayout", "-b", "-r", "testdata/klayout_measure.py", "-rd", "request="+path).CombinedOutput()
	require.NoError(t, err, "%s", out)
	require.NoError(t, json.NewDecoder(bytes.NewReader(out[max(bytes.Index(out, []byte(`{"areas"`)), 0):])).Decode(&answer), "%s", out)
	return answer
}

// stated sums up one kind of value over the pins of gates.
func stated(d *layout.Design, kind layout.AntennaKind, gates []check.Gate) (sum float64) {
	for _, cell := range d.Instances.All() {
		for _, pin := range d.Macros.At(cell.Macro).Pins {
			for _, v := range pin.Antenna {
				if v.Kind == kind && slices.ContainsFunc(gates, func(g check.Gate) bool { return g.Pin == cell.Name+"/"+pin.Name }) {
					sum += v.Value
				}
			}
		}
	}
	return sum
}

func TestKLayoutMeasuresTheSameAntennasAndDensity(t *testing.T) {
	if os.Getenv("KEEPOUT_PEERS") != "1" {
		t.Skip("set KEEPOUT_PEERS=1 to run KLayout")
	}
	for name, technology := range map[string]string{
		"ledtree_sky130hd": "sky130hd", "gcd_sky130hs": "sky130hs", "ndr_sky130hd": "sky130hd", "fpga_block_gf180": "gf180",
	} {
		t.Run(name, func(t *testing.T) {
			request := peerRequest{DEF: shared.Data(t, "def", name, "design.def.gz"), Windows: []peerPlace{}, Pieces: []peerPlace{}}
			request.LEFs, _ = filepath.Glob(shared.Data(t, "def", "lef", technology, "*lef*"))
			i := slices.IndexFunc(request.LEFs, func(path string) bool { return strings.Contains(filepath.Base(path), "tech") })
			request.LEFs[0], request.LEFs[i] = request.LEFs[i], request.LEFs[0]
			library, err := formats.ReadLibrary(t.Context(), request.LEFs...)
			require.NoError(t, err)
			designs, err := formats.ReadFile(t.Context(), request.DEF, formats.ReadOptions{Library: library})
			require.NoError(t, err)
			d := designs[0]
			report, err := check.Run(t.Context(), d, check.Options{Rules: []string{"antenna", "density"}})
			require.NoError(t, err)

			request.Top, request.DBU = d.Name, d.FileGrid.Float(1)
			for _, l := range d.Layers.All() {
				if l.Kind != layout.OtherLayer {
					request.Stack = append(request.Stack, l.Name)
				}
			}
			var percents []float64
			for _, m := range report.Density {
				for _, at := range [][2]int{{0, 0}, {len(m.X) / 2, len(m.Y) / 3}, {len(m.X) - 1, len(m.Y) - 1}} {
					x, y := m.X[at[0]], m.Y[at[1]]
					request.Windows = append(request.Windows, peerPlace{m.Layer, [4]float64{x, y, x + m.Window[0], y + m.Window[1]}})
					percents = append(percents, m.Percent[at[1]][at[0]])
				}
			}
			antennas := slices.DeleteFunc(report.Violations, func(v check.Violation) bool { return v.Rule != "antenna" })
			for _, v := range antennas {
				request.Pieces = append(request.Pieces, peerPlace{v.Layer, v.Metal[0]})
			}
			require.NotZero(t, len(percents)+len(antennas))

			answer := request.send(t)
			for i, w := range request.Windows {
				assert.InDelta(t, 100*answer.Areas[i]/(w.Box[2]-w.Box[0])/(w.Box[3]-w.Box[1]), percents[i], 0.0051, "%v", w)
			}
			for i, v := range antennas {
				side := answer.Perimeters[i]*d.Layers.At(d.LayerNamed(v.Layer)).Thickness + stated(d, layout.PartialMetalSideArea, v.Gates)
				ratio := side / stated(d, layout.GateArea, v.Gates)
				assert.InEpsilon(t, ratio, v.Measured, 0.001, v.Message)
			}
		})
	}
}
