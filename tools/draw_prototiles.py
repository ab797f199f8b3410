#!/usr/bin/python3
"""Draws the built-in prototiles into assets/.

Any cell can end up beside any other, either way round. So in each design all
cell edges look the same, are symmetric about their middles, and are crossed at
right angles: then every line runs on. Points are complex numbers, y down.
"""

import cmath
import math
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Sequence

import numpy as np
from numpy.typing import NDArray
from PIL import Image  # type: ignore[import]

Points = NDArray[np.complex128]
Values = NDArray[np.float64]
# A stroke gives the distance of points from its middle line.
Stroke = Callable[[Points], Values]
# A motif draws in the cell whose corners are SQUARE or TRIANGLE.
Motif = Sequence[Stroke]

WIDTH = 1200
SUPERSAMPLING = 2
SQUARE = [0j, 1 + 0j, 1 + 1j, 1j]
TRIANGLE = [0j, 1 + 0j, cmath.rect(1, math.pi / 3)]
# The middle of the edge that faces a triangle's corner 0.
OPPOSITE = (TRIANGLE[1] + TRIANGLE[2]) / 2


@dataclass(frozen=True)
class Style:
    ground: str
    # From a ribbon's middle outwards: where each stripe ends, and its colour.
    stripes: Sequence[tuple[float, str]]
    # The same around a cell's corners.
    stud: Sequence[tuple[float, str]]


@dataclass(frozen=True)
class Cell:
    # The motif's corners 0 and 1, from the prototile's centre.
    first: complex
    second: complex
    motif: Motif


def arc(centre: complex, radius: float) -> Stroke:
    return lambda z: np.asarray(np.abs(np.abs(z - centre) - radius))


def dot(centre: complex) -> Stroke:
    return arc(centre, 0)


def line(start: complex, end: complex) -> Stroke:
    direction = (end - start) / abs(end - start)
    return lambda z: np.asarray(np.abs(((z - start) / direction).imag))


def merged(first: Stroke, second: Stroke) -> Stroke:
    return lambda z: np.asarray(np.minimum(first(z), second(z)))


def between(corners: Sequence[complex]) -> Stroke:
    """A junction of the lines that cross all edges."""
    return lambda z: np.asarray(
        0.5 - np.min([np.abs(z - c) for c in corners], axis=0))


def rgb(colour: str) -> Values:
    return np.array(list(bytes.fromhex(colour)), dtype=np.float64)


def paint_stripes(image: Values, distance: Values,
                  stripes: Sequence[tuple[float, str]]) -> None:
    for end, colour in reversed(stripes):
        image[distance < end] = rgb(colour)


def depth_inside(z: Points, corners: Sequence[complex]) -> Values:
    """The distance to the nearest edge, negative outside."""
    ends = [*corners[1:], corners[0]]
    depth: Values = np.min(
        [((z - a) / (b - a)).imag for a, b in zip(corners, ends)], axis=0)
    return depth


def draw_cell(z: Points, corners: Sequence[complex], motif: Motif,
              style: Style) -> Values:
    image = np.tile(rgb(style.ground), (len(z), 1))
    half_width = style.stripes[-1][0]
    # Shadows fade out before an edge, as the next cell may have none.
    fade = np.clip(depth_inside(z, corners) / 0.12, 0, 1)
    covered = np.zeros(len(z), dtype=bool)
    for stroke in motif:
        distance = stroke(z)
        shadow = np.clip(1 - (distance - half_width) / 0.14, 0, 1) ** 2
        image *= (1 - 0.55 * shadow * fade * covered)[:, None]
        paint_stripes(image, distance, style.stripes)
        covered |= distance < half_width
    for corner in corners:
        paint_stripes(image, np.abs(z - corner), style.stud)
    return image


