// Package exact proves Steiner trees in graphs optimal.
//
// Start at search.go.
//
// # Method
//
// The search looks only for trees that beat the best one so far. Weights are
// divided by their greatest common divisor, so such a tree weighs at most a ceiling
// one unit below it. When no tree fits under the ceiling, the best one is optimal.
//
//   - degree tests: instance.go; removes dead ends, parallel edges and Steiner
//     nodes of degree two.
//   - exchange tests: exchange.go; drops edges longer than a bottleneck distance;
//     contracts nearest nodes and short links.
//   - dual ascent: dual.go; gives bounds from several roots, and drops edges by
//     their reduced costs.
//   - relaxation: relax.go, regions.go, fit.go; raises the bound towards that of
//     the directed cut relaxation.
//   - rounding: round.go; builds a tree along the relaxation's flows, and repairs
//     it.
//   - dynamic program: program.go, sweep.go, pairing.go; finds the best tree under
//     the ceiling, or shows that there is none.
//   - blocks: blocks.go; when the relaxation of many terminals stalls, solves the
//     smaller biconnected components on their own.
//   - branching: branch.go; requires a Steiner node, then forbids it.
//
// The first three repeat while the graph shrinks. The next three take turns with
// growing amounts of work, and start afresh when the graph has halved. Branching
// begins when the relaxation has stopped gaining. Contractions of zero weights come
// first, and every exchange test is strict, so it holds for all optimal trees and
// ties cannot make two tests conflict.
//
// # The dual
//
// Choose a root. Give each other terminal a potential on the nodes that is 0 at the
// root. If the rises of all potentials along each arc add up to no more than its
// weight, then any tree from the root to a set of nodes weighs at least the sum,
// over the potentials, of the highest value in that set. What is left of an arc's
// weight is its reduced cost.
//
// Wong's dual ascent gives such potentials quickly. The primal-dual iteration of
// Chambolle and Pock then improves them, each within a region around its terminal.
// Its values are only approximate. They are lowered until every arc's condition
// holds exactly, so no proof depends on how well it converged.
//
// # The dynamic program
//
// A label is the lightest subtree that joins a node to a subset of the terminals,
// as in Dreyfus and Wagner's program. Subsets are taken by size, and each has one
// Dijkstra search. Two rules discard labels:
//
//  1. The label's weight, plus the dual's bound for the rest of the tree, exceeds
//     the ceiling.
//  2. The label is heavier than some known edges that join each terminal of its
//     subset to a terminal outside it. Those could replace the subtree.
//
// A run keeps a limited number of subsets of each size, those with the lowest
// bounds. If it leaves some out, the least of their bounds is still a lower bound,
// and any tree that it finds is an upper bound. The next run is four times as wide.
//
// # Memory
//
// The relaxation, the dynamic program and the open branches each hold at most about
// 1 GB. A step that does not fit gives way to the next.
//
// # Sources
//
//   - pruning the dynamic program: Hougardy, Silvanus and Vygen, "Dijkstra meets
//     Steiner" (2017).
//   - exchange and reduced-cost tests: Polzin and Vahdati Daneshmand, "Improved
//     algorithms for the Steiner problem in networks" (2001).
//   - full Steiner trees: Zachariasen, "Rectilinear full Steiner tree generation"
//     (1999); Huang and Young, "ObSteiner" (2013), which also adds obstacles as
//     needed.
//   - relaxation: Chambolle and Pock, "A first-order primal-dual algorithm for
//     convex problems with applications to imaging" (2011).
//
// Package steiner names the sources of dual ascent and of the recurrence.
package exact
