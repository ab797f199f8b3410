#!/usr/bin/env bash
# Renders a store with a rank for each GPU, and stitches it on the same ranks if an image is named. A job that is
# pre-empted or out of time is requeued, and continues where it stopped.
# Usage: sbatch [SLURM OPTIONS] render.sbatch JOB.toml NAME.whorl [IMAGE]      (submit.sh does this)
#SBATCH --job-name=whorl-render
#SBATCH --gpus-per-task=1
#SBATCH --cpus-per-task=8
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=B:USR1@120
set -euo pipefail
job=$1 store=$2 image=${3-}
read -ra render_options <<<"${WHORL_RENDER_OPTIONS-}"

# srun's exit code says little: it may be 137 for a finished store, and 0 when no task started. So the files decide.
store_is_finished() { [[ $(whorl info --alone --json "$store" 2>/dev/null) == *'"complete": true'* ]]; }
count_bytes() {
  find "$store/shards" ${image:+"$(dirname "$image")/.whorl-part.$(basename "$image")"} \
    -type f ! -name '*draft*' -printf '%s\n' 2>/dev/null | awk '{ sum += $1 } END { printf "%.0f\n", sum }' || true
}
bytes_at_start=$(count_bytes)
has_progressed() { (($(count_bytes) > bytes_at_start)); }

is_late=false is_told_to_stop=false is_requeued=false status=0
requeue() {
  if ((${SLURM_RESTART_COUNT:-0} >= ${WHORL_MOST_REQUEUES:-20})); then
    echo "$0: the job has been requeued ${SLURM_RESTART_COUNT:-0} times, which is WHORL_MOST_REQUEUES; submit it again to continue" >&2
  elif $is_requeued || scontrol requeue "$SLURM_JOB_ID"; then
    is_requeued=true
  else
    echo "$0: Slurm refuses to requeue this job; submit it again to continue" >&2
  fi
}
# Near the time limit. A job that has gained nothing would gain nothing next time either.
trap 'is_late=true; if has_progressed; then requeue; fi' USR1
trap 'is_told_to_stop=true' TERM

on_all_ranks() {
  srun --mpi="${WHORL_SRUN_MPI:-pmix}" --kill-on-bad-exit --cpus-per-task="$SLURM_CPUS_PER_TASK" "$@" &
  local step=$!
  # A trap ends the wait, but not the step.
  status=0
  while ! wait "$step"; do
    kill -0 "$step" 2>/dev/null || break
  done
  wait "$step" || status=$?
}

# With a GraceTime, Slurm signals the tasks first, and does not requeue a job that then ends by itself.
is_preempted() {
  [[ $(scontrol show job "$SLURM_JOB_ID" 2>/dev/null) == *JobState=RUNNING*PreemptTime=[0-9]* ]] ||
    { ! $is_late && ! $is_told_to_stop && ((status == 130 || status == 143)); }
}

give_up_for_now() {
  if is_preempted; then
    requeue
  elif $is_told_to_stop && ! $is_late; then
    # Slurm has requeued the job itself, or its owner has cancelled it.
    echo "$0: stopped, and $1" >&2
  elif has_progressed; then
    requeue
  else
    echo "$0: $1, and this run made no progress (srun gave $status), so it is not requeued" >&2
  fi
  exit 1
}

# Slurm requeues a pre-empted job by itself.
if ((${SLURM_RESTART_COUNT:-0} > ${WHORL_MOST_REQUEUES:-20})); then
  requeue
  exit 1
fi

# A job file must not say "overwrite" here, or each requeue would start again.
on_all_ranks whorl render "$job" --device "${WHORL_DEVICE:-gpu}" "${render_options[@]}" --overwrite=false -o "$store"
# Whorl has refused the job, so a store of that name is another job's.
((status != 2)) || exit 2
store_is_finished || give_up_for_now "'$store' is not finished"
# A render that failed, or never started, may have left another job's store as it was.
if ! plan=$(whorl render --alone "$job" "${render_options[@]}" --overwrite=false --quiet --dry-run --json -o "$store") ||
  [[ $plan == *'"kept_bytes": 0,'* ]]; then
  echo "$0: '$store' is not the store of '$job' (srun gave $status), so nothing is stitched" >&2
  exit 1
fi

if [[ -z $image || (-e $image && ${SLURM_RESTART_COUNT:-0} != 0) ]]; then exit 0; fi
if $is_requeued || $is_told_to_stop; then give_up_for_now "'$image' is not begun"; fi
if [[ -e $image ]]; then
  echo "$0: '$image' already exists; choose another name" >&2
  exit 2
fi
on_all_ranks whorl stitch "$store" -o "$image"
[[ -e $image ]] || give_up_for_now "'$image' is not finished"
