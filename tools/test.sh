#!/usr/bin/env bash
# Installs what is missing, builds, and runs all tests. `quick` runs those of tests/quick.txt, and `build` none.
# Usage: tools/test.sh [release|sanitize] [quick|build] [CTEST OPTIONS]
set -euo pipefail
cd "$(dirname "$0")/.."

source tools/dependencies.sh

preset=release
if [[ ${1-} == release || ${1-} == sanitize ]]; then
  preset=$1
  shift
fi
provide test
# pip uses one core, so it works beside the build. The conda environment has its own readers.
{ [[ ${CONDA_PREFIX-} == "$PWD/.conda" ]] || tools/setup.sh readers; } &
# Other compilers than CI's may have new warnings, and the flag would compile again all that demo.sh has built.
cmake --preset "$preset" --log-level=WARNING -DWHORL_TESTS=ON ${CI:+-DWHORL_WERROR=ON}
cmake --build --preset "$preset" --parallel "$(nproc)"
wait $!
[[ ${1-} != build ]] || exit 0
[[ ${1-} != quick ]] || set -- -R "^($(grep -v '^#' tests/quick.txt | xargs | tr ' ' '|'))([./]|$)" "${@:2}"
# Tests also wait, for other processes and for timeouts.
ctest --preset "$preset" --parallel $(($(nproc) + 2)) --no-tests=error "$@"
