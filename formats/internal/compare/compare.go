// Package compare tells whether two designs say the same, whatever their grids
// and the order of their objects.
//
// It states each design as facts, and balances their hashes. Start at compare.go.
package compare

import (
	"fmt"
	"hash/maphash"

	"github.com/keepout-eda/keepout/layout"
)

// Facts states each thing that a design says, in words and in its own units.
type Facts func(d *layout.Design, state func(fact string))

// Designs returns an error that names a fact that one design has more often than
// the other. It takes linear time, and keeps only a hash of each fact.
func Designs(want, got *layout.Design, facts Facts) (err error) {
	seed, balance := maphash.MakeSeed(), map[uint64]int32{}
	count := func(d *layout.Design, by int32) {
		facts(d, func(fact string) {
			key := maphash.String(seed, fact)
			if balance[key] += by; balance[key] == 0 {
				delete(balance, key)
			}
		})
	}
	count(want, 1)
	count(got, -1)
	if len(balance) == 0 {
		return nil
	}
	first := func(d *layout.Design, sign int32) (found string) {
		facts(d, func(fact string) {
			if found == "" && balance[maphash.String(seed, fact)]*sign > 0 {
				found = fact
			}
		})
		return found
	}
	switch lacks, adds := first(want, 1), first(got, -1); {
	case adds == "":
		return fmt.Errorf("it lacks %.300s", lacks)
	case lacks == "":
		return fmt.Errorf("it adds %.300s", adds)
	default:
		return fmt.Errorf("it lacks %.300s, and adds %.300s", lacks, adds)
	}
}
