"""Sets every kind of job beside its floor: as many pixels of a photograph, as a plain PNG."""

import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

from measure import Rows, Run, run_once
from prototiles import make_seeded_inputs

SIZES = {'small': '21x14.8cm', 'usual': '100x70cm', 'large': '316x221cm'}
PHOTO = '--prototile phone.jpg'
FIVE = '--method 5 --tile-size 7cm'
CMYK = '/usr/share/color/icc/ghostscript/default_cmyk.icc'
#: Each is the options of `whorl render`, and writes a PNG unless it names an output.
JOBS = {
    'JPEG': f'{PHOTO} -o out/a.jpg',
    'TIFF': f'{PHOTO} -o out/a.tif',
    'TIFF with LZW': f'{PHOTO} --tiff-compression lzw -o out/a.tif',
    'TIFF pyramid': f'{PHOTO} --pyramid -o out/a.tif',
    'CMYK TIFF': f'{PHOTO} --icc {CMYK} -o out/a.tif',
    'Panels': f'{PHOTO} --panels 15cm -o out/a.tif',
    'PDF': f'{PHOTO} -o out/a.pdf',
    'PDF of sheets': f'{PHOTO} --sheet A4 -o out/a.pdf',
    'Proof': f'{PHOTO} --proof A4 -o out/a.pdf',
    'Vector PDF': f'--prototile curves.svg {FIVE} --vector -o out/a.pdf',
    'Pen': f'--prototile curves.svg {FIVE} --pen -o out/a.svg',
    'Page': f'{PHOTO} -o out/a.html',
    'Page of WebP': f'{PHOTO} --dzi-format webp -o out/a.html',
    'Page of PNG': f'{PHOTO} --dzi-format png -o out/a.html',
    'Zarr': f'{PHOTO} -o out/a.zarr',
    'Store with depths': f'{PHOTO} {FIVE} --depth -o out/a.whorl',
    'Small compression': f'{PHOTO} --compression small',
    'Half the size': f'{PHOTO} --scale 1/2',
    '16 bits': f'{PHOTO} --bits 16',
    'Linear light': f'{PHOTO} --linear-light',
    'Clear ground': f'--prototile cut-out.png {FIVE} --background none',
    'Cut-out photograph': f'--prototile cut-out.png {FIVE}',
    'Faint photograph': f'{PHOTO} {FIVE} --opacity 0.3',
    'Curves': f'--prototile curves.svg {FIVE}',
    'Curves, 2-way': '--prototile curves.svg --method 2 --tile-size 2cm',
    'Recoloured curves': f'--prototile curves.svg {FIVE} --recolor "#000000=#aa2200"',
    'Washes': f'--prototile washes.svg {FIVE}',
    'Washes, 25 cm': '--prototile washes.svg --method 5 --tile-size 25cm',
    'Washes, 3 px': '--prototile washes.svg --method 5 --tile-px 3',
    'Blend': f'{PHOTO} {FIVE} --blend',
    'Repeat': f'{PHOTO} {FIVE} --repeat half-drop',
    'Snap': f'{PHOTO} {FIVE} --snap',
    'Whole pattern': f'{PHOTO} --method 5 --iterations 60',
    'Layer': f'{PHOTO} {FIVE} --layer 2',
    'Depths, 5 px': '--method 5 --tile-px 5 --show depth',
    'Periods, 12 px': '--method 5 --tile-px 12 --show period',
    'Substitution': f'--pattern substitution {PHOTO}',
    'Free rule': f'--pattern free {PHOTO} --order 5',
    'Tiles of a photograph': '--pattern tiles --photo phone.jpg',
    'Built-in tiles': '--pattern tiles',
    'Fill': '--pattern fill',
    'Fill with text': '--pattern fill --text Wien',
    'Fill with a picture': '--pattern fill --motif cut-out.png',
    'Scatter': '--pattern scatter --shape star,ring --orientation random',
    'Stipple': '--pattern stipple --photo phone.jpg',
    'Dynamics': '--pattern dynamics --samples 1',
}


def cheapest_run(command: str, runs: int = 2) -> Run:
    """By CPU time. The first run also warms the kernel cache."""
    done = []
    for _ in range(runs):
        shutil.rmtree('out', ignore_errors=True)
        Path('out').mkdir()
        done.append(run_once(command))
    return min(done, key=lambda run: run.cpu_seconds)


def render(options: str, size: str) -> str:
    return f'whorl render --quiet --size {size} {options}' + ('' if ' -o ' in options else ' -o out/a.png')


def budgets(seed: int) -> Rows:
    """Jobs that have a budget, at 100 x 70 cm"""
    make_seeded_inputs(seed)
    yield 'Job', 'CPU s', 'Times the PNG', 'Budget', 'Peak MB'
    floor = cheapest_run(render(PHOTO, SIZES['usual']), 5)
    yield 'PNG', floor.cpu_seconds, 1, '', floor.peak_megabytes
    commands = {name: render(options, SIZES['usual']) for name, options in JOBS.items()} | {
        'Preview of 12 x 3 m': render(f'{PHOTO} --dpi 150 --scale 2%', '12x3m'),
        'Contact sheet': f'whorl contact --quiet {PHOTO} -o out/a.png'}
    for name, budget in [('Page of WebP', 6.7), ('Fill with text', 3.3), ('Small compression', 6.7),
                         ('Preview of 12 x 3 m', 1.1), ('Contact sheet', 1.1), ('Pen', 2.2),
                         ('Tiles of a photograph', 2.8), ('Zarr', 1.7)]:
        run = cheapest_run(commands[name], 3)
        yield name, run.cpu_seconds, run.cpu_seconds / floor.cpu_seconds, budget, run.peak_megabytes


@dataclass(frozen=True, order=True)
class Door:
    ratio: float
    name: str
    size: str
    cpu_seconds: float
    seconds: float


def doors(seed: int, sizes: list[str]) -> Rows:
    """The ten jobs that take longest beside a plain PNG, each at its worst size"""
    make_seeded_inputs(seed)
    yield 'Job', 'Size', 'CPU s', 'Seconds', 'Times the PNG'
    worst: dict[str, Door] = {}
    for size in (SIZES[name] for name in sizes):
        floor = cheapest_run(render(PHOTO, size), 3)
        for name, options in JOBS.items():
            run = cheapest_run(render(options, size), 1 if name in worst else 2)
            door = Door(run.cpu_seconds / floor.cpu_seconds, name, size, run.cpu_seconds, run.seconds)
            print(door, file=sys.stderr)
            worst[name] = max(door, worst.get(name, door))
    for door in sorted(worst.values(), reverse=True)[:10]:
        yield door.name, door.size, door.cpu_seconds, door.seconds, door.ratio
