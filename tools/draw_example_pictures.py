#!/usr/bin/python3
"""Draws the pictures that the example jobs read into examples/pictures/.

The letters need Debian's fonts-dejavu-core.
"""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFilter, ImageFont  # type: ignore[import]

Values = NDArray[np.float64]

FOLDER = Path(__file__).resolve().parent.parent / 'examples' / 'pictures'
SIDE = 1200
DOWN, ACROSS = (np.mgrid[:SIDE, :SIDE] + 0.5) * 2 / SIDE - 1


def save(name: str, colours: Values, inside: NDArray[np.bool_]) -> None:
    rgba = np.dstack([colours.clip(0, 255), inside * 255]).astype(np.uint8)
    Image.fromarray(rgba).reduce(3).save(FOLDER / name, optimize=True)


def mixed(first: list[int], second: list[int], share: Values) -> Values:
    weight = share.clip(0, 1)[..., None]
    return np.asarray(first * (1 - weight) + second * weight)


def draw_leaf() -> None:
    """Grey, for --tint."""
    aside = ACROSS - 0.12 * (1 - DOWN ** 2)
    width = 0.5 * (1 - DOWN ** 2) * (1 + 0.35 * DOWN)
    ribs = np.abs((DOWN + 1.1 * np.abs(aside)) * 4.5 % 1 - 0.5) < 0.04
    is_vein = ribs | (np.abs(aside) < 0.012 * (DOWN + 1.6))
    grey = np.where(is_vein, 150, np.where(aside > 0, 255, 218))
    save('leaf.png', np.dstack([grey] * 3) * 1.0, np.abs(aside) < width)


def draw_daisy() -> None:
    radius = np.hypot(ACROSS, DOWN)
    petal = np.abs(np.cos(5.5 * np.arctan2(DOWN, ACROSS)))
    colours = mixed([206, 198, 186], [255, 253, 246], 1.3 * radius * petal)
    heart = mixed([252, 204, 72], [226, 132, 36], (radius / 0.27) ** 3)
    save('daisy.png', np.where(radius[..., None] < 0.27, heart, colours),
         radius < 0.3 + 0.68 * petal ** 0.4)


def draw_letters() -> None:
    mask = Image.new('L', (2000, 1500))
    ImageDraw.Draw(mask).multiline_text(
        (1000, 750), 'WH\nORL', 255,
        ImageFont.truetype('DejaVuSans-Bold.ttf', 760), 'mm', -30, 'center',
        stroke_width=22)
    Image.merge('LA', [Image.new('L', mask.size), mask]).save(
        FOLDER / 'letters.png', optimize=True)


def draw_sunset() -> None:
    """It stands in for a photograph in the tutorial."""
    random = np.random.default_rng(3)
    sun = np.hypot(ACROSS - 0.3, DOWN + 0.12)
    colours = mixed([250, 170, 90], [52, 60, 128], -DOWN + 0.1 * np.sin(5 * ACROSS + 14 * DOWN) * DOWN)
    colours += ([255, 238, 190] - colours) * (np.exp(-4 * sun) + ((0.17 - sun) * 200).clip(0, 1)).clip(0, 1)[..., None]
    for ridge, paint in enumerate(([196, 104, 110], [128, 68, 110], [64, 52, 96], [22, 40, 62])):
        crest = 0.02 + 0.22 * ridge + sum(
            0.17 / wave * np.sin(wave * ACROSS * 1.3 + random.random() * 7) for wave in (2, 3, 7, 13, 29, 61))
        hill = mixed(paint, [240, 160, 120], (DOWN - crest) * 0.7)
        colours += (hill - colours) * ((DOWN - crest) * 500).clip(0, 1)[..., None]
    Image.fromarray(colours.clip(0, 255).astype(np.uint8)).save(FOLDER / 'sunset.jpg', quality=88)


def draw_gravel() -> None:
    """Stands in for a photograph: lit stones that lie on each other."""
    random = np.random.default_rng(3)
    side = 720
    image = np.full((side + 80, side + 80, 3), 40.0)
    y, x = np.mgrid[-20:20, -20:20]
    stones = np.array([[196, 184, 164], [150, 146, 142], [176, 132, 98],
                       [104, 110, 120], [226, 220, 208]])
    for _ in range(9000):
        left, top = random.integers(0, side + 40, 2)
        turned = (x + 1j * y) * np.exp(1j * random.uniform(0, 7))
        size = random.uniform(6, 13)
        away = np.hypot(turned.real, turned.imag * 1.4) / size
        shade = np.roll(away, (2, 2), (0, 1))
        light = 0.55 + 0.5 * np.sqrt((1 - away ** 2).clip(0)) - (
            x + y) / size * 0.16 + random.normal(0, 0.025, x.shape)
        cover = ((1 - away) * size).clip(0, 1)[..., None]
        under = image[top:top + 40, left:left + 40]
        under *= (shade - 0.45).clip(0.5, 1)[..., None] * (1 - cover)
        under += cover * light[..., None] * stones[random.integers(5)]
    Image.fromarray(image[40:-40, 40:-40].clip(0, 255).astype(np.uint8)).save(
        FOLDER / 'gravel.jpg', quality=88)


def draw_water() -> None:
    """Stands in for a photograph: the light that waves gather on a pool's floor, brighter on one side."""
    random = np.random.default_rng(5)
    side, rays = 720, 2400
    down, across = np.meshgrid(*[np.fft.fftfreq(rays, 1 / rays)] * 2, indexing='ij')
    waves = np.fft.fft2(random.normal(size=down.shape)) * np.exp(-((np.hypot(down, across) - 7) / 5) ** 2)
    slopes = [np.fft.ifft2(1j * axis * waves).real for axis in (down, across)]
    hits = [(start * side / rays + 11 * slope / slope.std()).ravel() % side
            for start, slope in zip(np.mgrid[:rays, :rays], slopes)]
    light = np.histogram2d(hits[0], hits[1], side, [[0, side]] * 2)[0] * (side / rays) ** 2
    colours = mixed([10, 112, 160], [226, 250, 250], 1 - np.exp(-0.3 * light)) * np.linspace(0.8, 1.1, side)[:, None]
    picture = Image.fromarray(colours.clip(0, 255).astype(np.uint8))
    picture.filter(ImageFilter.GaussianBlur(0.9)).save(FOLDER / 'water.jpg', quality=88)


if __name__ == '__main__':
    draw_leaf()
    draw_daisy()
    draw_letters()
    draw_gravel()
    draw_sunset()
    draw_water()
