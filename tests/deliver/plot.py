"""What vpype finds in an SVG, as Shapely's lines in millimetres."""

import vpype
from shapely import LineString, MultiLineString


def layers_of(name):
    document = vpype.read_multilayer_svg(name, 0.05, crop=False)
    return [MultiLineString([LineString([(point.real, point.imag) for point in line * 25.4 / 96]) for line in layer])
            for layer in document.layers.values()]
