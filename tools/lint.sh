#!/usr/bin/env bash
# Checks the format, and runs the linters and the type checkers.
set -euo pipefail
cd "$(dirname "$0")/.."

tools/setup.sh test benchmark lint
files() { git ls-files -z --cached --others --exclude-standard "$@"; }

files '*.cpp' '*.hpp' '*.h' '*.cl' | xargs -0 clang-format --dry-run --Werror
files '*.sh' '*.sbatch' .ci/run | xargs -0 shellcheck --external-sources
files '*.py' | xargs -0 /usr/bin/python3 -m flake8
files 'tools/*.py' packaging/{bundle,finish_wheel,portable}.py | xargs -0 /usr/bin/python3 -m mypy --strict --cache-dir build-lint/mypy
/usr/bin/python3 -m mypy --strict --cache-dir build-lint/mypy python/whorl
/usr/bin/tsc --project web
NODE_PATH=/usr/share/nodejs:/usr/lib/nodejs /usr/bin/eslint --format unix web src/patterns

# Each target's sources are one unit, and whorl_whole stands for the libraries of src/ and cluster/.
cmake --preset release -B build-lint -DWHORL_WERROR=ON -DWHORL_TESTS=ON -DWHORL_BENCHMARKS=ON >/dev/null
sed -Ei 's/ (-fvect-cost-model|--param)=[^ ]+//g' build-lint/compile_commands.json  # Clang does not know these.
tidy=(clang-tidy --quiet --config-file=.clang-tidy --checks=-bugprone-suspicious-include)
sed -n 's/^ *"file": "\(.*\)",\?$/\1/p' build-lint/compile_commands.json |
  grep -vP 'whorl_embedded|commit.cpp|build-lint/CMakeFiles/whorl_(?!command|mpi)' | grep -vF "$PWD/src/" | tac |
  xargs -d '\n' -n 1 -P "$(nproc)" "${tidy[@]}" -p build-lint --extra-arg=-Wno-unknown-warning-option
"${tidy[@]}" tests/api/user/*.cpp packaging/*.cpp -- -std=c++20 -Iinclude -Isrc
tools/check_includes.py build-lint
echo "lint: clean"
