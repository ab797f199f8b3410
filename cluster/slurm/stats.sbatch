#!/usr/bin/env bash
# Runs `whorl stats` on all ranks, and keeps what it prints. It needs no GPU.
# Usage: sbatch [SLURM OPTIONS] stats.sbatch RESULT [OPTIONS OF WHORL STATS]      (submit.sh does this)
#SBATCH --job-name=whorl-stats
#SBATCH --cpus-per-task=8
#SBATCH --no-requeue
set -euo pipefail
result=$1
shift
trap 'rm -f "$result.part"' EXIT
srun --mpi="${WHORL_SRUN_MPI:-pmix}" --kill-on-bad-exit --cpus-per-task="$SLURM_CPUS_PER_TASK" whorl stats "$@" >"$result.part"
test -s "$result.part"
mv "$result.part" "$result"
