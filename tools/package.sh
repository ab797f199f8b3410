#!/usr/bin/env bash
# Builds a package into dist/, and tests it outside the checkout. Most compile Whorl anew, so CI leaves them out.
# Usage: tools/package.sh wheel [PYTHON VERSION] | conda | deb | portable | git      (git only tests `pip install git+URL`)
set -euo pipefail
cd "$(dirname "$0")/.."
source tools/dependencies.sh

case ${1-} in
  wheel | conda | deb | portable | git) ;;
  *)
    echo "usage: $0 wheel [PYTHON VERSION] | conda | deb | portable | git" >&2
    exit 2
    ;;
esac
export SOURCE=$PWD DIST=$PWD/dist WORK=${WHORL_PACKAGE_WORK:-$PWD/build-package/$1} CONDA_TOOL
export CONDA_ALWAYS_YES=true MAMBA_ALWAYS_YES=true
CONDA_TOOL=$(find_conda)
if [[ -z $CONDA_TOOL && ($1 == wheel || $1 == conda) ]]; then
  echo "$0: this needs micromamba, mamba or conda" >&2
  exit 1
fi
mkdir -p "$DIST" "$WORK"
cd "$WORK"
exec "$SOURCE/packaging/$1.sh" "${@:2}"
