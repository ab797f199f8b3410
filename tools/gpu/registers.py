#!/usr/bin/python3
"""Compiles every kernel variant for NVIDIA, AMD and Intel GPUs, which need
not be present, and prints the registers and the stack of each.

It fails if a kernel does not compile, or if a raster kernel spills, or needs
more than 128 registers on NVIDIA. It names the checks that it skips for want
of a compiler. `tools/setup.sh gpu` installs all but NVIDIA's ptxas.
"""

import argparse
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

import numpy as np
from PIL import Image  # type: ignore[import]

MOST_REGISTERS = 128
RASTER_KERNELS = ('paint', 'stamp', 'paint_tiling', 'paint_motifs',
                  'paint_dynamics', 'paint_mosaic')
CLANG = ['clang-15', '-x', 'cl', '-O3', '-S']


@dataclass(frozen=True)
class Needs:
    registers: int
    stack: int
    spills: int

    def __str__(self) -> str:
        return (f'{self.registers} / {self.stack}'
                + (' spills' if self.spills else ''))


Kernels = dict[str, Needs]


def output_of(command: list[str]) -> str:
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f'{shlex.join(command)} failed:\n{done.stdout}{done.stderr}')
    return done.stdout + done.stderr


def options_of(source: Path) -> list[str]:
    return source.read_text().partition('\n')[0].split()[1:]


def number_after(label: str, text: str) -> int:
    found = re.search(label + r':\s*(\d+)', text)
    return int(found[1]) if found else 0


def for_nvidia(source: Path) -> Kernels:
    """Without ptxas this only shows that the kernels compile."""
    ptx = str(source.with_suffix('.ptx'))
    output_of([*CLANG, *options_of(source), '--target=nvptx64--nvidiacl',
               '-march=sm_80', '-Xclang', '-target-feature', '-Xclang',
               '+ptx70', '-Xclang', '-mlink-builtin-bitcode', '-Xclang',
               '/usr/lib/clc/nvptx64--nvidiacl.bc', str(source), '-o', ptx])
    if not shutil.which('ptxas'):
        return {}
    # Whorl gives NVIDIA's driver the same limit.
    limits = [f'--maxrregcount={option.partition("=")[2]}'
              for option in options_of(source)
              if re.fullmatch(r'-DMOST_REGISTERS=[1-9]\d*', option)]
    log = output_of(['ptxas', '-v', '-arch=sm_80', *limits, ptx, '-o',
                     os.devnull])
    return {name: Needs(int(registers), int(stack), int(spills))
            for name, stack, spills, registers in re.findall(
                r"entry function '(\w+)'.*?(\d+) bytes stack frame, (\d+) "
                r'bytes spill.*?Used (\d+) registers', log, re.S)}


def for_amd(source: Path) -> Kernels:
    libraries = next(Path('/usr/lib').glob('*/amdgcn/bitcode'))
    text = output_of([*CLANG, *options_of(source), '-mcpu=gfx90a',
                      '--target=amdgcn-amd-amdhsa',
                      f'--rocm-device-lib-path={libraries}', str(source),
                      '-o', '-'])
    kernels = {}
    for entry in text.partition('amdhsa.kernels:')[2].split('\n  - ')[1:]:
        if name := re.search(r'\.symbol:\s*(\w+)', entry):
            kernels[name[1]] = Needs(
                number_after('vgpr_count', entry),
                number_after('private_segment_fixed_size', entry),
                number_after('vgpr_spill_count', entry))
    return kernels


def for_intel(source: Path) -> Kernels:
    """Its compiler fills a fixed count of registers, with as many lanes as
    fit. The stack is what it keeps in memory for a thread of those lanes."""
    folder = source.with_suffix('')
    output_of(['ocloc', 'compile', '-file', str(source), '-device', 'dg2',
               '--format', 'zebin', '-options', ' '.join(options_of(source)),
               '-out_dir', str(folder)])
    text = next(folder.glob('*.bin')).read_bytes().decode('latin-1')
    listing = text.partition('\nkernels:')[2].partition('\nkernels_misc')[0]
    return {entry.split()[0]: Needs(
        number_after('grf_count', entry),
        sum(map(int, re.findall(r'usage:\s*\w+\s+size:\s*(\d+)', entry))), 0)
        for entry in listing.partition('\0')[0].split('\n  - name:')[1:]
        if 'Intel_Symbol' not in entry}


