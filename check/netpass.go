package check

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/centre"
	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/netlist"
	"github.com/keepout-eda/keepout/internal/parallel"
	"github.com/keepout-eda/keepout/layout"
)

// netPass is one goroutine's view of the net that it is checking.
type netPass struct {
	*pass
	members *netlist.Members
	// lines holds the net's regular wiring and point pins.
	lines centre.Net
	rule  finding.Rule
	found []finding.Finding
	// kept collects the centre lines of every net that this goroutine saw.
	kept []centre.Run
}

// runNets measures each net and applies the rules on centre lines.
func (p *pass) runNets(ctx context.Context) error {
	d := p.design
	m := netlist.New(d)
	workers := make([]*netPass, parallel.Jobs(p.options.Jobs))
	for i := range workers {
		workers[i] = &netPass{pass: p, members: m}
	}
	sizes := make([]netSize, d.Nets.Len()+1)
	err := parallel.Each(ctx, len(workers), len(sizes), func(worker, net int) error {
		n := workers[worker]
		n.load(layout.NetID(net))
		sizes[net] = n.measure()
		for _, r := range p.rules {
			if n.rule = r.name; r.net != nil {
				r.net(n)
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	p.listNets(sizes)
	p.listFigures(m, sizes)
	var kept []centre.Run
	for _, n := range workers {
		p.found, kept = append(p.found, n.found...), append(kept, n.kept...)
	}
	slices.SortStableFunc(kept, func(a, b centre.Run) int { return cmp.Compare(a.Net, b.Net) })
	return p.checkCrossings(ctx, kept)
}

func (n *netPass) load(net layout.NetID) {
	d := n.design
	n.lines.Reset(net)
	for _, id := range n.members.Wires.Of(int(net)) {
		if w := d.Wires.At(id); isTraced(w) {
			n.lines.AddWire(w)
		}
	}
	for _, id := range n.members.Vias.Of(int(net)) {
		v := d.Vias.At(id)
		if def := d.ViaDefs.At(v.Def); !v.Special || !n.hasMetal {
			n.lines.AddPointItem(centre.PointItem{At: v.At, Low: def.Bottom, High: def.Top, Def: v.Def, Pos: v.Pos})
		}
	}
	for _, id := range n.members.Pins.Of(int(net)) {
		if pin := d.Pins.At(id); isPointPin(pin) {
			n.lines.AddPointItem(centre.PointItem{At: pin.At, Low: pin.Layer, High: pin.Layer, Pin: id, Pos: pin.Pos})
		}
	}
	n.lines.Join()
}

// flag records a finding of the current rule on the current net.
func (n *netPass) flag(f finding.Finding, format string, args ...any) {
	f.Rule, f.Message = n.rule, fmt.Sprintf(format, args...)
	if n.lines.ID != layout.NoNet {
		f.Nets = []layout.NetID{n.lines.ID}
	}
	n.found = append(n.found, f)
}

// name returns the current net's name, for a message.
func (n *netPass) name() string { return n.netName(n.lines.ID) }
