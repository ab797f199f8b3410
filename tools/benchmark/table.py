#!/usr/bin/python3
"""Prints Whorl's speed beside the papers' method, vips and the limits."""

import argparse
import json
import os
import shlex
import shutil
import tempfile
import tomllib
from pathlib import Path
from typing import Callable, Iterable

import numpy as np
from artwork import against_vips, artwork, free_rules, sweep, terapixel
from doors import SIZES, budgets, doors
from films import films
from live_drawing import time_stroke
from measure import Rows, best_run, megabytes, millions_per_second, run_once
from prototiles import make_prototiles
from ranks import ranks
from slices import slices
from stippling import stippling
from vector import vector_files

# Each method with the fewest iterations that fill 16384 x 16384.
METHODS = {3: 8, 2: 11, 5: 7}
PHOTO = '--prototile photo.png'
POSTER = f'{PHOTO} --size 16384x16384 --tile-px 250'
RENDER = 'whorl render --quiet'
STITCH = 'whorl-stitch --quiet'
CMYK = '/usr/share/color/icc/ghostscript/default_cmyk.icc'
EXAMPLES = Path(__file__).resolve().parents[2] / 'examples'
MPIRUN = 'mpirun --allow-run-as-root --bind-to core'


def poster() -> Rows:
    """16384 x 16384 to PNG, whole process"""
    yield ('Method', 'Baseline s', 'Whorl s', 'Times as fast',
           '`vips pngsave` s', '`vips tiffsave` s')
    for method, iterations in METHODS.items():
        job = f'{POSTER} --method {method} --iterations {iterations}'
        theirs = run_once(f'whorl-baseline {job} -o theirs.png', 'theirs.png')
        ours = best_run(f'{RENDER} {job} -o ours.png', 'ours.png', 5)
        run_once('vips copy ours.png plain.v', 'plain.v')
        png = run_once('vips pngsave plain.v vips.png', 'vips.png')
        tiff = run_once('vips tiffsave plain.v vips.tif', 'vips.tif')
        yield (f'{method}-way', theirs.seconds, ours.seconds,
               theirs.seconds / ours.seconds, png.seconds, tiff.seconds)


def device() -> Rows:
    """Each stage in Gpx/s, from `whorl devices --measure`"""
    yield 'Job', 'Painted', 'Deflated', 'Stored', 'Bytes a pixel'
    measured, *_ = json.loads(run_once('whorl devices --measure --json').out)['devices']
    yield 'A kernel that only fills', measured['limits']['filled_pixels_per_second'] / 1e9, '', '', ''
    for trial in measured['trials']:
        rates = (trial[f'{stage}_pixels_per_second'] / 1e9 for stage in ('painted', 'deflated', 'stored'))
        yield trial['name'], *rates, trial['bytes_per_pixel']


def tiles() -> Rows:
    """Tile tables and the coordinator"""
    yield 'Stage', 'Millions a second'
    yield ('Tiles of iteration 60 to HDF5 chunks, before compression',
           millions_per_second('tiles', '--method 5'))
    for compression in ('fast', 'none'):
        run = best_run('whorl tiles --quiet --iterations 13 -o tiles.h5 '
                       f'--compression {compression}', 'tiles.h5', 2)
        yield (f'`whorl tiles`, 4^13 tiles, compression {compression}, '
               f'{megabytes("tiles.h5"):.0f} MB', 4 ** 13 / 1e6 / run.seconds)
    served = run_once(f'{MPIRUN} -n 2 whorl-rates units').out
    yield 'Units that the coordinator serves', float(served) / 1e6


def raster() -> Rows:
    """Raster alone in Mpx/s: Whorl / baseline (times as fast)"""
    yield 'Case', *(f'{method}-way' for method in METHODS)
    # The baseline gets a smaller view of the same kind, as it is slow. With
    # 8 px tiles it gets the largest that the same sprites fill.
    cases = [
        ('250 px tiles', f'{PHOTO} --tile-px 250', 16384, 3072),
        ('251.37 px tiles', f'{PHOTO} --tile-px 251.37', 16384, 3072),
        ('8 px tiles', f'{PHOTO} --tile-px 8', 8192, 512),
        ('8,000 px tiles', f'{PHOTO} --tile-px 8000', 8192, 3072),
        ('`--mask none`', f'{PHOTO} --tile-px 250 --mask none', 16384, 3072)]
    for name, options, our_side, their_side in cases:
        cells = []
        for method, iterations in METHODS.items():
            job = f'{options} --method {method}'
            # With 8 px tiles, Whorl's larger view needs more iterations.
            depth = ('' if name.startswith('8 px')
                     else f'--iterations {iterations}')
            ours = millions_per_second(
                'raster', f'{job} {depth} --size {our_side}x{our_side}')
            drawn = run_once(f'whorl-baseline {job} --iterations {iterations} '
                             f'--size {their_side}x{their_side}')
            theirs = their_side ** 2 / 1e6 / float(drawn.out)
            cells.append(f'{figure(ours)} / {figure(theirs)} '
                         f'({figure(ours / theirs)})')
        yield name, *cells


