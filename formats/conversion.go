package formats

import (
	"errors"
	"fmt"

	"github.com/keepout-eda/keepout/formats/internal/convert"
	"github.com/keepout-eda/keepout/formats/internal/steinlib"
	"github.com/keepout-eda/keepout/internal/derive"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// conversion is what a format carries of a design.
type conversion struct {
	format
	// nets counts those of the design that was given.
	nets    int
	designs []*layout.Design
	lost    convert.Losses
}

func convertTo(d *layout.Design, f Format, o WriteOptions) (*conversion, error) {
	if err := geom.Validate(d); err != nil {
		return nil, err
	}
	form, err := formFor(d, f, o.Form)
	if err != nil {
		return nil, err
	}
	c := &conversion{format: f.row(), nets: d.Nets.Len(), designs: []*layout.Design{d}}
	if d.Claim.Text != "" && d.Routing == nil {
		c.lost.Addf("the solution's stated value, %s", d.Claim.Text)
	}
	c.loseContestRules(d, form)
	if err := c.pose(form); err != nil {
		return nil, err
	}
	for i, instance := range c.designs {
		if instance.Graph != nil && f != CSV {
			instance = c.lost.WithoutPlane(instance)
		}
		if c.reduce != nil {
			if instance, err = c.reduce(c, instance); err != nil {
				return nil, err
			}
		}
		c.designs[i] = instance
	}
	return c, nil
}

// formFor returns the form that d takes in a format.
func formFor(d *layout.Design, f Format, asked Form) (Form, error) {
	only := f.row().only
	switch {
	case f.row().write == nil:
		return "", fmt.Errorf("unknown format %q: want one of %s", f, Writable())
	case asked != "" && asked != AsGraph && asked != AsPlanar:
		return "", fmt.Errorf("unknown form %q: want graph or planar", asked)
	case d.Graph != nil && d.Graph.Variant != "" && (f != STP || asked == AsPlanar):
		return "", fmt.Errorf("this is a %s problem, which can only be written back as STP", d.Graph.Variant)
	case only != "" && asked != "" && asked != only:
		return "", fmt.Errorf("the %s format has no %s form", f, asked)
	case only != "":
		return only, nil
	case asked != "":
		return asked, nil
	case d.Graph != nil, f == STP && d.Format != string(STP):
		return AsGraph, nil
	}
	return AsPlanar, nil
}

// pose turns the one design into instances of the given form.
func (c *conversion) pose(form Form) (err error) {
	d := c.designs[0]
	if d.Graph != nil && form == AsPlanar {
		if d, err = c.lost.Planar(d); err != nil {
			return err
		}
		c.designs[0] = d
	}
	if d.Graph != nil || form == AsPlanar && !c.oneNet {
		return nil
	}
	if err := derive.RefuseEuclidean(d); err != nil && form == AsGraph {
		return err
	}
	if form == AsGraph && convert.Layered(d) {
		graph, err := c.lost.AcrossLayers(d)
		if err == nil {
			c.designs[0] = graph.Design
		}
		return err
	}
	c.designs, err = c.lost.Nets(d, c.name != STP)
	for i := 0; i < len(c.designs) && err == nil; i++ {
		if form == AsGraph {
			c.designs[i], err = c.lost.Graph(c.designs[i])
		} else {
			c.designs[i], err = c.lost.Rectangles(c.designs[i])
		}
	}
	return err
}

func noVerbatim(layout.Verbatim) bool { return false }

func reduceToTable(c *conversion, d *layout.Design) (*layout.Design, error) {
	return c.lost.Named(c.lost.KeepVerbatim(d, noVerbatim)), nil
}

func reduceToSTP(c *conversion, d *layout.Design) (*layout.Design, error) {
	return c.lost.KeepVerbatim(d, func(v layout.Verbatim) bool { return v.Format == steinlib.Dialect }), nil
}

func reduceToPACE(c *conversion, d *layout.Design) (*layout.Design, error) {
	own := d.Format == string(GR)
	d = c.lost.KeepVerbatim(d, func(v layout.Verbatim) bool { return steinlib.InPACE(v) || own && v.Format == steinlib.Dialect })
	return c.lost.WithoutName(c.lost.BareGraph(d)), nil
}

func reduceToText(c *conversion, d *layout.Design) (*layout.Design, error) {
	if d = c.lost.WithoutName(c.lost.KeepVerbatim(d, noVerbatim)); d.Metric != "" {
		c.lost.Addf("the metric, %s", d.Metric)
	}
	d.Metric = ""
	return d, nil
}

func reduceToDEF(c *conversion, d *layout.Design) (*layout.Design, error) {
	c.lost.Skeletons(d)
	return d, nil
}

func reduceToSolution(c *conversion, d *layout.Design) (*layout.Design, error) {
	// A solution goes with its instance, so the instance is not lost.
	if c.lost = nil; d.Graph.Solution == nil {
		return nil, errors.New("the design has no solution along the edges of its graph: " +
			"route the graph, or give a solution with formats.Merge")
	}
	if c.nets > 1 {
		c.lost.Addf("all but one of the %d nets, since a solution holds one; CutOptions.Nets chooses it", c.nets)
	}
	return d, nil
}

// escapeGraphOf returns the graph that Write makes of a planar design.
func escapeGraphOf(d *layout.Design) (*layout.Design, error) {
	c := &conversion{format: STP.row(), designs: []*layout.Design{d}}
	if d.Nets.Len() != 1 {
		return nil, fmt.Errorf("it has %d nets, and a graph one", d.Nets.Len())
	}
	if err := c.pose(AsGraph); err != nil {
		return nil, err
	}
	return c.designs[0], nil
}
