// Package octilinear routes nets with diagonal wires, through soft obstacles
// and around slanted sides. It follows Müller-Hannemann and Schulze,
// "Approximation of Octilinear Steiner Trees Constrained by Hard and Soft
// Obstacles", and then improves the tree.
//
// Start at route.go.
//
// # Method
//
//  1. Sparse graph. Pins and convex corners are projected on median cut lines. For
//     n of them near the net, the graph has O(n log n) nodes and holds a shortest
//     path between any two pins. Mehlhorn's algorithm spans it. That takes O(n log²
//     n) time, and O(n log n) ray queries in an R-tree.
//  2. Soft obstacles. Tracks from pins and corners run through soft obstacles as
//     far as the limits allow, and further tracks cut off each corner. Where they
//     meet an obstacle they leave ports, which chords join. With many obstacles the
//     tracks are shorter and the chords fewer.
//  3. Slanted sides. Each gets a staircase on its outside, halved until it is
//     clear.
//  4. Repair. The tree is drawn, with crossings joined and loops cut, and each
//     piece is measured. A piece that is too long loses a chord, and the parts are
//     joined again. If that leaves a pin cut off, tracks are added from all points
//     where sides end or cross, and the tree grows pin by pin, measured at each
//     step.
//  5. Improvement. The Steiner engine improves the tree in the sparse graph. Then,
//     round by round, it searches a small graph of the best Steiner points for
//     three or four nearby points of the tree. A Steiner point whose branches are
//     too long in a soft obstacle slides until they keep the limit.
//
// The lower bound is the best of half a tour of the spanning tree, the shortest
// tree of three pins, and a share of the spanning tree in the empty plane. That
// share is 2/3 (Hwang), or 0.761 with diagonals: the Euclidean 0.824 of Chung and
// Graham, times cos 22.5°.
//
// # Robins and Zelikovsky
//
// The size of a grid is known before it is built; that of the components is
// forecast from the small ones. Near the limit the forecast can err, and the
// refusal then comes after a few seconds.
//
// In the plane the graph is that of the paper's section 4: a grid of lines through
// the pins and corners. With diagonals, evenly spaced lines are added, and the
// factor grows by their error. That grid fits only for a few pins and corners; from
// E = 0.45 on, the sparse graph's factor 2 is enough.
//
//   - hard obstacles only: the grid; k and the spacing.
//   - soft ones whose limits a tree keeps when it ignores them: the grid among the
//     hard ones; k and the spacing.
//   - other soft ones: the grid outside them, trees of two or three ends inside
//     each, and the graph of step 2; the first tree's length over the lower bound.
//   - slanted sides: the graph of step 3; the same.
//
// In the last two rows the factor is stated as at least 1.55, and a note says how
// it was proven. The proof is made before the grid is built, so a refusal comes at
// once. If a quick tree keeps the soft limits and the algorithm's own then breaks
// one, it comes after that run.
//
// # Source
//
// M. Müller-Hannemann and A. Schulze, "Approximation of Octilinear Steiner Trees
// Constrained by Hard and Soft Obstacles"; an extended abstract is in SWAT 2006,
// LNCS 4059. The loss-contracting algorithm is that of Robins and Zelikovsky (SODA
// 2000), which the paper builds on. keepout departs from the paper as follows.
//
//   - The sparse graph needs no track-induced points. It has horizontal and
//     vertical cut lines only, with diagonal projections, and leaves out the lines
//     that join nothing.
//   - Chords that are each legal can cross inside an obstacle and break its limit
//     together. Hence the repair. The factor is stated only if the repaired tree is
//     no longer than the spanning tree.
//   - Paths within 1 + 1/k give a tree within 2 + 2/k, not 2 + 1/k.
//   - Section 4's grid covers only the box that can hold a best tree.
//   - Its length-restricted trees inside obstacles (step 4) have at most three
//     ends, among at most 20 nodes of each obstacle. The paper's own beat factor 2
//     only with about 12 ends, or as many as there are pins, and with thousands of
//     nodes on an obstacle: 10³⁶ trees for ten pins at E = 0.2. So the lower bound
//     proves the factor there.
package octilinear
