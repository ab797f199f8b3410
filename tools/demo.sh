#!/usr/bin/env bash
# Installs what is missing, builds to build/bin/ and renders poster.png from the built-in prototile.
set -euo pipefail
cd "$(dirname "$0")/.."

source tools/dependencies.sh
# shellcheck disable=SC2119
provide
cmake --preset release --log-level=WARNING
cmake --build --preset release --parallel "$(nproc)" --target whorl whorl-stitch whorl_library whorl_manuals

# An earlier poster may be the user's own by now.
poster=poster.png
for ((n = 2; ; ++n)); do
  [[ -e $poster ]] || break
  poster=poster-$n.png
done
build/bin/whorl render --method 5 --size 9000x6000 --tile-px 600 -o "$poster"
echo "The poster is $PWD/$poster"
