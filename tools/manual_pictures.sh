#!/usr/bin/env bash
# Runs the commands of docs/tutorial.md and docs/commissions.md, and makes their pictures and those of other pages. It needs a build.
# Usage: tools/manual_pictures.sh [FOLDER]    (in place of docs/pictures; it then keeps the tutorial's files too)
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
PATH=$PATH:$root/build/bin
pictures=$(realpath "${1:-$root/docs/pictures}")
work=$pictures
if (($# == 0)); then
  work=$(mktemp -d)
  trap 'rm -rf "$work"' EXIT
fi
mkdir -p "$work"
cd "$work"

ln -s "$root/examples" examples
# shellcheck disable=SC2016
sed -n '/^```sh$/,/^```$/{/^```/!p}' "$root/docs/tutorial.md" | bash -e
pdftoppm -singlefile -r 60 -png tutorial/sheets.pdf tutorial/sheets
for file in photo.jpg first.png whole.png draft.png preview.jpg detail.png sheets.png; do
  vips thumbnail "tutorial/$file" "$pictures/tutorial-${file%.*}.jpg[Q=80,strip]" 600 --height 400
done

# shellcheck disable=SC2016
sed -n '/^```sh$/,/^```$/{/^```/!p}' "$root/docs/commissions.md" | bash -e
pdftoppm -l 2 -r 36 -png proof.pdf proof
vips arrayjoin "$(echo proof-?.png)" proof.png --shim 8 --background 128
vips wrap fabric.png dropped.png --x 0 --y $(($(vipsheader -f height fabric.png) / 2))
vips arrayjoin "$(printf 'fabric.png dropped.png fabric.png %.0s' 1 2 3)" repeat.png --across 3
whorl render --prototile examples/pictures/water.jpg --method 5 --size 6x4m --dpi 15 --tile-size 120cm --quiet -o plain.png
vips arrayjoin 'plain.png floor.png' floor.v --shim 80 --background 255
for file in ways.png proof.png repeat.png floor.v; do
  vips thumbnail "$file" "$pictures/commission-${file%.*}.jpg[Q=75,strip]" 900 --height 600
done

whorl stats --method 5 --iterations 60 --correlation 8 --quiet --overwrite --plot correlation.svg >/dev/null
whorl stats --method 5 --iterations 9 --clusters 40 --quiet --overwrite --plot clusters.svg >/dev/null
whorl stats --method 3 --iterations 60 --patches 2 --quiet --overwrite --plot patches.svg >/dev/null
for name in correlation clusters patches; do
  vips thumbnail "$name.svg" "$pictures/$name.png[palette,strip]" 1100
done

for method in 3 5 2; do
  for step in 0 1 2 3; do
    whorl render --prototile tutorial/photo.jpg --method "$method" --iterations "$step" --size 230x230 --quiet \
      --overwrite -o "step-$step.png"
  done
  vips arrayjoin "$(echo step-?.png)" "$pictures/steps-$method-way.jpg[Q=85,strip]" --shim 16 --background 255
done

vips zone rings.v 1600 1600
vips relational_const rings.v rings.png more 0
vips thumbnail tutorial/photo.jpg pixel-art.png 12 --height 12 --crop centre
step=0
for options in rings.png 'rings.png --linear-light' pixel-art.png 'pixel-art.png --filter nearest'; do
  # shellcheck disable=SC2086
  whorl render --prototile $options --iterations 0 --size 200x200 --quiet --overwrite -o "filter-$((step += 1)).png"
done
vips arrayjoin "$(echo filter-?.png)" "$pictures/filters.png[palette,strip]" --shim 16 --background 255

frames() {
  local name=$1
  shift
  whorl render "$@" --frames 4 --size 220x220 --quiet -o "$name/f.png"
  vips arrayjoin "$(echo "$name"/f-*.png)" "$pictures/$name-frames.jpg[Q=85,strip]" --shim 12 --background 255
}
frames sweep --pattern dynamics --symmetry p6 --samples 2 --sweep epsilon=0.1..0.3
frames fill --pattern fill --count 1000

for method in 3 2 5; do
  whorl render --method "$method" --iterations 30 --size 400x400 --tile-px 12 --show period --quiet -o "period-$method.png"
done
vips arrayjoin "$(echo period-{3,2,5}.png)" "$pictures/period.png[palette,strip]" --shim 10 --background 255

whorl contact --prototile tutorial/photo.jpg --size 160x110 --quiet --overwrite -o contact.png >/dev/null
vips copy contact.png "$pictures/contact.jpg[Q=80,strip]"

cat >arcs.svg <<'END'
<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 4 4"><path d="M0 0h4v4H0z" fill="#fff"/>
<path d="M1 0A1 1 0 0 1 0 1M2 1A1 1 0 0 0 1 2A1 1 0 0 0 2 3A1 1 0 0 1 3 4M2 1A1 1 0 0 1 3 2A1 1 0 0 0 4 3M3 0A1 1 0 0 0 4 1M0 3A1 1 0 0 1 1 4"
 fill="none" stroke="#27357e" stroke-width=".1"/></svg>
END
step=0
for options in '--pattern scatter --shape star,ring --density 60 --motif-size 2 --orientation random' \
  '--prototile arcs.svg --tile-size 12mm' '--pattern stipple --hatch --dots 2500'; do
  # shellcheck disable=SC2086
  whorl render $options --size 6x6cm --pen --quiet --overwrite -o pen.svg
  vips thumbnail pen.svg pen.v 280
  vips flatten pen.v "pen-$((step += 1)).png" --background 255
done
vips arrayjoin "$(echo pen-?.png)" "$pictures/pens.png[palette,strip]" --shim 16 --background 255
