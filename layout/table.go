package layout

import (
	"iter"
	"slices"
)

const (
	chunkBits = 12
	chunkSize = 1 << chunkBits
)

// Table holds objects of one kind under IDs 1, 2, 3, ... The zero Table is
// empty. Goroutines may share a Table while none of them changes it.
//
// A copy by assignment keeps its own length and contents when either is added
// to. As with a slice, Set may show in both, and for goroutines the two count
// as one. [Design.Clone] makes a copy that shares nothing.
type Table[ID ~int32, T any] struct {
	// Chunks of fixed size grow without copying, which halves the peak memory.
	chunks [][]T
	n      int
}

// Add appends v and returns its ID.
func (t *Table[ID, T]) Add(v T) ID {
	if t.outgrown() {
		t.detach()
	}
	if t.n == 0 {
		t.chunks = [][]T{nil}
	} else if t.n%chunkSize == 0 {
		t.chunks = append(t.chunks, make([]T, 0, chunkSize))
	}
	last := &t.chunks[len(t.chunks)-1]
	*last = append(*last, v)
	t.n++
	return ID(t.n)
}

// outgrown reports whether a copy of t has taken the place of t's next object.
func (t *Table[ID, T]) outgrown() bool {
	next, chunks := t.n>>chunkBits, t.chunks[:cap(t.chunks)]
	return next < len(chunks) && len(chunks[next]) > t.n%chunkSize
}

// chunk returns t's own part of a chunk.
func (t *Table[ID, T]) chunk(i int) []T { return t.chunks[i][:min(t.n-i*chunkSize, chunkSize)] }

// Len returns the number of objects, which is also the highest ID.
func (t *Table[ID, T]) Len() int { return t.n }

// At returns the object with an ID from 1 to Len, or the zero T for ID 0.
func (t *Table[ID, T]) At(id ID) (v T) {
	if id == 0 {
		return v
	}
	return t.chunks[(id-1)>>chunkBits][(id-1)&(chunkSize-1)]
}

// Set replaces the object with an ID from 1 to Len.
func (t *Table[ID, T]) Set(id ID, v T) {
	t.chunks[(id-1)>>chunkBits][(id-1)&(chunkSize-1)] = v
}

// All yields the objects in the order of their IDs.
func (t *Table[ID, T]) All() iter.Seq2[ID, T] {
	return func(yield func(ID, T) bool) {
		var id ID
		start := *t
		for c := range start.chunks {
			chunk := start.chunk(c)
			for i := range chunk {
				id++
				if !yield(id, chunk[i]) {
					return
				}
			}
		}
	}
}

// Clear removes every object.
func (t *Table[ID, T]) Clear() { *t = Table[ID, T]{} }

// detach gives t storage of its own, after t was copied by assignment.
func (t *Table[ID, T]) detach() {
	if t.n == 0 {
		return
	}
	chunks := make([][]T, len(t.chunks))
	for c := range chunks {
		chunks[c] = slices.Clone(t.chunk(c))
	}
	t.chunks = chunks
}

// update calls f on each object in place.
func (t *Table[ID, T]) update(f func(*T)) {
	for c := range t.chunks {
		chunk := t.chunk(c)
		for i := range chunk {
			f(&chunk[i])
		}
	}
}
