#!/usr/bin/env bash
# One large case on many nodes: the nominal coil on about 100 million cells, with 400,000 for each rank.
# Submit it from the top of the checkout, with any further options of `finflow run`:
#
#   sbatch cases/cluster/large-case.slurm
#   sbatch cases/cluster/large-case.slurm --restart
#
# Build first, on a node of the kind that will run it, or with -DFINFLOW_NATIVE=OFF for mixed nodes.
#
#SBATCH --job-name=finflow
#SBATCH --nodes=8
#SBATCH --ntasks-per-node=32
#SBATCH --cpus-per-task=1
# A run needs about 500 bytes for each cell and 60 MB for each rank. This value leaves a margin.
#SBATCH --mem-per-cpu=1G
#SBATCH --time=01:00:00
# Five minutes before the limit the ranks write state.h5 and stop. Submit again with --restart to continue,
# on any number of nodes.
#SBATCH --signal=USR1@300
set -euo pipefail

threads=${SLURM_CPUS_PER_TASK:-1}

# Every node must be able to reach the output folder. `srun --mpi=list` shows whether your site has pmix; if not,
# start it with mpirun.
srun --mpi=pmix --cpus-per-task="$threads" --cpu-bind=cores \
  build/finflow run cases/xie2009/nominal.toml --threads "$threads" -o out/large-case \
  --set method=accurate --set reynolds=1000 --set resolution=12 --set "checkpoint_interval=10 min" "$@"
