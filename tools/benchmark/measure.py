"""Runs and times the programs that the benchmark compares."""

import os
import shlex
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from PIL import Image  # type: ignore[import]


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_megabytes: float
    out: str
    err: str


def run_once(command: str, makes: str = '') -> Run:
    """Times a whole process. What it `makes` is removed beforehand."""
    print(command, file=sys.stderr)
    if makes:
        subprocess.run(['rm', '-rf', makes], check=True)
    os.sync()
    started = time.perf_counter()
    done = subprocess.run(
        ['/usr/bin/time', '-o', 'peak', '-f', '%M', *shlex.split(command)],
        capture_output=True, text=True, check=False)
    seconds = time.perf_counter() - started
    if done.returncode != 0:
        sys.exit(f'{command} failed:\n{done.stderr}')
    kibibytes = int(Path('peak').read_text())
    return Run(seconds, kibibytes * 1024 / 1e6, done.stdout, done.stderr)


def best_run(command: str, makes: str = '', runs: int = 3) -> Run:
    """The first run also warms the kernel cache."""
    return min((run_once(command, makes) for _ in range(runs)),
               key=lambda run: run.seconds)


def millions_per_second(stage: str, options: str = '') -> float:
    return float(run_once(f'whorl-rates {stage} {options}').out) / 1e6


def megabytes(name: str) -> float:
    path = Path(name)
    files = [path] if path.is_file() else path.rglob('*.*')
    return sum(file.stat().st_size for file in files) / 1e6


def synthetic_photo() -> Image.Image:
    """Noise with a photograph's spectrum, for when none is given."""
    frequency = np.hypot(*np.meshgrid(*[np.fft.fftfreq(400, 1)] * 2)) + 1 / 400
    noise = np.random.default_rng(1).normal(size=(4, 400, 400))
    fields = np.fft.ifft2(np.fft.fft2(noise) / frequency ** 1.4).real
    colour = fields[0] + fields[1:] / 2
    colour = (colour - colour.mean()) / colour.std() * 55 + 128
    return Image.fromarray(colour.clip(0, 255).astype(np.uint8).T)


def make_prototiles(photo: Path | None) -> None:
    """Writes photo.png, translucent.png and lines.png."""
    picture = Image.open(photo).convert('RGB') if photo else synthetic_photo()
    picture.save('photo.png')
    picture.putalpha(128)
    picture.save('translucent.png')
    y, x = np.mgrid[:400, :400]
    ring = np.abs(np.hypot(x - 90, y - 130) % 80 - 40)
    lines = Image.new('RGB', (400, 400), (20, 40, 90))
    alpha = np.clip(3 - ring, 0, 1) * 255
    lines.putalpha(Image.fromarray(alpha.astype(np.uint8)))
    lines.save('lines.png')
