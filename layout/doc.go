// Package layout is keepout's one model. A [Design] holds a multi-layer routed
// chip, a planar instance with polygon obstacles or a weighted graph, whatever
// format it came from.
//
// Coordinates are integers, called ticks, on the design's [Grid]. Objects lie
// in a [Table] each and refer to one another by typed IDs. IDs count from 1,
// so the zero ID means "none" and the zero value of each type is usable.
//
// Later releases may add fields to these types, so name the fields in a literal.
// Only [Point], [Rect] and [Segment] will stay as they are.
//
// The slices inside an object (a polygon, a macro's pins) are shared between
// copies of it. Replace them; do not write to them.
//
// Start at [Design].
package layout
