"""Prints the wallpaper groups whose symmetries an image of one repeat has. They are from the International Tables."""

import sys

import numpy as np
from PIL import Image, ImageFilter


def turn(degrees):
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return [[cos, -sin], [sin, cos]], (0, 0)


def flip(shift):
    return [[-1, 0], [0, 1]], shift


CENTRED = np.eye(2), (0.5, 0.5)
LEVEL_MIRROR = [[1, 0], [0, -1]], (0, 0)
MIRROR = flip((0, 0))
SQUARE = {"p1": [], "p2": [turn(180)], "pm": [MIRROR], "pg": [flip((0, 0.5))], "cm": [MIRROR, CENTRED],
          "pmm": [turn(180), MIRROR], "pmg": [turn(180), flip((0.5, 0))], "pgg": [turn(180), flip((0.5, 0.5))],
          "cmm": [turn(180), MIRROR, CENTRED], "p4": [turn(90)], "p4m": [turn(90), MIRROR],
          "p4g": [turn(90), flip((0.5, 0.5))]}
HEXAGONAL = {"p3": [turn(120), CENTRED], "p3m1": [turn(120), CENTRED, LEVEL_MIRROR],
             "p31m": [turn(120), CENTRED, MIRROR], "p6": [turn(60), CENTRED], "p6m": [turn(60), CENTRED, MIRROR]}


def describe(image):
    size = np.array(image.size)
    is_square = image.width == image.height
    # No turn of a hexagonal lattice takes pixels to pixels, so those are compared softly.
    pixels = np.asarray(image if is_square else image.filter(ImageFilter.GaussianBlur(2)), float)
    places = np.stack(np.meshgrid(np.arange(image.width), np.arange(image.height)), -1) + 0.5
    contrast = abs(pixels - pixels.mean((0, 1))).mean()

    def holds(matrix, shift):
        x, y = np.moveaxis(np.floor(places @ np.transpose(matrix) + shift * size).astype(int) % size, -1, 0)
        return abs(pixels[y, x] - pixels).mean() < (0.005 if is_square else 0.12) * contrast

    groups = SQUARE if is_square else HEXAGONAL
    # Each group comes after those that it contains.
    print(next(name for name in reversed(groups) if all(holds(*each) for each in groups[name])), contrast > 15)


for file in sys.argv[1:]:
    describe(Image.open(file).convert("RGB"))
