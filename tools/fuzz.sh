#!/usr/bin/env bash
# Builds the expression parser's libFuzzer target, and runs it.
# Usage: tools/fuzz.sh [LIBFUZZER OPTIONS]    (default: a short seeded run)
set -euo pipefail
cd "$(dirname "$0")/.."

tools/setup.sh fuzz
mkdir -p build-fuzz/corpus
clang++ -std=c++20 -O1 -g1 -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all -Iinclude -Isrc \
  tools/fuzz/expression_fuzzer.cpp src/expression/*.cpp src/base/text.cpp -lfmt -o build-fuzz/expression
cd build-fuzz
printf '%s' '-2^x + max(1.9e3, sin(y)) / (pi - .5)' >corpus/seed
(($# > 0)) || set -- -seed=1 -runs=100000 -verbosity=0 -print_final_stats=1
./expression -max_len=1200 "$@" corpus
