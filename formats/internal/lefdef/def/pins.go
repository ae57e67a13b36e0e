package def

import (
	"bytes"
	"slices"

	"github.com/keepout-eda/keepout/formats/internal/lefdef/kept"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/lef"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/shape"
	"github.com/keepout-eda/keepout/formats/internal/statement"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// pinEntry is what an entry of PINS says about the pin's net.
type pinEntry struct {
	net     string
	use     layout.Use
	special bool
	// shapeless says that the pin has neither a shape nor a place.
	shapeless bool
}

// port is a port of a pin, before its shapes are moved to its place.
type port struct {
	shapes []layout.Shape
	place  layout.Transform
	placed bool
}

func (p *parser) pinEntry() {
	pin := layout.Pin{Name: p.name("PIN"), Pos: p.pos()}
	var e pinEntry
	var ports []port
	var portText []byte
	antenna := statement.OfDesignPin(p.design.FileGrid.Ticks())
	for keyword, start := p.option(); keyword != nil; keyword, start = p.option() {
		switch string(keyword) {
		case "NET":
			e.net = p.name("NET")
		case "DIRECTION":
			value := p.Keyword()
			if pin.Direction = lef.Directions[string(value)]; pin.Direction == layout.UnknownDirection {
				p.warn(lef.UnknownDirection, value)
			}
			p.AcceptWord("TRISTATE")
		case "PORT", "LAYER", "POLYGON", "VIA", "PLACED", "FIXED", "COVER", "UNPLACED":
			if len(ports) == 0 || string(keyword) == "PORT" {
				ports = append(ports, port{})
			}
			p.portOption(&ports[len(ports)-1], string(keyword))
			portText = append(appendWords(portText, p.Data[start:p.Pos]), '\n')
		default:
			if !antenna.Read(&p.Scanner, string(keyword), &pin.Antenna) {
				p.pinOption(&e, keyword, start)
			}
		}
	}
	if p.Err != nil {
		return
	}
	e.shapeless = !slices.ContainsFunc(ports, func(p port) bool { return p.placed || len(p.shapes) > 0 })
	p.placePin(&pin, ports)
	id := p.design.Pins.Add(pin)
	if _, repeated := p.pinIDs[pin.Name]; repeated {
		p.warn("pin %s is listed twice, and each must be reached", pin.Name)
	} else {
		p.pinIDs[pin.Name] = id
	}
	if p.pins = append(p.pins, e); len(p.options) > 0 {
		p.keep(kept.PinOptions, int32(id), p.intern(p.options), pin.Pos)
	}
	// A point that is merely placed needs no text to be written again.
	plain := len(ports) == 1 && pin.Ports == nil && ports[0].place.Orient == layout.N && bytes.Contains(portText, []byte("PLACED ("))
	if len(ports) > 0 && !plain {
		p.keep(kept.PinText, int32(id), kept.Stamped(kept.PinStamp(p.design, pin), string(portText)), pin.Pos)
	}
}

func (p *parser) pinOption(e *pinEntry, keyword []byte, start int) {
	switch string(keyword) {
	case "SPECIAL":
		e.special = true
	case "USE":
		e.use = p.use(p.Keyword())
	case "NETEXPR", "SUPPLYSENSITIVITY", "GROUNDSENSITIVITY", "PROPERTY":
	default:
		if bytes.HasPrefix(keyword, []byte("ANTENNA")) {
			p.unchecked(string(keyword))
		}
		p.unknownOption(keyword, start)
		return
	}
	p.keepOption(start)
}

func (p *parser) portOption(to *port, keyword string) {
	switch keyword {
	case "LAYER", "POLYGON":
		layer := p.layer().id
		p.shapeOptions()
		to.shapes = p.figure(to.shapes, layer, keyword == "POLYGON")
	case "VIA":
		via := p.design.ViaDefs.At(p.via())
		p.shapeOptions()
		shift := layout.Transform{Shift: p.point()}
		if p.Check(p.catalog.Budget.Spend(shape.Weight(via.Shapes))); p.Err == nil {
			for _, s := range via.Shapes {
				to.shapes = append(to.shapes, shift.Shape(s))
			}
		}
	case "PLACED", "FIXED", "COVER":
		if to.placed {
			p.Fail("the port is placed twice: want + PORT before its second set of shapes")
		}
		to.place, to.placed = p.placement(), true
	}
}

// shapeOptions reads what may stand between a pin's layer and its points.
func (p *parser) shapeOptions() {
	for {
		switch {
		case p.AcceptWord("MASK"):
			p.Name()
		case p.AcceptWord("SPACING") || p.AcceptWord("DESIGNRULEWIDTH"):
			p.size()
			p.unchecked("SPACING and DESIGNRULEWIDTH of a pin")
		default:
			return
		}
	}
}

// placePin gives a pin its metal and its point. A pin whose only shape has no
// extent, or that has none, is a point pin.
func (p *parser) placePin(pin *layout.Pin, ports []port) {
	unplaced := false
	for _, port := range ports {
		if !port.placed {
			unplaced = unplaced || len(port.shapes) > 0
			continue
		}
		if len(port.shapes) == 0 {
			port.shapes = []layout.Shape{{}}
		}
		for i, s := range port.shapes {
			port.shapes[i] = port.place.Shape(s)
		}
		if pin.Ports = append(pin.Ports, port.shapes); len(pin.Ports) == 1 {
			pin.At = p.pointOn(port.shapes, port.place.Shift)
		}
	}
	if pin.Unplaced = pin.Ports == nil; unplaced && !pin.Unplaced {
		p.miss("a port of pin %s is not placed", pin.Name)
	}
	if len(pin.Ports) == 1 && len(pin.Ports[0]) == 1 {
		if s := pin.Ports[0][0]; s.Bounds().Min == s.Bounds().Max {
			pin.Layer, pin.Ports = s.Layer, nil
		}
	}
}

// pointOn returns wanted if that lies on a port's metal, and else a point that does.
func (p *parser) pointOn(shapes []layout.Shape, wanted layout.Point) layout.Point {
	metal := slices.DeleteFunc(slices.Clone(shapes), func(s layout.Shape) bool {
		return p.design.Layers.At(s.Layer).Kind != layout.RoutingLayer
	})
	if len(metal) == 0 {
		metal = shapes
	}
	for _, s := range metal {
		if s.Bounds().Contains(wanted) && (s.Polygon == nil || geom.Locate(s.Polygon, wanted) != geom.Outside) {
			return wanted
		}
	}
	if metal[0].Polygon != nil {
		return metal[0].Polygon[0]
	}
	r := metal[0].Rect
	return r.Min.Add(layout.Pt(r.Dx()/2, r.Dy()/2))
}

// connectPins puts the design's pins on their nets.
func (r *reader) connectPins() error {
	d := r.design
	setNet := func(id layout.PinID, net layout.NetID) {
		pin := d.Pins.At(id)
		pin.Net = net
		d.Pins.Set(id, pin)
	}
	for i, e := range r.pins {
		setNet(layout.PinID(i+1), r.findNet(e.net))
	}
	type listing struct {
		pin layout.PinID
		net layout.NetID
	}
	relisted := map[listing]bool{}
	for _, m := range r.deferredConnections {
		id, listed := r.pinIDs[m.pin]
		switch net := d.Pins.At(id).Net; {
		case m.net < 0 || m.pin == "*":
		case !listed:
			r.catalog.Missing.Add(m.pos, "pin %s is on a net and not in PINS", m.pin)
			r.keep(kept.Unresolved, int32(m.net), "PIN "+m.pin, m.pos)
		case net == layout.NoNet:
			if stated := r.pins[id-1].net; stated != "" {
				r.catalog.Warnings.Add(m.pos, "pin %s names net %s, which is not listed, and net %s lists the pin",
					m.pin, stated, d.Nets.At(m.net).Name)
			}
			setNet(id, m.net)
		case net != m.net && !relisted[listing{id, m.net}]:
			relisted[listing{id, m.net}] = true
			again := d.Pins.At(id)
			again.Net, again.Relisted, again.Pos = m.net, true, m.pos
			d.Pins.Add(again)
			r.pins = append(r.pins, r.pins[id-1])
		}
	}
	unlisted := map[string]int{}
	for id, pin := range d.Pins.All() {
		if pin.Net == layout.NoNet {
			unlisted[r.pins[id-1].net] += max(len(pin.Ports), 1)
		}
	}
	for id, pin := range d.Pins.All() {
		switch e := r.pins[id-1]; {
		case pin.Net != layout.NoNet || e.net == "":
		case unlisted[e.net] > 1 || !r.sections["NETS"] && len(r.cellNets) == 0:
			setNet(id, r.impliedNet(e, pin.Pos))
		default:
			r.keep(kept.PinNet, int32(id), e.net, pin.Pos)
		}
	}
	return nil
}

// impliedNet returns the net that only pins name.
func (r *reader) impliedNet(e pinEntry, pos layout.Pos) layout.NetID {
	id := r.findNet(e.net)
	if id == layout.NoNet {
		net := layout.Net{Name: e.net, Use: e.use, Pos: pos}
		if e.special {
			net.Listing = layout.Special
		}
		id = r.newNet(net)
		if r.sections["NETS"] {
			r.catalog.Warnings.Add(pos, "pins name net %s, which is not listed", e.net)
		}
	}
	return id
}
