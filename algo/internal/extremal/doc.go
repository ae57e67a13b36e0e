// Package extremal finds a shortest rectilinear Steiner tree for pins that all
// lie on the boundary of their rectilinear convex hull. For n pins and a hull of
// k sides it takes O(kn + k⁵) time.
//
// The shapes of shortest trees are from Richards and Salowe, "A Linear-Time
// Algorithm to Construct a Rectilinear Steiner Minimal Tree for k-Extremal Point
// Sets" (1990). The dynamic program is not theirs. It is the one over boundary
// intervals, run on a grid of O(k) lines each way.
//
// # Solid pieces
//
// A pin is on the hull if one of its four open quadrants holds no pin. Two exact
// steps remove the places where the hull has no width (pieces.go). A pin that is
// alone on a side of the bounding box moves inwards and leaves a wire behind. A
// point that has all pins in two opposite quadrants splits the net in two, and is
// a pin of both halves. Each piece that remains is a simple polygon with a pin on
// every convex corner.
//
// # The shape of a shortest tree
//
// By the paper's Theorem 1, some shortest tree stays in the hull, and each
// connected part of it that is off the boundary is one of:
//
//   - a rung: a straight wire from boundary to boundary;
//
//   - a backbone from boundary to boundary, straight or with one corner, with
//     teeth: straight wires from the backbone to the boundary, which alternate
//     between its sides. One leg of a corner has at most one tooth. A cross is a
//     backbone with two teeth at one point.
//
// In a channel, with o for a pin:
//
//	o--o-o     o-o--o              o-o         o
//	     |     |                     |         |
//	     |     |              o------+----+----+-----o
//	     |     |                          |
//	o-o--o--o--o                        o-o-o
//
//	   two rungs              a backbone with three teeth
//
// # Blue lines
//
// The lines through the hull's corners cut it into bands. These lines are blue.
// So are, in each band and on each of the two sides that it crosses, the lines
// through the first and the last pin. Every leg of a backbone can be put on a
// blue line (hull.go):
//
// Slide a leg towards one of its teeth for as long as the tree gets no longer.
// It reaches a band's edge, or else it stops with an end on a pin p that has no
// boundary wire on one side, while the leg has a tooth on that side. The nearest
// such tooth spans the rest of the band. A pin beside p in that part of the band
// could only be joined through this tooth, and a wire to p would be shorter. So p
// is the first or last pin of its side in the band. The exception is a corner's
// leg with an even number of teeth. It slides towards the other leg at no cost,
// until it is on a blue line or the backbone has become straight.
//
// # The blue grid
//
// The blue lines form a grid of O(k²) nodes (bluegrid.go). They cut the boundary
// into O(k) straight arcs, and two arcs face each other across each strip between
// two neighbouring lines. Only teeth and rungs can be off the grid, and a strip
// cannot have both, since they would cross.
//
// Of an arc's pins, the rest of the tree needs to know only the first and the
// last. The others, the middle, hang on those two or on teeth. So an arc is at
// most three items, a pin on a node is one, and there are O(k) items in all.
//
// # The interval program
//
// The tree is planar and the items lie around it. With one pin as the root, every
// subtree therefore holds an interval of the items. The program finds, for each
// interval and node, the cheapest subtree that joins the two (program.go). A
// subtree is a pin, or a run of pins that hangs on an end of their arc, or
// a smaller subtree with one more edge, or two subtrees that meet, or one of:
//
// A comb (comb.go, arc.go). An edge crosses a strip, and takes up items of the
// strip's arcs by teeth of length d. A gap between two pins then costs its own
// length or d, whichever is less. A tooth whose run of pins reaches an end of the
// arc slides to the blue line there, so other teeth serve only leaves. With d = 0
// this is a wire along the boundary. Each arc is summed once per line, which is
// the O(kn).
//
// A ladder (ladder.go, ladderpass.go). One pass along a strip, towards the root,
// keeps the best cost for each way in which the two sides carry wires, and tries
// a rung at every pin. If both sides are wired from a rung to an end of the
// strip, that rung slides to the blue line there. So at each end only one side
// joins the rungs to the rest of the tree. On the other side a run of pins may
// hang in from outside: a late start at the far end, a stub at the near end.
//
// # Pruning
//
// Two tests drop subtrees that are in no shortest tree. One drops a subtree that
// costs more than it does to join its interval to a pin outside it. The other
// uses that no edge is longer than g, the second largest gap between neighbouring
// pins. What remains of the tree without the subtree is a shortest tree for the
// subtree's node and the other pins. By Hwang's theorem it can be redrawn so that
// a pin is at most three edges from that node. So a subtree with no outside pin
// within 3g is dropped. Where the pins are dense, few nodes per interval remain.
//
// # Departures from the paper
//
// The paper has up to ten blue lines for each inner corner, six cases of backbone,
// and O(k⁴) subproblems that each scan the pins, for O(k⁴n) time. Here wires off
// the blue lines are summed once for each strip and line.
//
// Start at extremal.go. The tests compare the method with Dreyfus-Wagner, with the
// interval program on the Hanan grid and with optima from GeoSteiner 5.3; their
// flag -rounds tries more seeds.
package extremal
