#!/usr/bin/env bash
# For tools/package.sh. It installs the last commit with pip, and runs the Python tests on that.
set -euo pipefail
"$SOURCE/tools/setup.sh"
trial=$(mktemp -d)
trap 'rm -rf "$trial"' EXIT
cd "$trial"
/usr/bin/python3 -m venv venv
venv/bin/pip install --quiet "git+file://$SOURCE" pytest 'dask[array,distributed]' h5py pillow matplotlib pandas scipy
export PATH=$trial/venv/bin:$PATH
"$SOURCE/packaging/try.sh" "$SOURCE/packaging/pictures" python
python -B -m pytest -q -p no:cacheprovider "$SOURCE/tests/python"
