package check

import "slices"

// designKey is what two reports on one design have in common.
type designKey struct {
	file, name, solver string
	instance           int
}

func byName(d *savedDesign) designKey { return designKey{name: d.Name, solver: d.Solver} }

// designKeys are the ways to recognise a design, surest first.
var designKeys = []func(*savedDesign) designKey{
	func(d *savedDesign) designKey { return designKey{d.File, d.Name, d.Solver, d.Instance} },
	// An instance keeps its name when another is put before it.
	func(d *savedDesign) designKey { return designKey{file: d.File, name: d.Name, solver: d.Solver} },
	func(d *savedDesign) designKey { return designKey{file: d.File, solver: d.Solver, instance: d.Instance} },
	// A file has one path as an input, whether it or its folder was the argument.
	func(d *savedDesign) designKey {
		if len(d.Inputs) == 0 {
			return designKey{}
		}
		return designKey{file: d.Inputs[0].File, solver: d.Solver, instance: d.Instance}
	},
	byName,
}

// pairDesigns returns the old design, or nil, for each current one, and the old
// designs that are left over. A key pairs two designs only if no other free
// design has it, since a wrong pair could excuse a new error.
func pairDesigns(current, old []*savedDesign) (counterparts, dropped []*savedDesign) {
	if len(current) == 1 && len(old) == 1 {
		return old, nil
	}
	counterparts, dropped = make([]*savedDesign, len(current)), slices.Clone(old)
	for _, keyOf := range designKeys {
		seeking, offered := map[designKey][]int{}, map[designKey][]int{}
		for i, d := range current {
			if counterparts[i] == nil {
				seeking[keyOf(d)] = append(seeking[keyOf(d)], i)
			}
		}
		for i, d := range dropped {
			offered[keyOf(d)] = append(offered[keyOf(d)], i)
		}
		for k, seekers := range seeking {
			if offers := offered[k]; len(seekers) == 1 && len(offers) == 1 && k.file+k.name != "" {
				counterparts[seekers[0]], dropped[offers[0]] = dropped[offers[0]], nil
			}
		}
		dropped = slices.DeleteFunc(dropped, func(d *savedDesign) bool { return d == nil })
	}
	return counterparts, dropped
}
