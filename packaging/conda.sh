#!/usr/bin/env bash
# For tools/package.sh. dist/conda becomes a channel, from which a new environment draws with two ranks.
set -euo pipefail
[[ -d tools ]] || "$CONDA_TOOL" create --quiet --prefix "$PWD/tools" --override-channels --channel conda-forge rattler-build patchelf
# An earlier package of the same name would stay in the index.
rm -rf made
"$CONDA_TOOL" run --prefix "$PWD/tools" rattler-build build --recipe "$SOURCE/packaging/conda" --channel conda-forge \
  --variant-config "$SOURCE/packaging/conda/variants.yaml" --output-dir "$PWD/made" --test skip
rm -rf "$DIST/conda"
mkdir "$DIST/conda"
cp -r made/{linux-*,noarch} "$DIST/conda"
chmod -R a+rX "$DIST/conda"

trial=$(mktemp -d)
trap 'rm -rf "$trial"' EXIT
cd "$trial"
"$CONDA_TOOL" create --prefix "$trial/env" --override-channels --channel "file://$DIST/conda" --channel conda-forge whorl
run() { "$CONDA_TOOL" run --prefix "$trial/env" "$@"; }
run "$SOURCE/packaging/try.sh" "$SOURCE/packaging/pictures" python
run mpiexec --allow-run-as-root --oversubscribe -n 2 whorl render --method 5 --size 9000x6000 --tile-px 600 -o two.png
cmp poster.png two.png
echo "The channel $DIST/conda works"