def depth() -> Rows:
    """Depth and zoom, whole process"""
    yield 'Job', 'Early iteration s', 'Iteration 60 s', 'Ratio'

    def compare(name: str, early: str, late: str) -> Iterable[object]:
        first, second = (best_run(f'{RENDER} {job} -o ours.png', 'ours.png')
                         for job in (early, late))
        return (name, first.seconds, second.seconds,
                second.seconds / first.seconds)

    window = f'{POSTER} --method 5 --iterations'
    yield compare('5-way window of 16384 x 16384, against iteration 12',
                  f'{window} 12 --center 4500.5,700.25',
                  f'{window} 60 --center 1266637395197952000.5,'
                  '197032483697459200.25')
    for method in METHODS:
        whole = f'{PHOTO} --size 2048x2048 --method {method} --iterations'
        yield compare(f'Whole {method}-way pattern at 2048 x 2048, against '
                      'iteration 14', f'{whole} 14', f'{whole} 60')


def stitch() -> Rows:
    """From a 5-way store of 16384 x 16384"""
    yield 'Compression', 'Store MB', 'Render s', '`cp` s', 'TIFF s', 'PNG s'
    for compression in ('fast', 'small', 'none'):
        option = f'--compression {compression}'
        runs = 1 if compression == 'small' else 3
        made = best_run(f'{RENDER} {POSTER} --method 5 --iterations 7 '
                        f'{option} -o a.whorl', 'a.whorl', runs)
        copy = best_run('cp -r a.whorl copy.whorl', 'copy.whorl', 5)
        tiff = best_run(f'{STITCH} a.whorl {option} -o a.tif', 'a.tif', 5)
        png = best_run(f'{STITCH} a.whorl {option} -o a.png', 'a.png', runs)
        yield (compression, megabytes('a.whorl'), made.seconds, copy.seconds,
               tiff.seconds, png.seconds)


def scale() -> Rows:
    """Size, 5-way iteration 40 with 250 px tiles"""
    yield 'Job', 'Seconds', 'Peak MB a process'
    job = f'{RENDER} {PHOTO} --method 5 --iterations 40 --tile-px 250 --size'
    steps = [
        ('640 x 480 to PNG', f'{job} 640x480', 'a.png', 5),
        ('22136 x 22136 to a store', f'{job} 22136x22136', 'a.whorl', 2),
        ('That store to PNG', f'{STITCH} a.whorl', 'a.png', 1),
        ('70000 x 70000 to a store', f'{job} 70000x70000', 'a.whorl', 1),
        ('That store to PNG', f'{STITCH} a.whorl', 'a.png', 1),
        ('That store to TIFF', f'{STITCH} a.whorl', 'a.tif', 2),
        ('2,000,000 x 256 to PNG', f'{job} 2000000x256', 'a.png', 1)]
    for name, command, output, runs in steps:
        run = best_run(f'{command} -o {output}', output, runs)
        yield name, run.seconds, run.peak_megabytes
        if name == 'That store to TIFF':
            run = best_run('cp -r a.whorl copy.whorl', 'copy.whorl', runs)
            yield (f'`cp` of its {megabytes("a.whorl"):,.0f} MB', run.seconds,
                   run.peak_megabytes)


def formats() -> Rows:
    """Every format, from a store of 4 gigapixels"""
    yield 'Output', 'Seconds', 'Peak MB', 'Written MB'
    run_once(f'{RENDER} {PHOTO} --method 5 --size 64000x64000 --tile-px 250 '
             '-o a.whorl', 'a.whorl')
    for options in ('-o a.png', '-o a.tif', '-o a.jpg', '-o a.pdf', '-o a.dzi',
                    '-o a.h5', '--scale 5% -o a.png', '--pyramid -o a.tif',
                    '--pyramid --tiff-compression jpeg -o a.tif',
                    '--sheet A3 -o a.pdf', '--panels 53cm -o a.tif',
                    '--icc cmyk.icc -o a.tif'):
        os.mkdir('out')
        run = run_once(f'{STITCH} a.whorl ' + options.replace(
            '-o ', '-o out/').replace('cmyk.icc', CMYK))
        yield f'`{options}`', run.seconds, run.peak_megabytes, megabytes('out')
        shutil.rmtree('out')


