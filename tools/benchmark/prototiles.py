"""Makes the pictures that the benchmark draws with."""

from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFilter  # type: ignore[import]

SIDE = 2048


def synthetic_photo(seed: int = 1, side: int = 400) -> Image.Image:
    """Noise with a photograph's spectrum, for when none is given."""
    frequency = np.hypot(*np.meshgrid(*[np.fft.fftfreq(side, 1)] * 2)) + 1 / side
    noise = np.random.default_rng(seed).normal(size=(4, side, side))
    fields = np.fft.ifft2(np.fft.fft2(noise) / frequency ** 1.4).real
    colour = fields[0] + fields[1:] / 2
    colour = (colour - colour.mean()) / colour.std() * 55 + 128
    return Image.fromarray(colour.clip(0, 255).astype(np.uint8).T)


def circles(has_colours: bool) -> Image.Image:
    """Fourteen of them, 12 pixels wide and smooth-edged, on a clear ground."""
    random = np.random.default_rng(1)
    large = Image.new('RGBA', (4 * SIDE, 4 * SIDE))
    for number in range(14):
        x, y = random.uniform(0, 4 * SIDE, 2)
        radius = random.uniform(600, 2800)
        colour = ((number * 97 % 256, number * 57 % 256, number * 171 % 256)
                  if has_colours else (20, 24, 40))
        ImageDraw.Draw(large).ellipse(
            (x - radius, y - radius, x + radius, y + radius),
            outline=colour, width=48)
    return large.reduce(4)


def make_prototiles(photo: Path | None) -> None:
    """Writes each as a PNG in the current folder."""
    picture = Image.open(photo).convert('RGB') if photo else synthetic_photo()
    picture.save('photo.png')
    enlarged = picture.resize((SIDE, SIDE), Image.LANCZOS)
    noise = np.random.default_rng(1).normal(0, 3, (SIDE, SIDE, 3))
    noisy = (np.asarray(enlarged) + noise).clip(0, 255).round()
    Image.fromarray(noisy.astype(np.uint8)).save('camera.png')
    picture.putalpha(128)
    picture.save('translucent.png')
    y, x = np.mgrid[:400, :400]
    ring = np.abs(np.hypot(x - 90, y - 130) % 80 - 40)
    sketch = Image.new('RGB', (400, 400), (20, 40, 90))
    sketch.putalpha(Image.fromarray(
        (np.clip(3 - ring, 0, 1) * 255).astype(np.uint8)))
    sketch.save('sketch.png')
    lines = circles(False)
    lines.save('lines.png')
    circles(True).save('coloured.png')
    strokes = lines.getchannel('A').filter(ImageFilter.BoxBlur(7))
    strokes = strokes.point(lambda alpha: 255 * (alpha > 0))
    enlarged.putalpha(strokes.filter(ImageFilter.GaussianBlur(25)))
    enlarged.save('brush.png')


def make_seeded_inputs(seed: int) -> None:
    """Writes an artist's material that nothing was tuned to: phone.jpg, cut-out.png, curves.svg and washes.svg."""
    random = np.random.default_rng(seed)
    photo = np.asarray(synthetic_photo(seed, 1008).resize((4032, 4032), Image.BICUBIC))[:3024]
    grain = random.normal(0, 3, (3024, 4032, 1))
    phone = Image.fromarray((photo + grain).clip(0, 255).astype(np.uint8))
    phone.save('phone.jpg', quality=90)
    y, x = np.mgrid[:SIDE, :SIDE] - random.uniform(900, 1100)
    rim = 800 + 150 * np.sin(random.integers(3, 9) * np.arctan2(y, x))
    cut_out = phone.resize((SIDE, SIDE))
    cut_out.putalpha(Image.fromarray((255 * np.clip(rim - np.hypot(x, y), 0, 1)).astype(np.uint8)))
    cut_out.save('cut-out.png', compress_level=1)

    def places(count: int) -> list[int]:
        return [int(place) for place in random.integers(0, 1000, count)]

    colours = ['#000000', *(f'#{value:06x}' for value in random.integers(0, 1 << 24, 39))]
    curves = ['<path d="M{} {}C{} {} {} {} {} {}"'.format(*places(8))
              + f' fill="none" stroke="{colour}" stroke-width="{random.integers(3, 15)}"/>' for colour in colours]
    washes = [f'<radialGradient id="g{number}"><stop stop-color="{colour}" stop-opacity=".6"/>'
              f'<stop offset="1" stop-color="{colour}" stop-opacity="0"/></radialGradient>'
              + '<circle cx="{}" cy="{}"'.format(*places(2)) + f' r="300" fill="url(#g{number})"/>'
              for number, colour in enumerate(colours[:12])]
    for name, parts in ('curves.svg', curves), ('washes.svg', washes):
        Path(name).write_text(f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1000 1000">{"".join(parts)}</svg>')
