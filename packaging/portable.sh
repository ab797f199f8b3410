#!/usr/bin/env bash
# For tools/package.sh. It packs what is in build/, so that packing again after a change is quick.
set -euo pipefail
"$SOURCE/tools/setup.sh" package
cmake -S "$SOURCE" --preset release --log-level=WARNING >/dev/null
cmake --build "$SOURCE/build" --parallel "$(nproc)" --target whorl whorl-stitch
archive=$(/usr/bin/python3 -B "$SOURCE/packaging/portable.py" "$SOURCE/build" "$DIST")

trial=$(mktemp -d)
trap 'rm -rf "$trial"' EXIT
cd "$trial"
tar --extract --file "$archive" --strip-components 1
if ldd bin/* | grep ' => ' | grep -v -e "$trial" -e 'lib\(c\|m\|resolv\|gcc_s\)\.so'; then
  echo "$0: the archive lacks those libraries" >&2
  exit 1
fi
bare=(env -i HOME="$HOME")
render=(render --quiet --method 5 --size 3000x2000 --shard-pixels 1000000)
"${bare[@]}" bin/mpirun --allow-run-as-root --oversubscribe -n 2 bin/whorl "${render[@]}" -o a.whorl
"${bare[@]}" bin/whorl-stitch --quiet a.whorl -o portable.png
"$SOURCE/build/bin/whorl" "${render[@]}" -o built.png
cmp portable.png built.png
echo "$archive works, and has $(du --si --apparent-size "$archive" | cut -f 1)B"
