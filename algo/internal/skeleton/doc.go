// Package skeleton replaces an obstacle by a few segments inside it, after
// Volz, Brazil, Ras and Thomas, "Computing skeletons for rectilinearly-convex
// obstacles in the rectilinear plane". The numbers of lemmas and sections in
// the comments are that paper's.
//
// Take two points outside the obstacle's interior. If every shortest
// rectilinear path between them with at most one corner enters the interior,
// then each of these paths touches the skeleton. A single path can still clip
// a corner and miss it, so a skeleton never proves a wire clean.
//
// Start at skeleton.go.
//
// # Guarantee
//
// The skeleton of a convex obstacle passes the test of Theorem 3.1: its segments
// lie in the obstacle, touch all four sides of its box, and are weakly connected.
// Two pieces are weakly connected if each touches the other's bounding box. minimum
// means that no smaller set passes this test. The test is sufficient but, where
// vertices are collinear, not always necessary, so a smaller set that fails it may
// still block the same paths.
//
// With --connected the segments form one piece, and are the fewest that do.
//
// Segment ends are exact rationals. Any number of vertices may be collinear, and
// the count is the same in all eight orientations.
//
// A skeleton of class other is valid, and connected on request. It holds the edges
// of every hole and every open seam. One polyline then visits the outline's local
// extremes, and each corner that faces another part of the outline. An obstacle
// that is mostly holes hardly shrinks.
//
// # Method and cost
//
// Skeletons of up to three segments come from a short list of candidates, tried
// from the smallest. A longer one, but for the four perpendiculars of type (c), is
// a chain between the obstacle's two ends. Each step adds the segment that gets
// furthest among those that touch the box of the chain so far, or the chain itself
// for a connected skeleton.
//
// A step walks both staircases at once and keeps the lines that still fit between
// them, as two convex hulls. It visits only the vertices that it passes. An
// obstacle of n vertices takes O(n log n) arithmetic steps, where the paper's
// rotational sweeps take O(n²).
//
// Fractions grow along a chain. A denominator of more than 64 bits is rounded
// twice: backwards, which gives a skeleton, and forwards, which gives a lower
// bound. If the two sizes differ, the precision is raised until they agree.
//
// Merging n rectangles takes O(n log n) time, and a constant for each pair that
// touches and each vertex of the result.
//
// # Departures from the paper
//
//   - Paper: No three vertices are collinear. Here: Segments may graze vertices and
//     run along edges.
//   - Paper: Section 5.1.1 calls two adjacent extreme corners an L. Here: That is a
//     T, as in section 2.1.
//   - Paper: Without a cross, Algorithm 2 always builds the forked end first. Here:
//     A segment from the extreme corner to a far extreme edge, with one
//     perpendicular, is tried as well.
//   - Paper: Definition 1.2 judges a contact on the boundary by the directions of
//     the edges there. It errs when a path grazes a vertex or ends on the skeleton.
//     Here: Each segment records which stretch is inside on each grid line that
//     meets it on the boundary. Both one-corner paths are tested, and the answer
//     equals the exact test.
//   - Paper: Algorithm 5 draws real coordinates, and resamples a point where the
//     boundary crosses itself. Here: Coordinates are whole. Heights on the left are
//     drawn again from the outermost inwards, each between the opposite side and
//     its neighbour. This choice decides how thin a staircase is, and so how many
//     segments it needs.
package skeleton
