package def

import (
	"strconv"

	"github.com/keepout-eda/keepout/layout"
)

// obstacleNote is what keepout's extension adds to a routing blockage.
type obstacleNote struct {
	// number counts the blockages' shapes from 1, and Rect is that shape's bounds.
	number int64
	// copies, if not 0, counts the blockages from there on that are one obstacle on every layer.
	copies int64
	layout.Obstacle
}

// extension reads keepout's own BEGINEXT block, from just past its tag.
func (p *parser) extension() {
	d := p.design
	for p.Until("ENDEXT") {
		switch keyword := p.Keyword(); string(keyword) {
		case "UNIT":
			if d.Unit = ""; p.Peek() != ';' {
				d.Unit = p.text()
			}
		case "SEAMS":
			if d.Seams = layout.Seams(p.Name()); d.Seams != layout.SeamsOpen && d.Seams != layout.SeamsClosed {
				p.Reject([]byte(d.Seams), "open or closed")
			}
		case "METRIC":
			if d.Metric = layout.Metric(p.Name()); d.Metric != layout.Rectilinear && d.Metric != layout.Octilinear {
				p.Reject([]byte(d.Metric), "rect or oct")
			}
		case "EVERYLAYER":
			p.layers[string(p.Name())] = layerUse{}
		case "NONETLIST":
			d.NoNetlist = true
		case "OBSTACLE":
			p.obstacleNote()
		default:
			p.Reject(keyword, "UNIT, SEAMS, METRIC, EVERYLAYER, NONETLIST, OBSTACLE or ENDEXT")
		}
		p.Expect(';')
	}
}

// text reads a quoted string.
func (p *parser) text() string {
	word := p.Name()
	text, err := strconv.Unquote(string(word))
	if err != nil {
		p.Reject(word, "a quoted string")
	}
	return text
}

func (p *parser) obstacleNote() {
	n := obstacleNote{number: p.Count()}
	n.Pos, n.Rect = p.pos(), p.rect()
	if p.AcceptWord("NAME") {
		n.Name = p.text()
	}
	if n.Soft = p.AcceptWord("LIMIT"); n.Soft {
		n.Limit = p.size()
	}
	if p.AcceptWord("EVERYLAYER") {
		n.copies = p.Count()
	}
	p.notes = append(p.notes, n)
}

// applyNotes gives obstacles their names and limits. Another tool may have
// changed the blockages since, and then a note must not fall on the wrong one.
func (r *reader) applyNotes() error {
	obstacles := &r.design.Obstacles
	copies := map[layout.ObstacleID]bool{}
	for _, n := range r.notes {
		for i := n.number; i == n.number || i < n.number+n.copies; i++ {
			id := layout.ObstacleID(i)
			if i < 1 || i > int64(obstacles.Len()) || obstacles.At(id).Bounds() != n.Rect || copies[id] {
				return r.errorAt(n.Pos, "blockage %d is not where this note says: remove the note or mend it", i)
			}
			if i > n.number {
				copies[id] = true
			}
		}
		o := obstacles.At(layout.ObstacleID(n.number))
		if o.Name, o.Soft, o.Limit = n.Name, n.Soft, n.Limit; n.copies > 0 {
			o.Layer = layout.NoLayer
		}
		obstacles.Set(layout.ObstacleID(n.number), o)
	}
	remove(obstacles, copies)
	return nil
}
