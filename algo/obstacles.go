package algo

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/algo/internal/skeleton"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/parallel"
	"github.com/keepout-eda/keepout/layout"
)

// obstacleList numbers a design's own obstacles and its cells' obstructions.
type obstacleList struct {
	design  *layout.Design
	entries []chip.Obstacle
}

func listObstacles(d *layout.Design, standardCells bool) *obstacleList {
	l := &obstacleList{design: d}
	var unplaced, undefined, standard []layout.Remark
	l.entries = chip.Obstacles(d, func(cell layout.Instance) bool {
		switch macro := d.Macros.At(cell.Macro); {
		case macro.Undefined:
			undefined = append(undefined, layout.Remark{Pos: cell.Pos, Text: cell.Name})
		case len(macro.Obstructions) == 0:
		case !standardCells && (strings.EqualFold(macro.Class, "CORE") || strings.EqualFold(macro.Class, "ENDCAP")):
			standard = append(standard, layout.Remark{Pos: cell.Pos, Text: cell.Name})
		case cell.Unplaced:
			unplaced = append(unplaced, layout.Remark{Pos: cell.Pos, Text: cell.Name})
		default:
			return true
		}
		return false
	})
	l.warn("no skeletons for a cell whose macro no LEF defines", undefined)
	l.warn("no skeletons for a cell that is not placed", unplaced)
	l.warn("no skeletons for the obstructions of a standard cell", standard)
	return l
}

func (l *obstacleList) obstacle(i int32) layout.Obstacle { return l.entries[i].In(l.design) }

// obstacleBatch holds obstacles that block the same wires, and so may be merged.
type obstacleBatch struct {
	entries []int32
	shapes  []layout.Shape
	merged  skeleton.Merged
}

func (l *obstacleList) batches() (batches []obstacleBatch) {
	type kind struct {
		layer       layout.LayerID
		exceptPower bool
	}
	batchOf := map[kind]int{}
	for i := range int32(len(l.entries)) {
		o := l.obstacle(i)
		at, found := batchOf[kind{o.Layer, o.ExceptPower}]
		if !found || o.Soft {
			at, batches = len(batches), append(batches, obstacleBatch{})
		}
		if !o.Soft {
			batchOf[kind{o.Layer, o.ExceptPower}] = at
		}
		b := &batches[at]
		b.entries, b.shapes = append(b.entries, i), append(b.shapes, o.Shape)
	}
	return batches
}

// merge returns the regions, with entries of the list as their members.
func (l *obstacleList) merge(ctx context.Context, jobs int) ([]skeleton.Region, error) {
	batches := l.batches()
	err := parallel.Each(ctx, jobs, len(batches), func(_, i int) (err error) {
		batches[i].merged, err = skeleton.Merge(ctx, batches[i].shapes, l.design.Seams)
		batches[i].shapes = nil
		return err
	})
	if err != nil {
		return nil, err
	}
	var regions []skeleton.Region
	var empty, unmerged []layout.Remark
	for _, b := range batches {
		for _, r := range b.merged.Regions {
			for i, member := range r.Members {
				r.Members[i] = b.entries[member]
			}
		}
		regions = append(regions, b.merged.Regions...)
		empty, unmerged = l.remarks(empty, b, b.merged.Empty), l.remarks(unmerged, b, b.merged.Unmerged)
	}
	l.warn("no skeleton for an obstacle with no area", empty)
	l.warn("an obstacle with slanted sides was not merged with its neighbours", unmerged)
	slices.SortStableFunc(regions, func(a, b skeleton.Region) int { return cmp.Compare(a.Members[0], b.Members[0]) })
	return regions, nil
}

func (l *obstacleList) remarks(list []layout.Remark, b obstacleBatch, members []int32) []layout.Remark {
	for _, member := range members {
		o := l.obstacle(b.entries[member])
		list = append(list, layout.Remark{Pos: o.Pos, Text: o.Name})
	}
	return list
}

// warn adds one warning for all the named objects, at the first of them.
func (l *obstacleList) warn(text string, named []layout.Remark) {
	if len(named) == 0 {
		return
	}
	text += ": " + named[0].Text
	if len(named) > 1 {
		text += fmt.Sprintf(" and %d more", len(named)-1)
	}
	if warning := (layout.Remark{Pos: named[0].Pos, Text: text}); !slices.Contains(l.design.Warnings, warning) {
		l.design.Warnings = append(l.design.Warnings, warning)
	}
}

// name joins the names of a region's members.
func (l *obstacleList) name(members []int32) string {
	const most = 16
	names := make([]string, len(members))
	for i, member := range members {
		names[i] = l.obstacle(member).Name
	}
	if names = slices.Compact(names); len(names) > most {
		names = append(names[:most-1], fmt.Sprintf("%d more", len(names)-most+1))
	}
	return strings.Join(names, "+")
}
