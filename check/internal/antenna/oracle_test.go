package antenna_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// The brute force counts squares of 0.1 microns. Layers 0, 2 and 4 are metal.
var layerNames = []string{"m1", "v1", "m2", "v2", "m3"}

const thickness = 0.5

type square struct{ layer, x, y int }

// object is a wire, via or pin. A pin has its areas by oxide and layer.
type object struct {
	squares   []square
	name      string
	gate      [2][5]float64
	diffusion [5]float64
	behind    [2][5]float64 // area, then side area
}

// layerRules are those of one oxide on one layer. A limit of 0 is none.
type layerRules struct {
	plain, diff, slope [4]float64
	factor             [2]float64
	diffusionOnly      bool
	minus, plus        float64
	reduce, plusCut    bool
}

type randomCase struct {
	*rand.Rand
	rules   [5][2]layerRules
	objects []object
	lef     strings.Builder
}

var limitNames = [4]string{"%sAREARATIO", "%sSIDEAREARATIO", "CUM%sAREARATIO", "CUM%sSIDEAREARATIO"}

func (c *randomCase) say(format string, args ...any) { fmt.Fprintf(&c.lef, format+"\n", args...) }

func (c *randomCase) addRules(layer, oxide int) {
	r := &c.rules[layer][oxide]
	c.say("ANTENNAMODEL OXIDE%d ;", oxide+1)
	for kind, name := range limitNames {
		if layer%2 == 1 && kind%2 == 1 {
			continue
		}
		limit := func() float64 { return float64(1+c.IntN(40)) * []float64{0.3, 1.5, 0.6, 3}[kind] * 1.0137 }
		if c.IntN(3) == 0 {
			r.plain[kind] = limit()
			c.say("ANTENNA"+name+" %v ;", "", r.plain[kind])
		}
		if c.IntN(3) == 0 {
			r.diff[kind], r.slope[kind] = limit(), float64(c.IntN(3)*20)
			c.say("ANTENNA"+name+" PWL ( ( 0 %v ) ( 0.25 %v ) ) ;", "DIFF", r.diff[kind], r.diff[kind]+r.slope[kind]/4)
		}
	}
	if r.factor = [2]float64{1, 1}; c.IntN(3) == 0 {
		r.factor, r.diffusionOnly = [2]float64{2, 0.5}, c.IntN(2) == 0
		only := map[bool]string{true: "DIFFUSEONLY"}[r.diffusionOnly]
		c.say("ANTENNAAREAFACTOR 2 %s ; ANTENNASIDEAREAFACTOR 0.5 %[1]s ;", only)
	}
	if c.IntN(4) == 0 {
		r.minus, r.plus = 0.5, 0.25
		c.say("ANTENNAAREAMINUSDIFF 0.5 ; ANTENNAGATEPLUSDIFF 0.25 ;")
	}
	if r.reduce = c.IntN(4) == 0; r.reduce {
		c.say("ANTENNAAREADIFFREDUCEPWL ( ( 0 1 ) ( 0.2 0.5 ) ( 9 0.5 ) ) ;")
	}
	if r.plusCut = c.IntN(3) == 0; r.plusCut {
		c.say("ANTENNACUMROUTINGPLUSCUT ;")
	}
}

func block(layer, x, y, w, h int) (all []square) {
	for i := range w * h {
		all = append(all, square{layer, x + i%w, y + i/w})
	}
	return all
}

