package lef

import (
	"cmp"

	"github.com/keepout-eda/keepout/formats/internal/lefdef/shape"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// geometry gathers the shapes of a PORT, an OBS or a via.
type geometry struct {
	items []layout.Obstacle
	// current holds the layer and options of the last LAYER statement.
	current layout.Obstacle
	// width is the width of a PATH, or 0 for the layer's.
	width int64
	// ownSpacing says that some LAYER had SPACING or DESIGNRULEWIDTH.
	ownSpacing bool
}

func (g *geometry) shapes() []layout.Shape {
	shapes := make([]layout.Shape, len(g.items))
	for i := range g.items {
		shapes[i] = g.items[i].Shape
	}
	return shapes
}

func (p *parser) geometry() *geometry {
	g := &geometry{}
	for p.Until("END") {
		if p.AcceptWord("RECT") {
			p.geometryStatement(g, "RECT") // Most statements are, so spare the copy.
		} else {
			p.geometryStatement(g, string(p.Keyword()))
		}
	}
	return g
}

func (p *parser) geometryStatement(g *geometry, keyword string) {
	switch keyword {
	case "LAYER":
		p.layerOptions(g)
	case "WIDTH":
		g.width = p.width()
		p.Expect(';')
	case "CLASS":
		p.skipStatement(keyword)
	case "PROPERTY":
		p.properties()
	case "RECT", "POLYGON", "PATH", "VIA":
		p.figure(g, keyword)
	case ";":
	default:
		p.Fail("found %.40q, want LAYER, RECT, POLYGON, PATH, VIA or END", keyword)
	}
}

func (p *parser) layerOptions(g *geometry) {
	g.current, g.width = layout.Obstacle{Shape: layout.Shape{Layer: p.layerName()}}, 0
	for p.More() {
		switch keyword := p.Keyword(); string(keyword) {
		case "EXCEPTPGNET":
			g.current.ExceptPower = true
		case "SPACING":
			g.current.HasSpacing, g.current.Spacing, g.ownSpacing = true, p.size(), true
		case "DESIGNRULEWIDTH":
			g.current.RuleWidth, g.ownSpacing = p.size(), true
		default:
			p.Reject(keyword, `EXCEPTPGNET, SPACING, DESIGNRULEWIDTH or ";"`)
		}
	}
}

// figure reads a statement that draws shapes, perhaps as an array.
func (p *parser) figure(g *geometry, keyword string) {
	if keyword != "VIA" && g.current.Layer == layout.NoLayer {
		p.Fail("%s comes before any LAYER", keyword)
	}
	item := g.current
	item.Pos = p.pos()
	iterate := p.AcceptWord("ITERATE")
	if p.AcceptWord("MASK") {
		p.Word()
	}
	iterate = p.AcceptWord("ITERATE") || iterate
	var shapes []layout.Shape
	switch keyword {
	case "RECT":
		shapes = []layout.Shape{{Layer: item.Layer, Rect: layout.Segment{A: p.point(), B: p.point()}.Bounds()}}
	case "POLYGON":
		shapes = p.polygon(item.Layer)
	case "PATH":
		shapes = p.path(item.Layer, g.width)
	case "VIA":
		item, shapes = layout.Obstacle{Pos: item.Pos}, p.placedVia()
	}
	copies := shape.Single
	if iterate {
		copies = p.array(shape.Weight(shapes))
	}
	if p.Expect(';'); p.Err != nil {
		return
	}
	for offset := range copies.Offsets() {
		for _, s := range shapes {
			item.Shape = layout.Transform{Shift: offset}.Shape(s)
			g.items = append(g.items, item)
		}
	}
}

// array reads the end of an ITERATE statement whose figure has a weight.
func (p *parser) array(weight int64) (a shape.Array) {
	p.ExpectWord("DO")
	a.Columns = p.Count()
	p.ExpectWord("BY")
	a.Rows = p.Count()
	p.ExpectWord("STEP")
	a.Step = p.point()
	if p.Check(a.Check()); p.Err != nil {
		return a
	}
	if p.survey != nil {
		// The first and the last copy are enough to tell definitions apart.
		return shape.Array{Columns: 2, Rows: 1, Step: layout.Pt((a.Columns-1)*a.Step.X, (a.Rows-1)*a.Step.Y)}
	}
	p.Check(p.catalog.Budget.Spend(a.Len() * max(weight, 1)))
	return a
}

func (p *parser) points() (points []layout.Point) {
	for p.AtNumber() || p.Peek() == '(' {
		points = append(points, p.point())
	}
	if len(points) == 0 {
		p.Want("a point")
	}
	return points
}

// polygon reads a POLYGON. A faulty one is an error only in a design that uses it.
func (p *parser) polygon(layer layout.LayerID) []layout.Shape {
	line := p.Line
	points := p.points()
	if p.survey != nil {
		return []layout.Shape{{Layer: layer, Polygon: points}}
	}
	shapes, err := shape.Polygon(layer, points)
	if err != nil {
		p.FailAt(line, "%w", err)
	}
	return shapes
}

// path reads a PATH, which runs half its width past each point.
func (p *parser) path(layer layout.LayerID, width int64) (shapes []layout.Shape) {
	points := p.points()
	var d *layout.Design
	if p.catalog != nil {
		d = p.catalog.design
		width = cmp.Or(width, d.Layers.At(layer).Width)
	}
	if len(points) == 1 {
		points = append(points, points[0])
	}
	for i := 1; i < len(points); i++ {
		s := geom.WireMetal(d, layout.Wire{
			Segment: layout.Segment{A: points[i-1], B: points[i]},
			Width:   width, ExtendA: width / 2, ExtendB: width / 2, Layer: layer,
		})
		if width > 0 || p.survey != nil || s.Polygon == nil {
			shapes = append(shapes, s)
		}
	}
	return shapes
}

func (p *parser) placedVia() (shapes []layout.Shape) {
	at, name := p.point(), p.Name()
	if p.survey != nil {
		return []layout.Shape{{Layer: p.survey.number(name), Rect: geom.PointBox(at)}}
	}
	via, err := p.catalog.viaFor(p.file, name, p.pos())
	p.Stop(err)
	if p.Check(p.catalog.Budget.Spend(shape.Weight(via.Shapes))); p.Err != nil {
		return nil
	}
	for _, s := range via.Shapes {
		shapes = append(shapes, layout.Transform{Shift: at}.Shape(s))
	}
	return shapes
}
