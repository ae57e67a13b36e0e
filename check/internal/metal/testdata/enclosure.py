# Prints, as KLayout sees them, the via cuts that the metal above does not pass by
# `overhang` all round, and the holes in that metal below `area`. Both are in microns.
#
#   klayout -b -r enclosure.py -rd def_file=D -rd lef_dir=L -rd cut=via -rd metal=met2 -rd overhang=0.06 -rd area=2
import glob
import json
import pya

options = pya.LoadLayoutOptions()
config = options.lefdef_config
config.lef_files = sorted(glob.glob(lef_dir + "/*"), key=lambda name: "tech" not in name)
config.read_lef_with_def, config.macro_resolution_mode, config.dbu = False, 1, 0.0005
config.routing_suffix = config.special_routing_suffix = config.via_geometry_suffix = ".wire"
config.pins_suffix = config.lef_pins_suffix = ".pin"
config.routing_datatype = config.special_routing_datatype = config.via_geometry_datatype = 10
config.pins_datatype = config.lef_pins_datatype = 11
chip = pya.Layout()
chip.read(def_file, options)
top = max(chip.top_cells(), key=lambda cell: cell.child_instances())


def region(name):
    found = pya.Region()
    for index in chip.layer_indexes():
        if chip.get_info(index).name == name:
            found.insert(top.begin_shapes_rec(index))
    return found.merged()


def boxes(shapes):
    return [str(shape.bbox().to_dtype(chip.dbu)) for shape in shapes.each()]


pins = region(metal + ".pin")
merged, cuts, by = (region(metal + ".wire") + pins).merged(), region(cut + ".wire"), round(float(overhang) / chip.dbu)
grown = pya.Region([pya.Polygon(c.bbox().enlarged(by, by)) for c in cuts.each()])
grown.merged_semantics = False
bare = pya.Region([pya.Polygon(g.bbox().enlarged(-by, -by)) for g in grown.not_inside(merged).each()])
holes = merged.holes().not_in(pins.holes()).with_area(0, round(float(area) / chip.dbu**2), False)
print(json.dumps({"cuts": boxes(bare), "holes": boxes(holes)}))
