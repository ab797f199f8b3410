#!/usr/bin/env bash
# For tools/package.sh.
set -euo pipefail
"$SOURCE/tools/setup.sh"
cmake -S "$SOURCE" --preset release -B build --log-level=WARNING
cmake --build build --parallel "$(nproc)"
rm -rf made
cpack --config build/CPackConfig.cmake -B "$PWD/made"
cp made/whorl_*.deb "$DIST"

trial=$(mktemp -d)
trap 'rm -rf "$trial"' EXIT
dpkg-deb --extract made/whorl_*.deb "$trial/root"
cd "$trial"
PATH=$trial/root/usr/bin:$PATH "$SOURCE/packaging/try.sh" "$SOURCE/packaging/pictures"
echo "The package in $DIST works"
