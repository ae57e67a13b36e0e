// The data that web/data.go packs for each design. Coordinates are the design's
// ticks, with y up. A box is [x1, y1, x2, y2].

/**
 * @typedef {"cell"|"obstruction"|"soft"|"hard"|"power"|"metal"|"cut"|"edge"|"searched"|"skeleton"|"line"|"via"|"node"|"pin"} Kind
 *
 * @typedef {object} Group The shapes of one kind on one layer. Each has an owner, or 0: its net,
 * in a macro its pin, and among removed or added shapes its change. All three count from 1.
 * @property {Kind} kind
 * @property {number} layer 0 means every layer.
 * @property {boolean} [kept] Whether it is wiring that a router found there.
 * @property {number[]} [shapes] x, y, dx, dy and owner of each box, line or point. In the file, x and y are steps from the shape before.
 * @property {number[][]} [rings] The owner and then the vertices of each polygon.
 *
 * @typedef {object} Macro
 * @property {string} name
 * @property {number[]} size
 * @property {string[]} pins
 * @property {Group[]} [groups]
 * @property {number[]} cells The shift (in the file, a step) and the orientation of each cell.
 * @property {string[]} names The name of each cell.
 * @property {number[]} nets The net on each pin of each cell.
 *
 * @typedef {{macro: Macro, index: number}} Cell
 *
 * @typedef {object} Label The name of a pin, node or obstacle.
 * @property {string} text
 * @property {Kind} kind
 * @property {number} layer
 * @property {number[]} box
 * @property {number[]} top Where the top side begins and ends.
 *
 * @typedef {object} Mark A violation, or the place of a change.
 * @property {string} label The number in its row.
 * @property {string} standing
 * @property {boolean} [repeats] Whether it is another tool's marker of a fault that has a mark already.
 * @property {string} text
 * @property {number[]} box
 * @property {number[]} window What its close-up shows.
 * @property {number} layer
 * @property {number[]} [nets]
 * @property {string} [obstacle] What else takes part: an obstacle, "cell/OBS" or "cell/pin".
 * @property {string} [map] The title of the map that explains it.
 * @property {string[]} [cells] The cells that take part.
 * @property {number[]} [gaps] The ends of each missing connection.
 * @property {number[]} [tracks] The ends of the routing tracks near a wire that is off them.
 * @property {number[][]} [metal] The boxes of an antenna.
 * @property {{text: string, box: number[]}[]} [gates]
 *
 * @typedef {object} Change A fixed violation, or a net or cell that changed.
 * @property {number[]} spot Where its marker goes.
 * @property {number[]} window
 * @property {string[]} [nets]
 * @property {number[]} [parts] The owners of its removed and added shapes.
 * @property {Mark} [fixed] The violation, in the earlier picture.
 *
 * @typedef {object} Picture
 * @property {number} ticks Ticks in a unit.
 * @property {string} unit
 * @property {boolean} schematic Whether the positions are made up.
 * @property {boolean} [layered] Whether obstacles have the colours of their layers.
 * @property {boolean} [paleMetal] Whether metal is pale, so that centre lines show on it.
 * @property {number[]} whole The window that shows everything.
 * @property {number[]} start The window to open with.
 * @property {number[]} [boundary]
 * @property {{name: string, color: string, hidden: boolean}[]} layers
 * @property {string[]} nets
 * @property {string[]} lengths The length of each net, as text.
 * @property {number[]} [focus] The nets to open with.
 * @property {Group[]} [groups]
 * @property {Macro[]} [macros]
 * @property {Label[]} [labels]
 * @property {Mark[]} [marks]
 * @property {Change[]} [changes]
 * @property {Group[]} [removed]
 * @property {Group[]} [added]
 *
 * @typedef {object} View
 * @property {number} x The left edge.
 * @property {number} y The top edge.
 * @property {number} scale Pixels in a tick.
 * @property {number} width In pixels.
 * @property {number} height
 *
 * @typedef {object} Style What a frame leaves out and brings out.
 * @property {Set<string>} hidden The keys of what is switched off: a kind, "changes", or "layer " and a name.
 * @property {number[]} nets The nets that stand out.
 * @property {Mark} [mark]
 * @property {Cell[]} cells The cells that stand out.
 * @property {{groups: Group[], parts: number[], color: string}} [outlined] The shapes of one change.
 *
 * @typedef {{color: string, fill: number, width: number, dash?: number[], hatched?: boolean, least?: number}} Look
 * @typedef {CanvasRenderingContext2D} Context
 */

/** The numbers that a box, line or point takes in a group. */
export const STRIDE = 5;
