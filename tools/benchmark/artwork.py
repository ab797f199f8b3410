"""The benchmark's tables for real artwork, and the sweep for worst cases."""

import math
import subprocess
from pathlib import Path

import matplotlib.pyplot as plot  # type: ignore[import]
import numpy as np
from measure import Rows, Run, best_run, megabytes, run_once
from PIL import Image  # type: ignore[import]

RENDER = 'whorl render --quiet'
DEEP = '--iterations 40 --center 1466015503701.3,317401667137.6'
KINDS = {'Small photo': '--prototile photo.png',
         'Camera photo': '--prototile camera.png',
         'Camera photo, 16 bits': '--prototile camera.png --bits 16',
         'Lines': '--prototile lines.png',
         'Lines, deep in iteration 40': f'--prototile lines.png {DEEP}',
         'Lines, --mask none': '--prototile lines.png --mask none',
         'Coloured lines': '--prototile coloured.png',
         'Soft brush': '--prototile brush.png',
         'Faint photo, deep in iteration 40':
         f'--prototile photo.png --opacity 0.05 {DEEP}'}
TILE_SIZES = (2, 5.3, 16, 64, 250, 251.37, 1418, 20000)


def decibels(first: str, second: str) -> float:
    """Of two images' top rows, as a whole poster would take gigabytes."""
    pixels = []
    for name in (first, second):
        width, height = (subprocess.check_output(
            ['vipsheader', '-f', side, name], text=True).strip()
            for side in ('width', 'height'))
        subprocess.run(['vips', 'crop', name, 'top.png[compression=0]', '0',
                        '0', width, str(min(int(height), 1024))], check=True)
        pixels.append(np.asarray(Image.open('top.png')).astype(np.int16))
    error = np.square(pixels[0] - pixels[1], dtype=np.float32).mean()
    return 10 * math.log10(255 ** 2 / error) if error > 0 else math.inf


def warm_run(program: str, job: str, name: str, runs: int) -> Run:
    """A small crop of the same job fills the kernel cache."""
    uncropped = job.partition(' --crop')[0]
    run_once(f'{program} {uncropped} --crop 0,0,64,32 -o {name}', name)
    return best_run(f'{program} {job} -o {name}', name, runs)


def compared(cases: list[tuple[str, str]], against: Path | None) -> Rows:
    yield ('Case', 'Seconds', 'Peak MB', 'File MB', *(
        ('Other build s', 'Times as fast', 'Its file MB', 'dB between them')
        if against else ()))
    for name, job in cases:
        ours = warm_run(RENDER, job, 'ours.png', 3 if against else 1)
        row = [name, ours.seconds, ours.peak_megabytes, megabytes('ours.png')]
        if against:
            theirs = warm_run(f'{against}/{RENDER}', job, 'theirs.png',
                              3 if ours.seconds < 1 else 1)
            row += [theirs.seconds, theirs.seconds / ours.seconds,
                    megabytes('theirs.png'),
                    decibels('ours.png', 'theirs.png')]
        yield row


def artwork(against: Path | None) -> Rows:
    """Real artwork, 5-way, 16384 x 16384 to PNG"""
    cases = [('Small photo', 250), ('Camera photo', 1418),
             ('Camera photo, 16 bits', 1418), ('Lines', 1418), ('Lines', 250),
             ('Lines, deep in iteration 40', 250),
             ('Lines, --mask none', 250), ('Coloured lines', 1418),
             ('Coloured lines', 250), ('Soft brush', 1418),
             ('Soft brush', 250)]
    return compared([(f'{kind}, {tile} px', f'{KINDS[kind]} --method 5 '
                      f'--size 16384x16384 --tile-px {tile}')
                     for kind, tile in cases], against)


def free_rules(against: Path | None) -> Rows:
    """Dense free rules, a band of 4096 x 256 to PNG"""
    rules = ('--order 36 --iterations 4',
             '--order 8 --iterations 6 --opacity 0.1',
             '--order 7 --iterations 8 --prototile lines.png',
             '--order 12 --iterations 5 --pivot-x l --prototile lines.png')
    cases = [(f'`{rule}`, {tile} px',
              f'{rule} --size 4096x256 --tile-px {tile}')
             for rule, tile in zip(rules, (252, 62, 16, 762))]
    densest = '--order 36 --iterations 12'
    return compared([(f'`{densest}`, 1 px', f'{densest} --size 4096x4096 '
                      '--crop 0,1920,4096,256'), *cases], against)


