// Package container holds the small data structures that several algorithms
// share: a heap, disjoint sets and groupings by key.
//
// Each has a file of its own.
package container

// Sets is a partition of 0..n-1 (union-find).
type Sets struct {
	// parent holds minus the size at a root.
	parent []int32
}

// NewSets returns n sets of one element each.
func NewSets(n int) *Sets {
	s := &Sets{}
	s.Reset(n)
	return s
}

// Reset makes n sets of one element each, reusing the storage.
func (s *Sets) Reset(n int) {
	if cap(s.parent) < n {
		s.parent = make([]int32, n)
	}
	s.parent = s.parent[:n]
	for i := range s.parent {
		s.parent[i] = -1
	}
}

// Add makes a set of one new element, and returns that element.
func (s *Sets) Add() int32 {
	s.parent = append(s.parent, -1)
	return int32(len(s.parent) - 1)
}

// Len returns the number of elements.
func (s *Sets) Len() int { return len(s.parent) }

// Find returns the element that stands for a's set.
func (s *Sets) Find(a int32) int32 {
	for {
		up := s.parent[a]
		if up < 0 {
			return a
		}
		next := s.parent[up]
		if next < 0 {
			return up
		}
		s.parent[a], a = next, next
	}
}

// Union joins the sets of a and b, and reports whether they were apart.
func (s *Sets) Union(a, b int32) bool {
	a, b = s.Find(a), s.Find(b)
	if a == b {
		return false
	}
	if s.parent[a] > s.parent[b] {
		a, b = b, a
	}
	s.parent[a] += s.parent[b]
	s.parent[b] = a
	return true
}
