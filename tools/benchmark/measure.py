"""Runs and times the programs that the benchmark compares."""

import os
import shlex
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Iterable, Iterator

Rows = Iterator[Iterable[object]]


@dataclass(frozen=True)
class Run:
    seconds: float
    cpu_seconds: float
    peak_megabytes: float
    out: str
    err: str


def run_once(command: str, makes: str = '') -> Run:
    """Times a whole process. What it `makes` is removed beforehand."""
    print(command, file=sys.stderr)
    if makes:
        subprocess.run(['rm', '-rf', makes, f'{Path(makes).stem}_files'],
                       check=True)
    os.sync()
    started = time.perf_counter()
    done = subprocess.run(
        ['/usr/bin/time', '-o', 'peak', '-f', '%M %U %S',
         *shlex.split(command)],
        capture_output=True, text=True, check=False)
    seconds = time.perf_counter() - started
    if done.returncode != 0:
        sys.exit(f'{command} failed:\n{done.stderr}')
    kibibytes, user, system = map(float, Path('peak').read_text().split())
    return Run(seconds, user + system, kibibytes * 1024 / 1e6, done.stdout, done.stderr)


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