def sweep(plot_name: Path | None) -> Rows:
    """Seconds by tile size in pixels, 4096 x 4096 to PNG"""
    yield 'Prototile', *map(str, TILE_SIZES)
    series = [(kind, 5) for kind in KINDS] + [
        (kind, method) for method in (3, 2)
        for kind in ('Camera photo', 'Soft brush')]
    figure, axes = plot.subplots(figsize=(9, 5), layout='constrained')
    worst = (0.0, '')
    for kind, method in series:
        name = f'{kind}, {method}-way'
        seconds = [warm_run(RENDER, f'{KINDS[kind]} --method {method} --size '
                            f'4096x4096 --tile-px {tile}', 'ours.png',
                            1).seconds for tile in TILE_SIZES]
        axes.loglog(TILE_SIZES, seconds, {5: 'o-', 3: 's--', 2: '^:'}[method],
                    label=name, markersize=3)
        worst = max(worst, *((time, f'{name}, {tile} px')
                             for time, tile in zip(seconds, TILE_SIZES)))
        yield name, *seconds
    yield f'**Worst: {worst[1]}**', *(
        worst[0] if worst[1].endswith(f', {tile} px') else ''
        for tile in TILE_SIZES)
    axes.set(xlabel='Tile width in pixels', ylabel='Seconds for 4096 x 4096')
    axes.grid(alpha=0.3)
    axes.legend(loc='upper left', bbox_to_anchor=(1, 1), fontsize=8)
    if plot_name:
        figure.savefig(plot_name, dpi=100)


def terapixel(against: Path | None) -> Rows:
    """A terapixel with --snap, iteration 40 with tiles of about 250 px"""
    yield 'Job', 'Seconds', 'Peak MB', 'Written MB'
    job = 'render --quiet --prototile photo.png --iterations 40 --tile-px 250'
    cases = [(method, 10 ** 6, options, name) for method in (3, 5, 2)
             for options, name in (('--pyramid ', 'a.tif'), ('', 'a.whorl'),
                                   ('', 'a.html'))]
    for method, side, options, name in [*cases,
                                        (5, 32 * 10 ** 6, '', 'a.whorl')]:
        run = run_once(f'whorl {job} --method {method} --size {side}x{side} '
                       f'--snap --overwrite {options}-o {name}', name)
        yield (f'{method}-way, {side:,} a side, `{options}-o {name}`',
               run.seconds, run.peak_megabytes,
               megabytes('a_files' if name == 'a.html' else name))
    run = run_once(f'{against or ""}{"/" if against else ""}whorl {job} '
                   '--method 5 --size 70000x70000 -o a.whorl', 'a.whorl')
    yield ('5-way, 70,000 a side, to a store without `--snap`', run.seconds,
           run.peak_megabytes, megabytes('a.whorl'))


def against_vips() -> Rows:
    """From a store of 20000 x 20000, against vips from a TIFF"""
    yield 'Output, at quality 92', 'Whorl s', 'vips s', 'Times as fast'
    run_once(f'{RENDER} --prototile photo.png --method 5 --iterations 40 '
             '--size 20000x20000 --tile-px 250 -o a.whorl', 'a.whorl')
    run_once('whorl-stitch a.whorl -o source.tif', 'source.tif')
    pyramid = ('--pyramid --tile --tile-width 256 --tile-height 256 '
               '--compression jpeg --Q 92')
    for options, saver, made in (
            ('-o b.jpg', 'jpegsave source.tif b.jpg --Q 92', 'b.jpg'),
            ('-o b.dzi', 'dzsave source.tif b --suffix .jpg[Q=92]', 'b_files'),
            ('--pyramid --tiff-compression jpeg -o b.tif',
             f'tiffsave source.tif b.tif {pyramid}', 'b.tif')):
        ours = best_run(f'whorl-stitch --overwrite a.whorl {options}', made, 2)
        theirs = best_run(f'vips {saver}', made, 2)
        yield (f'`{options}`', ours.seconds, theirs.seconds,
               theirs.seconds / ours.seconds)
