#!/usr/bin/env bash
# Writes a finished store as an image. It needs no GPU.
# Usage: sbatch [SLURM OPTIONS] stitch.sbatch NAME.whorl IMAGE      (submit.sh does this)
#SBATCH --job-name=whorl-stitch
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=16
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

exec whorl-stitch "$1" -o "$2"
