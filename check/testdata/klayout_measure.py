"""Measures metal with KLayout, for the peer tests of antennas and density.

    klayout -b -r klayout_measure.py -rd request=request.json

The request names a DEF, its LEFs (the technology first), the database unit, the layer stack, and
places. For each "windows" entry, a layer and a box, it prints the area of metal
there. For each "pieces" entry, it prints the perimeter on that layer of all that
the layers up to it connect to the box's centre.
"""
import json
import pya

with open(request) as file:
    ask = json.load(file)
options = pya.LoadLayoutOptions()
config = options.lefdef_config
config.lef_files, config.read_lef_with_def, config.macro_resolution_mode = ask["lefs"], False, 1
config.dbu = ask["dbu"]
config.produce_obstructions = config.produce_blockages = config.produce_labels = config.produce_lef_labels = False
chip = pya.Layout()
chip.read(ask["def"], options)
top = chip.cell(ask["top"])


def merged(layer):
    drawn = [i for i in chip.layer_indexes() if chip.get_info(i).name.split(".")[0] == layer]
    return pya.Region(pya.RecursiveShapeIterator(chip, top, drawn)).merged() if drawn else pya.Region()


metal = {layer: merged(layer) for layer in ask["stack"]}


def area(layer, box):
    return (metal[layer] & pya.Region(pya.DBox(*box).to_itype(chip.dbu))).area() * chip.dbu**2


def perimeter(layer, box):
    stack = ask["stack"][: ask["stack"].index(layer) + 1]
    seed = pya.Region(pya.DBox(*box).to_itype(chip.dbu))
    piece = {name: pya.Region() for name in stack}
    piece[layer], count = metal[layer].interacting(seed), 0
    while count != sum(r.count() for r in piece.values()):
        count = sum(r.count() for r in piece.values())
        for i, name in reversed(list(enumerate(stack))):
            near = sum((piece[n] for n in stack[max(i - 1, 0) : i + 2]), pya.Region())
            piece[name] = metal[name].interacting(near)
    return piece[layer].perimeter() * chip.dbu


print(json.dumps({
    "areas": [area(p["layer"], p["box"]) for p in ask["windows"]],
    "perimeters": [perimeter(p["layer"], p["box"]) for p in ask["pieces"]],
}))
