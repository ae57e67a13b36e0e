package centre

import (
	"math"
	"math/big"
	"slices"

	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Visit is how one region covers one run of a net.
type Visit struct {
	Run    int
	Region *Region
	// Key is the caller's name for the region.
	Key   int
	Cover Cover
}

// Piece is a connected part of a net inside an area.
type Piece struct {
	Box    layout.Rect
	Layer  layout.LayerID
	Pos    layout.Pos
	Visits []Visit
	// The length is straight + diagonal*√2 + slanted. Only wires that break
	// the angle rule add to slanted.
	straight, diagonal big.Rat
	slanted            float64
}

// Length returns the length of p in ticks, rounded.
func (p *Piece) Length() float64 {
	straight, _ := p.straight.Float64()
	diagonal, _ := p.diagonal.Float64()
	return straight + float64(diagonal*math.Sqrt2) + p.slanted
}

// LongerThan compares exactly, if p is octilinear.
func (p *Piece) LongerThan(limit int64) bool {
	if p.slanted > 0 {
		return p.Length() > float64(limit)
	}
	room := new(big.Rat).Sub(big.NewRat(limit, 1), &p.straight)
	need := new(big.Rat).Mul(&p.diagonal, &p.diagonal)
	return room.Sign() < 0 || need.Add(need, need).Cmp(room.Mul(room, room)) > 0
}

func (p *Piece) extend(run Run, s Span) {
	dx := new(big.Rat).Sub(s.to.X.Rat(), s.from.X.Rat())
	dy := new(big.Rat).Sub(s.to.Y.Rat(), s.from.Y.Rat())
	switch {
	case geom.Axial(run.Segment):
		p.straight.Add(&p.straight, dx.Add(dx, dy))
	case geom.Diagonal(run.Segment):
		p.diagonal.Add(&p.diagonal, dx)
	default:
		x, _ := dx.Float64()
		y, _ := dy.Float64()
		p.slanted += math.Hypot(x, y)
	}
	p.Box = p.Box.Union(s.Bounds())
}

// Junctions says which runs of a net meet where. It is for [Net.Pieces].
type Junctions struct{ byRun container.Groups[junction] }

// junction is a place on a run. The runs that meet there share its number.
type junction struct {
	at     Spot
	number int32
}

// Junctions prepares calls of Pieces.
func (n *Net) Junctions() Junctions {
	return Junctions{container.Group(len(n.Runs), func(emit func(int, junction)) {
		var base int32
		var local []int32
		n.junctions(func(here []contact) {
			local = n.joinLocally(local[:0], here, nil)
			for i, item := range local {
				if int(item) < len(n.Runs) {
					emit(int(item), junction{here[0].at, base + n.sets.Find(int32(i))})
				}
			}
			base += int32(len(local))
		})
	})}
}

// Pieces returns the connected parts of the net in the interior of the union
// of the visited regions. The visits are sorted by run.
func (n *Net) Pieces(junctions Junctions, visits []Visit) []*Piece {
	var stretches []stretch
	for ofOneRun := range container.Runs(visits, func(a, b *Visit) bool { return a.Run == b.Run }) {
		stretches = append(stretches, stretchesOf(ofOneRun)...)
	}
	sets := container.NewSets(len(stretches))
	first := map[int32]int32{}
	for i, s := range stretches {
		onRun := junctions.byRun.Of(s.run)
		from, _ := slices.BinarySearchFunc(onRun, s.from, func(j junction, at Spot) int { return j.at.Compare(at) })
		for _, j := range onRun[from:] {
			if !s.holds(j.at) {
				break
			}
			other, seen := first[j.number]
			if !seen {
				first[j.number] = int32(i)
			} else if joinAt(s, stretches[other], j.at) {
				sets.Union(int32(i), other)
			}
		}
	}
	var pieces []*Piece
	byRoot := make([]*Piece, len(stretches))
	for i, s := range stretches {
		run, root := n.Runs[s.run], sets.Find(int32(i))
		if byRoot[root] == nil {
			byRoot[root] = &Piece{Box: s.Bounds(), Layer: run.Layer, Pos: run.Pos(s.Span)}
			pieces = append(pieces, byRoot[root])
		}
		byRoot[root].extend(run, s.Span)
		byRoot[root].Visits = append(byRoot[root].Visits, s.visits...)
	}
	return pieces
}

// joinAt reports whether a point that two stretches hold is in the interior.
func joinAt(s, t stretch, at Spot) bool {
	within := func(u stretch) bool { return u.from.Compare(at) < 0 && at.Compare(u.to) < 0 }
	p, onGrid := at.Floor(), at.IsWhole()
	return within(s) || within(t) || onGrid && InUnion(regionsOf(slices.Concat(s.visits, t.visits)), p)
}

func regionsOf(visits []Visit) []*Region {
	regions := make([]*Region, len(visits))
	for i, v := range visits {
		regions[i] = v.Region
	}
	return regions
}
