package statement

import "github.com/keepout-eda/keepout/layout"

// shapeRules describes the rules on the outline of a routing layer's metal.
func shapeRules(c *Coder, l *layout.Layer) {
	list(c, "MINSTEP", &l.MinSteps, minStep)
	list(c, "MINENCLOSEDAREA", &l.EnclosedAreas, func(c *Coder, a *layout.EnclosedArea) {
		c.source(&a.Statement)
		c.area(&a.Area)
		c.option("WIDTH", &a.Width)
	})
	single(c, "MAXWIDTH", &l.MaxWidth, func(c *Coder, w *layout.MaxWidth) {
		c.source(&w.Statement)
		c.size(&w.Width)
	})
	list(c, "PROTRUSIONWIDTH", &l.Protrusions, func(c *Coder, p *layout.Protrusion) {
		c.source(&p.Statement)
		c.size(&p.Width)
		c.after("LENGTH", &p.Length)
		c.after("WIDTH", &p.WideWidth)
	})
	table(c, "RECTONLY", &l.RectOnly, func(c *Coder, r *layout.RectOnly) {
		c.source(&r.Statement)
		c.property()
		c.flag("EXCEPTNONCOREPINS", &r.ExceptNonCorePins)
	})
	table(c, "RIGHTWAYONGRIDONLY", &l.OnTrack, func(c *Coder, t *layout.OnTrack) {
		c.source(&t.Statement)
		c.property()
		c.option("EXCEPTWIDTH", &t.ExceptWidth)
	})
}

func minStep(c *Coder, s *layout.MinStep) {
	c.source(&s.Statement)
	c.size(&s.Length)
	c.has("OUTSIDECORNER", false)
	choice(c, "INSIDECORNER", &s.Kind, layout.InsideCorner)
	choice(c, "STEP", &s.Kind, layout.Step)
	if c.option("LENGTHSUM", &s.LengthSum); c.flag("MAXEDGES", &s.HasMaxEdges) {
		c.count(&s.MaxEdges)
	}
}
