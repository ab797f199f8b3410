#!/usr/bin/env bash
# Draws every job in examples/ into docs/gallery/, and writes docs/gallery.md. It needs a build.
# Usage: tools/gallery.sh [FOLDER]    (in place of docs/)
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
docs=${1:-$root/docs}
PATH=$PATH:$root/build/bin

# Usage: section TITLE PAGE COLUMNS JOB...
section() {
  local title=$1 page=$2 columns=$3 job name scale cells=0
  shift 3
  printf '\n## [%s](%s)\n\n' "$title" "$page"
  printf '|%.0s' $(seq 0 "$columns")
  printf '\n|'
  printf -- '---|%.0s' $(seq "$columns")
  for job in "$@"; do
    name=$(basename "$job" .toml)
    scale=1/5
    [[ $name != figure-* ]] || scale=3/5
    whorl render "$job" --scale "$scale" --quality 70 --quiet --overwrite -o "$docs/gallery/$name.jpg"
    ((cells++ % columns > 0)) || printf '\n|'
    printf ' [![%s](gallery/%s.jpg)](../%s)<br>%s |' "$name" "$name" "$job" "$name"
  done
  printf '\n'
}

mkdir -p "$docs/gallery"
docs=$(cd "$docs" && pwd)
cd "$root"
page=$(
  set -e
  cat <<'TEXT'
# Gallery

Each picture links to its job, which `whorl render JOB.toml` draws at full size. `tools/gallery.sh` makes this page.
TEXT
  section 'Inductive Rotation' how-it-works.md 3 examples/rotation/*.toml
  section 'Free rules' free-rules.md 3 examples/*.toml
  section 'Fractal fill' fill.md 4 examples/fill/*.toml
  section 'Wang and corner tiles' tiles.md 3 examples/tiles/*.toml
  section 'Scatter and stipple' scatter.md 3 examples/{scatter,stipple}/*.toml
  section 'Wallpaper symmetry' symmetry.md 4 examples/symmetry/*.toml
  section 'Three dimensions' solids.md 3 examples/solids/*.toml
  section 'Dynamics' dynamics.md 5 examples/dynamics/*.toml
)
printf '%s\n' "$page" >"$docs/gallery.md"