def is_heavy(target: str, needs: Needs) -> bool:
    return needs.spills > 0 or (
        target.startswith('NVIDIA') and needs.registers > MOST_REGISTERS)


def make_pictures() -> None:
    y, x = np.mgrid[:256, :256]
    ring = np.abs(np.hypot(x - 70, y - 100) % 64 - 32)
    for name, tint, edge in (('ink', 0, 1), ('uneven', 12, 1),
                             ('colours', 230, 1), ('soft', 230, 0.04)):
        channels = [20 + tint * side / 256 for side in (x, y, 255 - x)]
        alpha = 255 * np.clip(0.5 + (3 - ring) * edge, 0, 1)
        Image.fromarray(np.dstack([*channels, alpha]).astype(np.uint8)).save(
            f'{name}.png')


def programs_of(job: str, build: Path) -> list[Path]:
    """What Whorl hands to the driver of a GPU."""
    folder = Path(tempfile.mkdtemp(dir='.')).absolute()
    command, *options = shlex.split(job.replace('-o ', f'-o {folder}/'))
    size = ['--size', '64x32'] if command == 'render' else []
    output_of(['env', f'LD_PRELOAD={build}/lib/libpretend_gpu.so',
               f'GPU_SOURCES={folder}', f'{build}/bin/whorl', command, *size,
               '--encoder=host' if size else '--quiet', *options])
    return sorted(folder.glob('*.cl'))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument('--build', type=Path, default=Path('build'),
                        help='a build with the tests or the benchmark')
    build = parser.parse_args().build.absolute()
    lines = Path(__file__).with_name('kernel_jobs.txt').read_text()
    jobs = dict(re.findall(r'^([^#:\n]+): (.*)$', lines, re.M))
    makers: dict[str, Callable[[Path], Kernels]] = {
        title: maker for title, maker, program in (
            ('NVIDIA sm_80', for_nvidia, CLANG[0]),
            ('AMD gfx90a', for_amd, CLANG[0]),
            ('Intel DG2', for_intel, 'ocloc')) if shutil.which(program)}
    if not makers:
        sys.exit('no GPU compiler is installed; run tools/setup.sh gpu')

    def compiled(job: str) -> list[list[Kernels]]:
        return [[maker(source) for maker in makers.values()]
                for source in programs_of(job, build)]

    print('Registers / bytes of stack\n\n| Job | Kernel |',
          ' | '.join(makers), '|\n|---|---|' + '---|' * len(makers))
    heavy = []
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(
            len(os.sched_getaffinity(0))) as pool:
        os.chdir(scratch)
        make_pictures()
        for name, programs in zip(jobs, pool.map(compiled, jobs.values())):
            for targets in programs:
                for kernel in sorted(set().union(*targets)):
                    needs = [target.get(kernel) for target in targets]
                    print(f'| {name} | {kernel} |', ' | '.join(
                        str(each or '') for each in needs), '|', flush=True)
                    if kernel in RASTER_KERNELS and any(
                            is_heavy(title, each)
                            for title, each in zip(makers, needs) if each):
                        heavy.append(f'{kernel} ({name})')
    for program, check in ((CLANG[0], 'compiling for NVIDIA and AMD'),
                           ('ocloc', 'compiling for Intel'),
                           ('ptxas', "counting NVIDIA's registers")):
        if not shutil.which(program):
            print(f'skipped: {check}, as {program} is not installed')
    if heavy:
        sys.exit(f'too many registers: {", ".join(heavy)}')


if __name__ == '__main__':
    main()
