#!/usr/bin/env bash
# Submits a render, and a stitch that starts once the render has succeeded. Prints both job numbers.
# Further arguments go to the render's sbatch, and the words of $WHORL_STITCH_SBATCH to the stitch's.
set -euo pipefail

if (($# < 4)); then
  echo "usage: $0 GPUS JOB.toml NAME.whorl IMAGE [SBATCH OPTIONS]" >&2
  exit 2
fi
gpus=$1 job=$2 store=$3 image=$4
shift 4
if [[ -e $image ]]; then
  echo "$0: '$image' already exists; choose another name" >&2
  exit 2
fi
here=$(dirname "$0")
read -ra stitch_options <<<"${WHORL_STITCH_SBATCH-}"

render=$(sbatch --parsable --ntasks="$gpus" "$@" "$here/render.sbatch" "$job" "$store")
render=${render%%;*}
stitch=$(sbatch --parsable --dependency="afterok:$render" --kill-on-invalid-dep=yes "${stitch_options[@]}" \
  "$here/stitch.sbatch" "$store" "$image")
echo "$render ${stitch%%;*}"