// addCell adds a macro with one pin, and returns its component.
func (c *randomCase) addCell(i int) string {
	layer, x, y := 2*c.IntN(2), 4*c.IntN(5), 4*c.IntN(5)
	o := object{name: fmt.Sprintf("u%d/A", i), squares: block(layer, x, y, 2, 2)}
	c.say("MACRO c%d SIZE 0.2 BY 0.2 ; PIN A", i)
	rising := func(keyword string, areas *[5]float64, step float64) {
		for from := -1; from < 5; from++ {
			if c.IntN(4) == 0 {
				area, on := step*float64(1+c.IntN(4)), ""
				if from >= 0 {
					on = "LAYER " + layerNames[from]
				}
				for l := max(from, 0); l < 5; l++ {
					areas[l] = area
				}
				c.say("%s %v %s ;", keyword, area, on)
			}
		}
	}
	if c.IntN(3) == 0 {
		rising("ANTENNADIFFAREA", &o.diffusion, 0.0625)
	}
	if l := c.IntN(15); l < 5 && l%2 == 1 {
		o.behind[0][l] = 0.05
		c.say("ANTENNAPARTIALCUTAREA 0.05 LAYER %s ;", layerNames[l])
	} else if l < 5 {
		o.behind[0][l], o.behind[1][l] = 0.2, 0.7
		c.say("ANTENNAPARTIALMETALAREA 0.2 LAYER %s ; ANTENNAPARTIALMETALSIDEAREA 0.7 LAYER %[1]s ;", layerNames[l])
	}
	for oxide := range 1 + c.IntN(2) {
		c.say("ANTENNAMODEL OXIDE%d ;", oxide+1)
		rising("ANTENNAGATEAREA", &o.gate[oxide], 0.015625)
	}
	c.say("PORT LAYER %s ; RECT 0 0 0.2 0.2 ; END END A END c%d", layerNames[layer], i)
	c.objects = append(c.objects, o)
	return fmt.Sprintf("- u%d c%[1]d + PLACED ( %d %d ) N ;\n", i, 100*x, 100*y)
}

func newRandomCase(seed uint64) (c *randomCase, def string) {
	c = &randomCase{Rand: rand.New(rand.NewPCG(seed, 0))}
	c.say("UNITS DATABASE MICRONS 1000 ; END UNITS")
	for l, name := range layerNames {
		c.say("LAYER %s TYPE %s ;", name, []string{"ROUTING ; WIDTH 0.2 ; THICKNESS 0.5", "CUT"}[l%2])
		c.addRules(l, 1)
		c.addRules(l, 0)
		c.say("END %s", name)
	}
	for l := 0; l < 4; l += 2 {
		c.say("VIA via%d LAYER %s ; RECT -.2 -.1 .2 .1 ; LAYER %s ; RECT -.1 -.1 .1 .1 ; LAYER %s ; RECT -.1 -.2 .1 .2 ; END via%[1]d",
			l, layerNames[l], layerNames[l+1], layerNames[l+2])
	}
	cells, net := "", "- n ( * A ) + ROUTED m1 ( 9000 9000 ) ( 9100 * )"
	for i := range 5 {
		cells += c.addCell(i)
	}
	for range 10 + c.IntN(30) {
		l, x, y, length := 2*c.IntN(3), 4*c.IntN(5)+1, 4*c.IntN(5)+1, 1+c.IntN(12)
		net += fmt.Sprintf("\nNEW %s ( %d %d ) ", layerNames[l], 100*x, 100*y)
		var o object
		switch choice := c.IntN(4); {
		case choice == 0:
			o.squares, net = block(l, x-1, y-1, length+2, 2), net+fmt.Sprintf("( %d * )", 100*(x+length))
		case choice == 1 || l == 4:
			o.squares, net = block(l, x-1, y-1, 2, length+2), net+fmt.Sprintf("( * %d )", 100*(y+length))
		default:
			o.squares = append(append(block(l, x-2, y-1, 4, 2), block(l+1, x-1, y-1, 2, 2)...), block(l+2, x-1, y-2, 2, 4)...)
			net += fmt.Sprint("via", l)
		}
		c.objects = append(c.objects, o)
	}
	return c, "COMPONENTS 5 ;\n" + cells + "END COMPONENTS\nNETS 1 ;\n" + net + " ;\nEND NETS"
}

// pieces labels the objects that touch on layers up to top, by repeated relaxation.
func (c *randomCase) pieces(top int) []int {
	label := make([]int, len(c.objects))
	at := map[square][]int{}
	for i, o := range c.objects {
		label[i] = i
		for _, s := range o.squares {
			at[s] = append(at[s], i)
		}
	}
	var touching [][2]int
	for i, o := range c.objects {
		for _, s := range o.squares {
			for k := 0; k < 9 && s.layer <= top; k++ {
				for _, j := range at[square{s.layer, s.x + k%3 - 1, s.y + k/3 - 1}] {
					touching = append(touching, [2]int{i, j})
				}
			}
		}
	}
	for changed := true; changed; {
		changed = false
		for _, pair := range touching {
			if label[pair[0]] > label[pair[1]] {
				label[pair[0]], changed = label[pair[1]], true
			}
		}
	}
	return label
}

