package metal

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/shared"
	"github.com/keepout-eda/keepout/layout"
)

// peerResult is what the KLayout script prints. A place is a layer and a box.
type peerResult struct {
	Width, Spacing, Obstacle [][2]string
	Opens                    []string
	Shorts                   [][]string
	Seconds                  struct{ Engine, CPU float64 }
}

// klayout runs the script beside the data folder on a design, with one flag set.
func klayout(tb testing.TB, def, lef, flag string) (peerResult, *os.ProcessState) {
	script := filepath.Join(shared.Data(tb), "..", "klayout_check.py")
	cmd := exec.CommandContext(tb.Context(), "klayout", "-b", "-r", script, "-rd", "def_file="+def, "-rd", "lef_dir="+lef, "-rd", flag+"=1")
	out, err := cmd.Output()
	require.NoError(tb, err)
	var result peerResult
	require.NoError(tb, json.Unmarshal(out, &result))
	return result, cmd.ProcessState
}

func needPeers(tb testing.TB) {
	if os.Getenv("KEEPOUT_PEERS") != "1" {
		tb.Skip("set KEEPOUT_PEERS=1 to run KLayout")
	}
}

var number = regexp.MustCompile(`-?[\d.]+`)

func peerBox(t *testing.T, d *layout.Design, text string) layout.Rect {
	var at [4]int64
	for i, word := range number.FindAllString(text, 4) {
		microns, err := strconv.ParseFloat(word, 64)
		require.NoError(t, err)
		at[i] = int64(microns * float64(d.Grid))
	}
	return layout.Box(at[0], at[1], at[2], at[3]).Grow(1)
}

// TestAgreesWithKLayout requires a finding at each of KLayout's places, the same
// open nets, and shorts that join the nets which KLayout finds joined. KLayout
// knows no nets when it measures, so its gap may be a part of a short or of a
// wire in an obstacle.
func TestAgreesWithKLayout(t *testing.T) {
	needPeers(t)
	for _, name := range []string{
		"ispd18_sample", "ndr_sky130hd", "gcd_nangate45", "gcd_nangate45_dirty", "gcd_nangate45_placed",
		"gcd_sky130hs", "gpio_control_sky130hd", "classifier_sg13g2", "multiplier_asap7",
	} {
		t.Run(name, func(t *testing.T) {
			def, lef := files(t, name)
			peer, _ := klayout(t, def, lef, "details")
			d := load(t, name)
			compareWithPeer(t, d, run(t, d, Options{}), peer)
		})
	}
}

