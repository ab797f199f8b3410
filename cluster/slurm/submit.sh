#!/usr/bin/env bash
# Submits a job that renders and stitches, with a GPU for each rank unless --cpu comes first. Further arguments go to sbatch. If
# $WHORL_STITCH_SBATCH is set, the stitch is a job of its own on one node, with those words for its sbatch. Prints the job numbers of
# both stages. With --stats, it submits `whorl stats` instead, and prints that job's number.
set -euo pipefail
here=$(dirname "$0")
kind=gpu
if [[ ${1-} == --cpu || ${1-} == --stats ]]; then
  kind=${1#--}
  shift
fi
if (($# < 3)) || [[ $# == 3 && $kind != stats ]]; then
  echo "usage: $0 [--cpu] RANKS JOB.toml NAME.whorl IMAGE [SBATCH OPTIONS]" >&2
  echo "       $0 --stats RANKS 'OPTIONS OF WHORL STATS' RESULT [SBATCH OPTIONS]" >&2
  exit 2
fi

require_free_name() {
  [[ -e $1 ]] || return 0
  echo "$0: '$1' already exists; choose another name" >&2
  exit 2
}

if [[ $kind == stats ]]; then
  ranks=$1 result=$3
  read -ra options <<<"$2"
  shift 3
  require_free_name "$result"
  number=$(sbatch --parsable --ntasks="$ranks" "$@" "$here/stats.sbatch" "$result" "${options[@]}")
  echo "${number%%;*}"
  exit 0
fi

ranks=$1 job=$2 store=$3 image=$4
shift 4
require_free_name "$image"
script=$here/render.sbatch
if [[ $kind == cpu ]]; then
  # No option of sbatch takes back a script's request for GPUs.
  script=$(mktemp)
  trap 'rm -f "$script"' EXIT
  grep -v '^#SBATCH --gpus-per-task' "$here/render.sbatch" >"$script"
  export WHORL_DEVICE=auto
fi
if [[ -z ${WHORL_STITCH_SBATCH-} ]]; then
  both=$(sbatch --parsable --ntasks="$ranks" "$@" "$script" "$job" "$store" "$image")
  echo "${both%%;*} ${both%%;*}"
  exit 0
fi
read -ra stitch_options <<<"$WHORL_STITCH_SBATCH"
render=$(sbatch --parsable --ntasks="$ranks" "$@" "$script" "$job" "$store")
render=${render%%;*}
stitch=$(sbatch --parsable --dependency="afterok:$render" --kill-on-invalid-dep=yes "${stitch_options[@]}" \
  "$here/stitch.sbatch" "$store" "$image")
echo "$render ${stitch%%;*}"