def analysis() -> Rows:
    """Analysis and other rules"""
    yield 'Job', 'Seconds', 'Peak MB a process'
    stats = 'whorl stats --quiet --method'
    deep = (f'{RENDER} {POSTER} --method 5 --iterations 60 '
            '--center 1266637395197952000.5,197032483697459200.25')
    free = f'{RENDER} {PHOTO} --size 4096x4096 --order'
    steps = [
        ('Statistics of 2-way iteration 60', f'{stats} 2 --iterations 60', ''),
        ('Of 5-way iteration 20, exact', f'{stats} 5 --iterations 20', ''),
        ('Of 5-way iteration 23, exact, 2 ranks',
         f'{MPIRUN} -n 2 {stats} 5 --iterations 23', ''),
        ('Of 5-way iteration 34, computed', f'{stats} 5 --iterations 34', ''),
        ('Of 5-way iteration 60, computed', f'{stats} 5 --iterations 60', ''),
        ('100 frames of a turning photograph, 1920 x 1080, to MP4',
         f'{RENDER} {PHOTO} --size 1920x1080 --frames 100', 'a.mp4'),
        ('A 16384 x 16384 window of 5-way iteration 60 to a store, `--depth`',
         f'{deep} --depth', 'a.whorl'),
        ('Statistics of that store', 'whorl stats --quiet a.whorl', ''),
        ('That window to PNG, `--layer 1000000`', f'{deep} --layer 1000000',
         'a.png'),
        ('All of 5-way iteration 60 at 2048 x 2048, `--show depth`',
         f'{RENDER} --method 5 --iterations 60 --size 2048x2048 --show depth',
         'b.png'),
        ('The substitution, 60 steps, 16384 x 16384',
         f'{RENDER} {POSTER} --pattern substitution --iterations 60', 'a.png'),
        ('The Sierpinski gasket, 12 iterations, 4096 x 4096',
         f'{free} 3 --iterations 12', 'a.png'),
        ('A free rule of order 5 that fills 4096 x 4096',
         f'{free} 5 --iterations 6 --tile-px 250 --center 40,1', 'a.png')]
    for name, command, output in steps:
        run = (best_run(f'{command} -o {output}', output, 2) if output
               else run_once(command))
        yield name, run.seconds, run.peak_megabytes


def dynamics() -> Rows:
    """Dynamics: figure 2(a), 800 x 800 with 16 samples a pixel"""
    yield 'Program', 'Seconds', 'Times as long as the kernel'
    job = EXAMPLES / 'dynamics' / 'figure-2a.toml'
    figure_2a = tomllib.loads(job.read_text())
    kernel = 0.64 / max(millions_per_second(
        'raster', '--pattern dynamics --size 800x800 '
        f'--f "{figure_2a["f"]}" --g "{figure_2a["g"]}"') for _ in range(3))
    loops = [[float(word) for word in run_once('whorl-scalar-dynamics')
              .out.split()] for _ in range(3)]
    for name, seconds in (
            ('Whorl, the kernel and its read-back', kernel),
            ('Whorl, the whole process to PNG', best_run(
                f'{RENDER} {shlex.quote(str(job))} -o a.png',
                'a.png').seconds),
            ('A scalar C++ loop at -O2 on both cores, in doubles',
             min(loop[0] for loop in loops)),
            ('The same in floats', min(loop[1] for loop in loops))):
        yield name, seconds, seconds / kernel