def draw(height: float, corners: Sequence[complex], cells: Sequence[Cell],
         style: Style) -> Image.Image:
    """Later cells replace earlier ones."""
    columns = WIDTH * SUPERSAMPLING
    rows = round(WIDTH * height / 2) * SUPERSAMPLING
    x = (np.arange(columns) + 0.5) / columns * 2 - 1
    y = ((np.arange(rows) + 0.5) / rows - 0.5) * height
    image = np.zeros((rows, columns, 3), dtype=np.uint8)
    for cell in cells:
        side = cell.second - cell.first
        placed = cell.first + side * np.array(corners)
        across = slice(*np.searchsorted(x, np.sort(placed.real)[[0, -1]]))
        down = slice(*np.searchsorted(y, np.sort(placed.imag)[[0, -1]]))
        z = (x[None, across] + 1j * y[down, None] - cell.first) / side
        inside = depth_inside(z, corners) >= 0
        colours = draw_cell(z[inside], corners, cell.motif, style)
        image[down, across][inside] = np.rint(colours)
    return Image.fromarray(image).reduce(SUPERSAMPLING)


def turn(sixths: float) -> complex:
    return cmath.rect(1, sixths * math.pi / 3)


def triangle_cell(corners: Sequence[complex], lead: int, motif: Motif) -> Cell:
    """Puts the motif's corner 0 on corner `lead` of a clockwise triangle."""
    return Cell(corners[lead % 3], corners[(lead + 1) % 3], motif)


def filler(side: float, motif: Motif) -> list[Cell]:
    """Cells all over the box, for what the shape leaves of it."""
    return [Cell(corner, corner + side * turn(way), motif)
            for a in range(-3, 4) for b in range(-2, 3) for way in (0, 1)
            if abs(corner := side * (a + b * turn(1))) < 2]


def three_way() -> Image.Image:
    style = Style(
        '14213d',
        [(0.045, 'fdf0d5'), (0.125, 'fcbf49'), (0.205, 'f77f00'),
         (0.285, 'd62828'), (0.345, '7b1e3a')],
        [(0.045, 'fdf0d5'), (0.1, '2a9d8f')])
    bends = [arc(1 + 1j, 0.5), arc(0, 0.5)]
    crossing = [line(0.5, 0.5 + 1j), line(0.5j, 1 + 0.5j)]
    ends = [dot(1 + 0.5j), dot(0.5 + 1j), arc(0, 0.5)]
    cells = [Cell(0, -1, crossing), Cell(-1j, 1 - 1j, bends),
             Cell(1 + 1j, 1j, ends), Cell(0, 1j, bends)]
    return draw(2, SQUARE, cells, style)


def five_way() -> Image.Image:
    style = Style(
        '0b2545',
        [(0.03, 'f4d35e'), (0.075, '0b2545'), (0.125, 'eef4ed'),
         (0.2, '5fc2ba'), (0.275, '1b7f9e'), (0.33, '13507a')],
        [(0.06, 'f4d35e'), (0.115, 'ee6c4d')])
    bend = [dot(OPPOSITE), arc(0, 0.5)]
    fork = [arc(1, 0.5), arc(0, 0.5)]
    choices = [(0, bend), (0, bend), (1, fork), (0, bend), (2, bend),
               (1, fork)]
    cells = [triangle_cell([0, turn(way), turn(way + 1)], lead, motif)
             for way, (lead, motif) in enumerate(choices)]
    return draw(math.sqrt(3), TRIANGLE, filler(1, bend) + cells, style)


def two_way() -> Image.Image:
    style = Style(
        '2b1030',
        [(0.06, 'fff1d6'), (0.115, 'ffb86b'), (0.165, 'f0606b'),
         (0.23, '8e2463'), (0.3, '531a4d')],
        [(0.07, '7fd1c7')])
    side = 2 / 3
    bend = [merged(dot(OPPOSITE), arc(0, 0.5))]
    junction = [between(TRIANGLE)]
    cells = filler(side, bend)
    for way, (inner, outer) in enumerate(
            [(0, 0), (0, 1), (1, 2), (0, 0), (2, 1), (0, 2)]):
        a, b = side * turn(way), side * turn(way + 1)
        cells += [
            triangle_cell([0, a, b], inner, junction if way == 4 else bend),
            triangle_cell([a + b, b, a], outer, junction if way % 2 else bend)]
    return draw(4 / math.sqrt(3), TRIANGLE, cells, style)


def main() -> None:
    assets = Path(__file__).resolve().parent.parent / 'assets'
    for name, design in [('3', three_way), ('5', five_way), ('2', two_way)]:
        design().save(assets / f'{name}-way.png', optimize=True)


if __name__ == '__main__':
    main()