func compareWithPeer(t *testing.T, d *layout.Design, found []finding.Finding, peer peerResult) {
	places := map[finding.Rule][][2]string{finding.Width: peer.Width, finding.Spacing: peer.Spacing, finding.Obstacle: peer.Obstacle}
	for rule, all := range places {
		for _, place := range all {
			layer, box := d.LayerNamed(place[0]), peerBox(t, d, place[1])
			assert.True(t, slices.ContainsFunc(found, func(f finding.Finding) bool {
				contact := rule != finding.Obstacle && (f.Rule == finding.Short || f.Rule == finding.Obstacle)
				return f.Layer == layer && (f.Rule == rule && f.Box.Touches(box) || contact && f.Box.Grow(2*d.Layers.At(layer).Width).Touches(box))
			}), "no %s at %v", rule, place)
		}
		if len(all) == 0 && rule != finding.Spacing {
			assert.Zero(t, countRules(found)[rule], rule)
		}
	}
	plain := func(net layout.NetID) string { return strings.ReplaceAll(d.Nets.At(net).Name, `\`, "") }
	special := func(net layout.NetID) bool { return d.Nets.At(net).Listing == layout.Special }
	var opens, shorted []string
	for _, f := range found {
		if f.Rule == finding.Open && !special(f.Nets[0]) {
			opens = append(opens, plain(f.Nets[0]))
		}
		if f.Rule == finding.Short && len(f.Nets) == 2 {
			pair := []string{plain(f.Nets[0]), plain(f.Nets[1])}
			shorted = append(shorted, pair...)
			// The script does not see the cell pins of a net that is only special.
			assert.True(t, slices.ContainsFunc(f.Nets, special) || slices.ContainsFunc(peer.Shorts, func(group []string) bool {
				return slices.Contains(group, pair[0]) && slices.Contains(group, pair[1])
			}), "KLayout finds no short of %v", pair)
		}
	}
	assert.ElementsMatch(t, peer.Opens, opens, "open nets")
	assert.Subset(t, shorted, slices.Concat(peer.Shorts...), "shorted nets")
}

// TestEnclosuresAndHolesAgreeWithKLayout tightens the rules of signed-off designs,
// so that there is much to find, and requires the same places. Those designs have
// no holes, so a random mesh supplies them.
func TestEnclosuresAndHolesAgreeWithKLayout(t *testing.T) {
	needPeers(t)
	holes := 0
	for _, c := range []struct {
		design, cut, metal string
		overhang, area     float64
	}{
		{"gcd_sky130hs", "mcon", "met1", 0.04, 5},
		{"classifier_sg13g2", "Via1", "Metal2", 0.01, 5},
		{"fpga_block_gf180", "Via1", "Metal2", 0.06, 20},
		{"ledtree_sky130hd", "via", "met2", 0.06, 5},
		{"", "via", "met2", 0.06, 0.5},
	} {
		t.Run(c.design+" "+c.cut, func(t *testing.T) {
			def, lef := files(t, cmp.Or(c.design, "ndr_sky130hd"))
			if c.design == "" {
				def = randomMesh(t)
			}
			args := []string{"-b", "-r", filepath.Join("testdata", "enclosure.py")}
			for name, value := range map[string]string{
				"def_file": def, "lef_dir": lef, "cut": c.cut, "metal": c.metal, "overhang": fmt.Sprint(c.overhang), "area": fmt.Sprint(c.area),
			} {
				args = append(args, "-rd", name+"="+value)
			}
			out, err := exec.CommandContext(t.Context(), "klayout", args...).Output()
			require.NoError(t, err)
			var peer struct{ Cuts, Holes []string }
			require.NoError(t, json.Unmarshal(out[bytes.IndexByte(out, '{'):], &peer))

			s := sketch{Design: loadFiles(t, def, lef)}
			ticks := float64(s.Grid)
			by, cut, metal := int64(math.Round(c.overhang*ticks)), s.LayerNamed(c.cut), s.LayerNamed(c.metal)
			s.rule(cut, func(l *layout.Layer) { l.Enclosures = []layout.Enclosure{{Side: layout.Above, First: by, Second: by}} })
			s.rule(metal, func(l *layout.Layer) { l.EnclosedAreas = []layout.EnclosedArea{{Area: int64(c.area * ticks * ticks)}} })
			found := run(t, s.Design, Options{})
			samePlaces(t, s.Design, found, finding.Enclosure, peer.Cuts)
			samePlaces(t, s.Design, found, finding.EnclosedArea, peer.Holes)
			t.Logf("%d cuts and %d holes", len(peer.Cuts), len(peer.Holes))
			assert.NotEmpty(t, peer.Cuts)
			holes += len(peer.Holes)
		})
	}
	assert.Positive(t, holes)
}

// randomMesh writes a DEF for sky130 in which one net's wires cross at random. No two share a corner.
func randomMesh(t *testing.T) string {
	r := rand.New(rand.NewPCG(1, 7))
	var text strings.Builder
	text.WriteString("VERSION 5.8 ;\nDESIGN mesh ;\nUNITS DISTANCE MICRONS 1000 ;\nDIEAREA ( 0 0 ) ( 70000 70000 ) ;\nSPECIALNETS 1 ;\n- n\n")
	for i := range 4000 {
		x, y, w, h := 20*r.IntN(3000), 20*r.IntN(3000), 150+20*r.IntN(10), 510+20*r.IntN(150)
		if i%2 == 0 {
			w, h = h, w
		}
		if fmt.Fprintf(&text, "+ RECT met2 ( %d %d ) ( %d %d )\n", x, y, x+w, y+h); i%4 == 0 {
			fmt.Fprintf(&text, "+ ROUTED met1 0 ( %d %d ) M1M2_PR\n", x/400*400+135, y/400*400+135)
		}
	}
	path := filepath.Join(t.TempDir(), "mesh.def")
	require.NoError(t, os.WriteFile(path, []byte(text.String()+";\nEND SPECIALNETS\nEND DESIGN\n"), 0o600))
	return path
}

// samePlaces requires that each place lie in a finding of a rule, and that each such finding hold one.
func samePlaces(t *testing.T, d *layout.Design, found []finding.Finding, rule finding.Rule, places []string) {
	var boxes []layout.Rect
	for _, f := range found {
		if f.Rule == rule {
			boxes = append(boxes, f.Box)
		}
	}
	index, matched := geom.NewIndex(boxes), map[int32]bool{}
	for _, place := range places {
		at := slices.Collect(index.Touching(peerBox(t, d, place).Grow(-3)))
		require.NotEmpty(t, at, "no %s at %s", rule, place)
		for _, i := range at {
			matched[i] = true
		}
	}
	assert.Len(t, matched, len(boxes), "findings of %s that KLayout has too", rule)
}