def families() -> Rows:
    """Tiles, scatter, stipple and fill, whole process"""
    yield 'Job', 'Seconds', 'Peak MB'
    pattern = f'{RENDER} --pattern'
    large = '--size 16384x16384 -o'
    circles = f'{pattern} fill --count 100000 --n 2.5 --c'
    for name, command, output in (
            ('Corner tiles made of the photograph, 16384 x 16384',
             f'{pattern} tiles --photo photo.png {large}', 'a.png'),
            ('The built-in tiles at 100.5 px, 16384 x 16384',
             f'{pattern} tiles --tile-px 100.5 {large}', 'a.png'),
            ('Building 256 Poisson disk tiles of 256 points',
             f'{pattern} scatter --save-tiles', 'a.csv'),
            ('Building 4,096 of them',
             f'{pattern} scatter --colors 8 --save-tiles', 'a.csv'),
            ('100,000 scattered stars, 16384 x 16384',
             f'{pattern} scatter --shape star --orientation random '
             f'--density 100000 {large}', 'a.png'),
            ('A stippling of 1,000,000 dots, 16384 x 16384',
             f'{pattern} stipple --photo photo.png --dots 1000000 {large}',
             'a.png'),
            ('A million dots of the ball, 2400 x 2400', f'{pattern} stipple --dots 1000000 -o', 'a.png'),
            ('Those with --point-set self-similar',
             f'{pattern} stipple --dots 1000000 --point-set self-similar -o', 'a.png'),
            ('400 of 10,000 superformula curves as a fill',
             f'{pattern} fill --shape superformula --variants 10000 --count 400 -o', 'a.png'),
            ('A fill of one word', f'{pattern} fill --text Love -o', 'a.png'),
            ('50,000 dots for a pen', f'{pattern} stipple --size A3 --pen -o', 'a.svg'),
            ('Placing 100,000 circles, c = 1.24',
             f'{circles} 1.24 --save-points', 'a.csv'),
            ('The same, c = 1.48', f'{circles} 1.48 --save-points', 'a.csv'),
            ('Placing and drawing them, c = 1.3, 16384 x 16384',
             f'{circles} 1.3 {large}', 'a.png'),
            ('A p6m fill, 16384 x 16384', f'{pattern} fill --symmetry p6m {large}', 'a.png'),
            ('Finding and drawing a p6m system, 2340 x 1351', f'{pattern} dynamics --symmetry p6m -o', 'a.png'),
            ("Ammann's tiles 10^21 out, 16384 x 16384",
             f'{pattern} tiles --tiling ammann --center 1e21,1e21 {large}', 'a.png'),
            ('Building 256 Poisson sphere cubes', f'{pattern} scatter --dimensions 3 --save-tiles', 'a.csv'),
            ('Placing 5,000 tori', f'{pattern} fill --dimensions 3 --shape torus --save-points', 'a.csv')):
        run = best_run(f'{command} {output}', output, 2)
        yield name, run.seconds, run.peak_megabytes


def studio() -> Rows:
    """The studio at 1280 x 720 while a stroke is drawn"""
    yield 'Prototile', 'Median ms', '95% within ms', 'Updates at full size'
    for name, options in (('Built-in, 3-way', '--method 3'),
                          ('Built-in, 2-way', '--method 2'),
                          ('Built-in, 5-way', '--method 5'),
                          ('Photograph, 5-way', f'{PHOTO} --method 5'),
                          ('Line art on a clear ground, 3-way', 'sketch.png'),
                          ('The same, 5-way', 'sketch.png --method 5')):
        times, widths = time_stroke(f'{options} --iterations 12 --tile-px 180')
        yield (name, float(np.median(times)), float(np.percentile(times, 95)),
               f'{widths.count(1280)} of {len(widths)}')


TABLES: list[Callable[..., Rows]] = [
    poster, artwork, sweep, device, raster, tiles, depth, stitch,
    scale, ranks, formats, against_vips, vector_files, analysis,
    free_rules, dynamics, families, stippling, slices, studio, terapixel,
    films, budgets, doors]
SECTIONS = {table.__name__: table for table in TABLES}


def figure(value: object) -> str:
    if not isinstance(value, float):
        return str(value)
    return f'{value:,.0f}' if value >= 100 else f'{value:.3g}'


def print_section(section: Callable[..., Rows], *arguments: object) -> None:
    print(f'\n### {section.__doc__}\n')
    for index, row in enumerate(section(*arguments)):
        cells = [figure(cell) for cell in row]
        print('|', ' | '.join(cells), '|', flush=True)
        if index == 0:
            print('|---' * len(cells) + '|')


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument('--photo', type=Path,
                        help='the prototile (default: a synthetic one)')
    parser.add_argument('--only', nargs='+', choices=list(SECTIONS),
                        default=list(SECTIONS))
    parser.add_argument('--against', type=lambda name: Path(name).resolve(),
                        help="another build's bin folder, to time beside")
    parser.add_argument('--plot', type=lambda name: Path(name).resolve(),
                        help="a PNG or SVG to draw the sweep into")
    parser.add_argument('--seed', type=int, default=1,
                        help='of the inputs of budgets and doors')
    parser.add_argument('--sizes', nargs='+', choices=list(SIZES),
                        default=['small', 'usual'], help='for doors')
    options = parser.parse_args()
    arguments = {'budgets': [options.seed], 'doors': [options.seed, options.sizes],
                 'artwork': [options.against], 'sweep': [options.plot],
                 'free_rules': [options.against], 'films': [options.against],
                 'terapixel': [options.against]}
    photo = options.photo.resolve() if options.photo else None
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        make_prototiles(photo)
        print(run_once('whorl devices').out, end='')
        for name in options.only:
            print_section(SECTIONS[name], *arguments.get(name, []))


if __name__ == '__main__':
    main()
