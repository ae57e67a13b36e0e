package layout

import "reflect"

// A rule's values are found by their types, so that none can be forgotten. An
// int64 is a distance in ticks, or square ticks if its field has the tag
// unit:"area". A count is an int, and a ratio a float64.

// eachValue lets change edit every V within v. It copies the slices and
// pointers on its way, since other designs may share them.
func eachValue[V any](v reflect.Value, tag reflect.StructTag, change func(*V, reflect.StructTag)) {
	switch {
	case v.Type() == reflect.TypeFor[V]():
		change(v.Addr().Interface().(*V), tag)
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			eachValue(v.Field(i), v.Type().Field(i).Tag, change)
		}
	case v.Kind() == reflect.Slice && v.Len() > 0:
		v.Set(reflect.AppendSlice(reflect.Zero(v.Type()), v))
		fallthrough
	case v.Kind() == reflect.Array:
		for i := range v.Len() {
			eachValue(v.Index(i), tag, change)
		}
	case v.Kind() == reflect.Pointer && !v.IsNil():
		shared := v.Elem()
		v.Set(reflect.New(shared.Type()))
		v.Elem().Set(shared)
		eachValue(v.Elem(), tag, change)
	}
}

func (k scaler) rules(v reflect.Value) {
	eachValue(v.Elem(), "", func(n *int64, tag reflect.StructTag) {
		if *n = k.n(*n); tag.Get("unit") == "area" {
			*n = k.n(*n)
		}
	})
}

func (l *Layer) scale(k scaler)    { k.rules(reflect.ValueOf(l)) }
func (r *WireRule) scale(k scaler) { k.rules(reflect.ValueOf(r)) }

// Renumbered returns the layer for a design in which each layer i is layers[i],
// and each source i is sources[i]. With no sources, those stay.
func (l Layer) Renumbered(layers []LayerID, sources []SourceID) Layer {
	v := reflect.ValueOf(&l).Elem()
	eachValue(v, "", func(id *LayerID, _ reflect.StructTag) { *id = layers[*id] })
	if sources != nil {
		eachValue(v, "", func(id *SourceID, _ reflect.StructTag) { *id = sources[*id] })
	}
	return l
}
