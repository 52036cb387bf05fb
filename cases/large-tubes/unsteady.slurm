#!/usr/bin/env bash
# Solves unsteady.toml, eight cases at a time on 32 ranks each. Submit it from the top of the checkout:
#
#   sbatch cases/large-tubes/unsteady.slurm
#
# Finished cases are kept, so submit it again if the time runs out. Its grid error has not been measured:
# repeat it with `--set resolution=2 -o out/finer` before you trust it.
#
#SBATCH --job-name=finflow-unsteady
#SBATCH --nodes=8
#SBATCH --ntasks-per-node=32
#SBATCH --mem-per-cpu=1G
#SBATCH --time=24:00:00
set -euo pipefail

srun --mpi=pmix --cpu-bind=cores \
  build/finflow sweep cases/large-tubes/unsteady.toml --ranks-per-case "${RANKS_PER_CASE:-32}" --threads 1 "$@"
