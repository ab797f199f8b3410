#!/usr/bin/env bash
# What every installed Whorl must do. Run it in an empty folder, with the commands on the PATH.
# Usage: try.sh PICTURES [PYTHON]
set -euo pipefail
whorl render --quiet --method 5 --size 9000x6000 --tile-px 600 -o poster.png
for picture in "$1"/*; do
  whorl render --quiet --overwrite --prototile "$picture" --size 300x200 -o a.whorl
done
whorl render --quiet --pattern scatter --text Whorl --size 300x200 -o letters.png
whorl-stitch a.whorl --quiet -o a.pdf
whorl stats --method 5 --iterations 9 >/dev/null
if timeout 3 whorl studio --no-open >studio.txt; then exit 1; fi
grep -q http://127.0.0.1 studio.txt
[[ -n ${2-} ]] || exit 0
"$2" -m whorl verify a.whorl
"$2" -c 'import whorl; assert (whorl.Image("a.whorl/job.toml")[:] == whorl.open("a.whorl")[:]).all()'
