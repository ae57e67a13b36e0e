// Package detail is a detailed router: it draws real wires and the technology's
// vias on a chip, and changes as little of the wiring as it can. Package fix
// drives it; use that to repair a design.
//
// One operation does all the work. It takes out a net's wiring at some places,
// joins the pieces by A* on a graph of tracks, prunes the loose ends, and adds
// patches for notches and small areas. Fixed shapes block a search, and other
// nets only cost: they are rerouted in their turn, while the cost of a place
// rises each time that it is fought over (McMurchie and Ebeling's PathFinder).
//
// The router has its own test of what is legal, which knows the common rules:
// see spacing.go, ends.go, own.go, outline.go and viarules.go.
// A checker must judge the result, and its findings come back as a [Fault] each.
//
// Start reading at [Router.Repair], then negotiate.go, ripup.go and search.go.
//
// # The search
//
// The search is A* in a window around the two pieces. The window grows fourfold on
// failure. A search from the other end shows early that a pin is shut in.
//
//   - The graph has the tracks of each layer, with stops where the tracks of the
//     next layers cross them. It adds lines through the net's own wiring, and
//     through the places where a via fits on a pin. Those are found once for each
//     pin, on the tracks if possible.
//   - A large window keeps all tracks near the two ends, and only some between
//     them. So a long net costs little more than a short one.
//   - Each step is tried against the real shapes near it, but only when it comes
//     first in the queue. Fixed shapes are fetched tile by tile, so a small repair
//     reads little of a large chip.
//   - A via is tried in each of its shapes, against the path that leads to it too.
//     It pays for the patch that its polygon would need.
//   - The estimate is the exact cost with nothing in the way. It is weighted by
//     1.02 in a small window, and by up to 1.2 in a large one.
//
// # Negotiation
//
// Fixed shapes block a path, and other nets only cost (McMurchie and Ebeling). A
// net that was crossed is rerouted in its turn. The cost of a conflict rises with
// each round, and that of a place each time it is fought over. A net that has not
// changed yet costs most, which keeps repairs small. Until a net is routed, others
// pay for the best way to each of its pins.
//
// A negotiation ends when no conflict is left, or after a bounded amount of work.
// Nets that are still in conflict then get their old wiring back. Last, each branch
// of a net that was routed from nothing is searched again, and replaced if there is
// a cheaper way.
//
// # The checker has the last word
//
// The router's own test knows most spacings, area, necks, steps, rectangles,
// enclosure and the least number of cuts. The checker finds the rest. Each of its
// errors makes that place, and the type of any via there, cost more for that net,
// which is routed again. When the errors no longer fall, the nets that would do
// harm get their old wiring back.
//
// For an antenna, the router fences the gates in, on the layer at fault and all
// below it. The only way out is then a jumper over a higher layer.
//
// # Sources
//
//   - L. McMurchie and C. Ebeling, "PathFinder: a negotiation-based
//     performance-driven router for FPGAs", 1995.
//   - A. B. Kahng, L. Wang and B. Xu, "TritonRoute: the open-source detailed
//     router", 2021: pin access first, and a cost at each marker.
//   - G. Chen, C.-W. Pui, H. Li and E. F. Y. Young, "Dr. CU: detailed routing by
//     sparse grid graph and minimum-area-captured path search", 2020.
package detail
