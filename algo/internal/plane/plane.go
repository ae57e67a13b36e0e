// Package plane holds what the routing methods have in common: the options,
// results and errors that they exchange with package algo, and rectilinear wires.
//
// Start at [Route].
package plane

import (
	"fmt"

	"github.com/keepout-eda/keepout/layout"
)

// Effort is how much work a search does. It counts work, never time.
type Effort int

// The efforts.
const (
	Normal Effort = iota
	Fast
	Best
	Exact
)

// Search steers a method that improves a tree step by step. Such a method
// always finishes its first tree. When its context ends after that, it returns
// the best tree so far with Stopped set, and no error.
type Search struct {
	Effort Effort
	Seed   uint64
	// Jobs is the number of goroutines to use, at least 1. It never changes the result.
	Jobs int
	// Progress, if not nil, gets the length of the best tree so far, in ticks.
	Progress func(length float64)
}

// Route is the wiring of one net, and what is known about it.
type Route struct {
	// Segments are maximal straight pieces. None is a point, and no two overlap.
	Segments  []layout.Segment
	Algorithm string
	// LowerBound is a length, in ticks, that no legal route is shorter than.
	LowerBound float64
	// Optimal is true only with a proof, for the objective that was asked for.
	Optimal bool
	// Factor, if not 0, is the approximation factor that the method guarantees.
	Factor float64
	// Stopped is true if the context ended the search early.
	Stopped bool
	// Searched counts the nodes that a path search visited, and Explored is
	// the searched part of the graph, if it was asked for.
	Searched int64
	Explored []layout.Segment
	// Note qualifies the result for the user.
	Note string
}

// UnreachableError says that no legal wire joins a pin to the first one.
type UnreachableError struct {
	// Pin is an index into the pins or terminals that were given.
	Pin int
}

func (e *UnreachableError) Error() string {
	return fmt.Sprintf("pin %d is cut off from the first pin", e.Pin+1)
}

// UnroutableError says why a net has no route that meets what was asked. It is
// a finding about that net, and the other nets are still routed.
type UnroutableError struct{ Reason string }

func (e *UnroutableError) Error() string { return e.Reason }
