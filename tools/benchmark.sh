#!/usr/bin/env bash
# Installs what is missing, builds, and prints the table of docs/performance.md. Try --help.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)

{
  "$root/tools/setup.sh" benchmark
  cmake -S "$root" --preset release --log-level=WARNING -DWHORL_BENCHMARKS=ON
  cmake --build "$root/build" --parallel "$(nproc)" --target whorl whorl-stitch whorl-rates whorl-baseline whorl-scalar-dynamics whorl_python
} >&2
PATH=$root/build/bin:$PATH exec "$root/tools/benchmark/table.py" "$@"
