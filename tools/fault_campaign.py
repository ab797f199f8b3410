#!/usr/bin/python3
"""Kills renders at random moments, and checks that reruns lose nothing.

A store is attacked until some run finishes it. After each kill, every shard
under its final name must already be right; at the end the whole store must
equal that of an undisturbed run, byte for byte.
"""

import argparse
import collections
import contextlib
import os
import random
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

MPIRUN = ['mpirun', '--allow-run-as-root', '--oversubscribe', '--bind-to',
          'none', '--mca', 'btl', 'self,vader', '--mca',
          'odls_base_sigkill_timeout', '0']
JOB = ['render', '--quiet', '--method', '5', '--iterations', '40', '--size',
       '16000x9000', '--tile-px', '250', '--shard-pixels', '2000000']


def contents(store: Path) -> dict[str, bytes]:
    return {str(path.relative_to(store)): path.read_bytes()
            for path in store.rglob('*') if path.is_file()}


def children(parent: int) -> list[int]:
    found = subprocess.run(['pgrep', '-P', str(parent)], text=True,
                           stdout=subprocess.PIPE, check=False)
    return [int(pid) for pid in found.stdout.split()]


def is_running(pid: int) -> bool:
    try:
        state = Path(f'/proc/{pid}/stat').read_text().rsplit(')', 1)[1]
    except OSError:
        return False
    return not state.startswith(' Z')


def start(whorl: Path, ranks: int, store: Path) -> 'subprocess.Popen[bytes]':
    """No ranks means no launcher."""
    launcher = [*MPIRUN, '-n', str(ranks)] if ranks else []
    # Killed ranks leave their session files behind.
    scratch = {'TMPDIR': str(store.parent),
               'OMPI_MCA_btl_vader_backing_directory': str(store.parent)}
    return subprocess.Popen(
        [*launcher, str(whorl), *JOB, '-o', str(store)],
        stderr=subprocess.DEVNULL, env={**os.environ, **scratch})


def strike(run: 'subprocess.Popen[bytes]', launched: bool,
           chance: random.Random) -> str:
    """Kills some of a run, waits for the rest to end, and names the victim."""
    ranks = children(run.pid) if launched else []
    victims = {'all': [*ranks, run.pid]}
    if ranks:
        victims |= {'one rank': [ranks[int(chance.random() * len(ranks))]],
                    'mpirun': [run.pid]}
    name = chance.choice(sorted(victims))
    for pid in victims[name]:
        with contextlib.suppress(ProcessLookupError):
            os.kill(pid, signal.SIGKILL)
    run.wait(timeout=60)
    deadline = time.monotonic() + 60
    while any(is_running(pid) for pid in ranks):
        if time.monotonic() > deadline:
            sys.exit(f'ranks still run a minute after killing {name}')
        time.sleep(0.02)
    return name


def campaign(whorl: Path, folder: Path, kills: int, seed: int) -> str:
    store = folder / 'a.whorl'
    for _ in range(2):  # The first run may have to build kernels.
        shutil.rmtree(store, ignore_errors=True)
        started = time.monotonic()
        if start(whorl, 2, store).wait() != 0:
            sys.exit('the undisturbed run failed')
    duration = time.monotonic() - started
    sound = contents(store)
    shutil.rmtree(store)

    chance = random.Random(seed)
    struck: collections.Counter[str] = collections.Counter()
    stores = 0
    while struck.total() < kills or store.exists():
        ranks = chance.choice([0, 1, 2, 2, 3, 5])
        delay = chance.uniform(0.1, 1) * duration
        run = start(whorl, ranks, store)
        try:
            status = run.wait(delay if struck.total() < kills else 300)
        except subprocess.TimeoutExpired:
            struck[strike(run, ranks > 0, chance)] += 1
            for name, data in contents(store).items():
                if sound.get(name, data) != data:
                    sys.exit(f'{name} is wrong after kill {struck.total()}')
            continue
        if status != 0 or contents(store) != sound:
            sys.exit(f'the rerun after kill {struck.total()} went wrong')
        shutil.rmtree(store)
        stores += 1
    tally = ', '.join(f'{name}: {n}' for name, n in sorted(struck.items()))
    return f'{struck.total()} kills ({tally}); {stores} stores, all identical'


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument('--bin', type=Path,
                        default=Path(__file__).parent.parent / 'build/bin')
    parser.add_argument('--kills', type=int, default=200)
    parser.add_argument('--seed', type=int, default=1)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        print(campaign(options.bin.resolve() / 'whorl', Path(folder),
                       options.kills, options.seed))


if __name__ == '__main__':
    main()
