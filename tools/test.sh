#!/usr/bin/env bash
# Installs what is missing, builds, and runs all tests.
# Usage: tools/test.sh [release|sanitize] [CTEST OPTIONS]
set -euo pipefail
cd "$(dirname "$0")/.."

source tools/dependencies.sh

preset=release
if [[ ${1-} == release || ${1-} == sanitize ]]; then
  preset=$1
  shift
fi
provide test
# Other compilers than CI's may have new warnings, and the flag would compile again all that demo.sh has built.
cmake --preset "$preset" --log-level=WARNING -DWHORL_TESTS=ON ${CI:+-DWHORL_WERROR=ON}
cmake --build --preset "$preset" --parallel "$(nproc)"
ctest --preset "$preset" --parallel "$(nproc)" "$@"
