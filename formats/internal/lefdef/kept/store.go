package kept

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/layout"
)

// Store finds the text that was kept from the DEF that a design was read from.
type Store struct {
	// sections holds each section's entries by Owner, and a run's by line first.
	sections map[string][]layout.Verbatim
}

// Own reports whether v is text of the DEF that the design was read from.
func Own(v layout.Verbatim) bool { return v.Format == Format && v.Pos.Source == 1 }

// isRun reports whether a section holds runs.
func isRun(section string) bool {
	return slices.Contains([]string{CellOptions, WireOptions, ViaOptions, PatchOptions, BlockageOptions, FillBlockageOptions}, section)
}

// NewStore indexes the kept text of d.
func NewStore(d *layout.Design) *Store {
	s := &Store{sections: map[string][]layout.Verbatim{}}
	for _, v := range d.Verbatim.All() {
		if Own(v) {
			s.sections[v.Section] = append(s.sections[v.Section], v)
		}
	}
	for section, entries := range s.sections {
		if isRun(section) {
			slices.SortStableFunc(entries, compareStarts)
		} else {
			slices.SortStableFunc(entries, func(a, b layout.Verbatim) int { return cmp.Compare(a.Owner, b.Owner) })
		}
	}
	return s
}

func compareStarts(a, b layout.Verbatim) int {
	return cmp.Or(cmp.Compare(a.Pos.Line, b.Pos.Line), cmp.Compare(a.Owner, b.Owner))
}

// Empty reports whether nothing was kept.
func (s *Store) Empty() bool { return len(s.sections) == 0 }

// All returns the entries of a section.
func (s *Store) All(section string) []layout.Verbatim { return s.sections[section] }

// Of returns the entries of a section that have an owner, in the file's order.
func (s *Store) Of(section string, owner int32) []layout.Verbatim {
	entries := s.sections[section]
	byOwner := func(v layout.Verbatim, owner int32) int { return cmp.Compare(v.Owner, owner) }
	from, _ := slices.BinarySearchFunc(entries, owner, byOwner)
	to, _ := slices.BinarySearchFunc(entries, owner+1, byOwner)
	return entries[from:to]
}

// Text returns the first text of an owner in a section, or nothing.
func (s *Store) Text(section string, owner int32) string {
	if entries := s.Of(section, owner); len(entries) > 0 {
		return entries[0].Text
	}
	return ""
}

// Run returns the text of the run that an object is in, or otherwise if there is none.
func (s *Store) Run(section string, id int32, pos layout.Pos, otherwise string) string {
	entries := s.sections[section]
	after, _ := slices.BinarySearchFunc(entries, layout.Verbatim{Owner: id + 1, Pos: pos}, compareStarts)
	if pos.Source != 1 || after == 0 {
		return otherwise
	}
	return entries[after-1].Text
}

// FromLibrary reports whether a definition came from a LEF that the design was read with.
func (s *Store) FromLibrary(pos layout.Pos) bool { return len(s.Of(Libraries, int32(pos.Source))) > 0 }
