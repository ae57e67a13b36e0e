// Package steiner finds short Steiner trees, in weighted graphs and among
// rectilinear obstacles, and bounds how far from the best they can be.
//
// Start at search.go, which takes a graph through window repair, dual ascent,
// annealing, restarts and a proof, with what each effort buys in plan.go.
// rectilinear.go turns a net into graphs for that search, and fulltrees.go proves it.
//
// # The search
//
//  1. First tree. Mehlhorn's tree, or that of Takahashi and Matsuyama if it is
//     shorter.
//  2. Window repair. A key path runs between two terminals or junctions. A window
//     takes out the key paths around one place, so that the tree falls into five
//     pieces. If another branch passes close by, it also takes out the longest key
//     path on the way round to that branch. The pieces are then joined again
//     optimally, in the graph near the window. Windows are tried everywhere, and
//     again wherever one gained.
//  3. Restarts. More trees are grown under strongly perturbed weights, and repaired
//     under the true ones. Up to eight are made in parallel.
//  4. Recombination. The union of those trees and the best one is a small graph. It
//     is searched with windows of up to 15 pieces.
//  5. Annealing. No window is local in a dense graph with short key paths, such as
//     those of SteinLib's PUC and I640. There, if the bound is over 0.5% away,
//     simulated annealing inserts, eliminates and swaps the tree's nodes before the
//     restarts. fast skips it. A result that it shortened names the algorithm
//     annealing.
//
// The exact join is the recurrence of Dreyfus and Wagner, with two savings. The
// search for a set of pieces stops at the nearest piece outside the set. And only
// sets of up to half the pieces are searched, because every tree has a node where
// three such sets meet.
//
// A window costs time in proportion to its surroundings, so one round of repair is
// about linear in the graph. With more than 2,000 terminals the tree is cut into
// subtrees of about 600 key paths, which are searched on their own, in parallel.
// They share the effort's work, so a very large net gets few restarts or none.
//
// # From obstacles to a graph
//
// Only the obstacles near a net are looked at.
//
//   - escape graph: through every pin and corner, as far as they are clear; small
//     nets, bounds and proofs; it holds an optimum.
//   - spanner: the median lines of Clarkson, Kapoor and Vaidya; O(n log n) nodes
//     for n pins and corners; the first tree of a large net; it holds every
//     shortest path between pins.
//   - rays: from each pin, about as far as its neighbours in the spanning tree, and
//     round the obstacles in the way; the search on a large net; it proves nothing.
//   - Hwang's lines: from each pin, as far as a leg of an optimal tree can reach;
//     bounds and proofs that ignore the obstacles.
//
// The escape graph is built in a window around the pins, and the window's sides
// count as clear even where they are blocked. Any tree can be pressed into the
// window without growing, so the best tree there is a lower bound. If it is legal,
// it is optimal. If not, the window grows.
//
// To count bends, each node is split into a horizontal and a vertical one, with a
// tiny charge for passing between them. Further charges at the pins make up for
// junctions, which are no bends. Nets of up to 12 pins are joined exactly in that
// graph, and larger ones are repaired in it. On those larger nets at fast effort,
// and for very large nets or coordinates, each key path is only straightened
// between its ends.
//
// # Lower bounds
//
//   - a graph, or a net whose escape graph is small enough for the effort: Wong's
//     dual ascent.
//   - a larger net at exact: the proof on full Steiner trees, as far as it got.
//   - any other larger net: dual ascent on Hwang's lines.
//   - more than 10,000 pins: the same, tile by tile: in each tile every pin must
//     reach a side, and the tiles must be joined across the gaps between clusters.
//   - always: half the spanning tree.
//   - a net that starts from the spanner: also half the perimeter of the pins' box,
//     and two thirds of the spanning tree if no obstacle is near.
//
// The bound is usually much further from the optimum than the tree is. It is weak
// where Hwang's lines miss long detours around obstacles. With two or more jobs,
// the first ascent on those lines runs beside the search, so a run that is stopped
// early usually has it too.
//
// # Sources
//
// The methods use ideas from these papers, and do not follow them step by step.
//
//   - first tree: Mehlhorn, "A faster approximation algorithm for the Steiner
//     problem in graphs" (1988); Takahashi and Matsuyama, "An approximate solution
//     for the Steiner problem in graphs" (1980).
//   - exact join: Dreyfus and Wagner, "The Steiner problem in graphs" (1971). Its
//     stopping rule is related to the pruning in Hougardy, Silvanus and Vygen,
//     "Dijkstra meets Steiner" (2017). Three sets of at most half also meet in
//     Iwata and Shigemura, "Separator-based pruned dynamic programming for Steiner
//     tree" (2019).
//   - restarts and recombination: Pajor, Uchoa and Werneck, "A robust and scalable
//     algorithm for the Steiner problem in graphs" (2018). Window repair takes the
//     place of their local search.
//   - dual ascent: Wong, "A dual ascent approach for Steiner tree problems on a
//     directed graph" (1984).
//   - spanner: Clarkson, Kapoor and Vaidya, "Rectilinear shortest paths through
//     polygonal obstacles in O(n (log n)²) time" (1987).
//   - Hwang's lines, and the ratio of two thirds: Hwang, "On Steiner minimal trees
//     with rectilinear distance" (1976).
package steiner
