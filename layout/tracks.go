package layout

import "slices"

// TracksID names a set of tracks.
type TracksID int32

// Tracks are evenly spaced lines on which a router centres its wires: one
// TRACKS statement of a DEF.
type Tracks struct {
	// Layers are names, since a DEF may give tracks on a layer that the design
	// lacks. With none, the tracks are on every layer.
	Layers []string
	// Direction is Vertical for lines at given x (TRACKS X), or else Horizontal.
	Direction Direction
	// The lines lie at Start, Start+Step and so on, Count in all.
	Start, Step, Count int64
	// Mask, if not 0, is the mask of the first line. The masks take turns unless SameMask.
	Mask     int
	SameMask bool
	Pos      Pos
}

// TracksOn returns the tracks of a layer that run in a direction.
func (d *Design) TracksOn(layer LayerID, direction Direction) (all []Tracks) {
	name := d.Layers.At(layer).Name
	for _, t := range d.Tracks.All() {
		if t.Direction == direction && (len(t.Layers) == 0 || slices.Contains(t.Layers, name)) {
			all = append(all, t)
		}
	}
	return all
}
