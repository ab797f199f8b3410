#!/usr/bin/env bash
# Installs what is missing, builds, and runs all tests.
# Usage: tools/test.sh [release|sanitize] [CTEST OPTIONS]
set -euo pipefail
cd "$(dirname "$0")/.."

preset=release
if [[ ${1-} == release || ${1-} == sanitize ]]; then
  preset=$1
  shift
fi
tools/setup.sh test
cmake --preset "$preset" --log-level=WARNING -DWHORL_TESTS=ON
cmake --build --preset "$preset" --parallel "$(nproc)"
ctest --preset "$preset" --parallel "$(nproc)" "$@"