// measure returns the area and side area, the diffusion and the gates of a piece.
func (c *randomCase) measure(label []int, piece, layer int) (areas [2]float64, diffusion float64, gates [2]float64) {
	metal := map[square]bool{}
	for i, o := range c.objects {
		if label[i] == piece {
			for _, s := range o.squares {
				metal[s] = s.layer == layer
			}
			diffusion += o.diffusion[layer]
			for k := range 2 {
				areas[k], gates[k] = areas[k]+o.behind[k][layer], gates[k]+o.gate[k][layer]
			}
		}
	}
	for s, on := range metal {
		for _, step := range [][2]int{{1, 0}, {-1, 0}, {0, 1}, {0, -1}} {
			if on && layer%2 == 0 && !metal[square{layer, s.x + step[0], s.y + step[1]}] {
				areas[1] += 0.1 * thickness
			}
		}
		if on {
			areas[0] += 0.01
		}
	}
	return areas, diffusion, gates
}

// faults returns the ratio of each piece, layer and kind that fails, under its
// layer, its kind and its first gate.
func (c *randomCase) faults() map[string]float64 {
	found := map[string]float64{}
	var last [5][2]struct{ metal, cut, side, latest float64 }
	for layer := range 5 {
		label, first, worst := c.pieces(layer), map[[2]int]string{}, map[string]float64{}
		for pin, o := range c.objects[:5] {
			areas, d, gates := c.measure(label, label[pin], layer)
			for oxide, r := range c.rules[layer] {
				if o.gate[oxide][layer] == 0 {
					continue
				}
				var ratios [4]float64
				for k, area := range areas {
					if d > 0 || !r.diffusionOnly {
						area *= r.factor[k]
					}
					if r.reduce {
						area *= math.Max(1-2.5*d, 0.5)
					}
					ratios[k] = math.Max(area-r.minus*d, 0) / (gates[oxide] + r.plus*d)
				}
				sum := &last[pin][oxide]
				switch {
				case r.plusCut:
				case layer%2 == 0:
					sum.latest = sum.metal
				default:
					sum.latest = sum.cut
				}
				if sum.latest, sum.side = sum.latest+ratios[0], sum.side+ratios[1]; layer%2 == 0 {
					sum.metal = sum.latest
				} else {
					sum.cut = sum.latest
				}
				ratios[2], ratios[3] = sum.latest, sum.side
				for kind, ratio := range ratios {
					for _, limit := range []float64{r.diff[kind] + r.slope[kind]*d, map[bool]float64{true: r.plain[kind]}[d == 0]} {
						if limit == 0 || ratio <= limit || areas[kind%2] == 0 {
							continue
						}
						if first[[2]int{label[pin], kind}] == "" {
							first[[2]int{label[pin], kind}] = fmt.Sprint(layerNames[layer], " ", kind, " ", o.name)
						}
						if key := first[[2]int{label[pin], kind}]; ratio/limit > worst[key] {
							worst[key], found[key] = ratio/limit, ratio
						}
					}
				}
			}
		}
	}
	return found
}

func TestEqualsBruteForce(t *testing.T) {
	kinds, clean := map[int]int{}, 0
	for seed := range uint64(250) {
		c, def := newRandomCase(seed)
		want, got := c.faults(), map[string]float64{}
		for _, v := range antennas(t, design(t, c.lef.String(), def)).Violations {
			kind := 0
			if strings.Contains(v.Statement, "SIDE") {
				kind++
			}
			if strings.Contains(v.Statement, "CUM") {
				kind += 2
			}
			first := v.Gates[0].Pin
			for _, g := range v.Gates {
				first = min(first, g.Pin)
			}
			got[fmt.Sprint(v.Layer, " ", kind, " ", first)] = v.Measured
			kinds[kind]++
		}
		require.InDeltaMapValues(t, want, got, 0.0051, "seed %d: want %v, got %v\n%s\n%s", seed, want, got, c.lef.String(), def)
		if len(want) == 0 {
			clean++
		}
	}
	require.Greater(t, min(kinds[0], kinds[1], kinds[2], kinds[3], clean), 10, "%v, %d clean", kinds, clean)
}
