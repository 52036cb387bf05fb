#!/usr/bin/env bash
# Tries finflow under a real Slurm of one node: slurm.sh [PROGRAM], as root. It takes about three minutes.
# It needs Debian's munge, slurmctld, slurmd, slurm-client, iproute2 and jq, but none of their services. Its daemons
# live in namespaces that have only a loopback interface, and they end with this script.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
program=$(realpath "${1:-$root/build/finflow}")
((BASHPID == 1)) || exec unshare --net --uts --pid --mount-proc --kill-child bash "$0" "$program"

hostname localhost
ip link set lo up
ip address add 127.0.0.2/8 dev lo # with 127.0.0.1 alone, the C library resolves no name for Slurm
work=$(mktemp -d)
echo "Logs and results are in $work"
chmod 755 "$work"
cd "$work"
mkdir build spool state
cp "$program" build/program
# With HOLD set, a rank pauses in mid-run until Slurm signals it, and so stands for a long run at no cost.
cat >build/finflow <<'END'
#!/usr/bin/env bash
[[ -z ${HOLD:-} ]] || (
  trap 'kill -CONT $$; exit' USR1 TERM
  until [[ -f out/large-case/state.h5 ]]; do sleep 0.05; done
  kill -STOP $$
  while :; do sleep 1; done
) &
exec build/program "$@"
END
chmod +x build/finflow
ln -s "$root/cases" cases

export SLURM_CONF=$work/slurm.conf OMP_NUM_THREADS=1 OMPI_MCA_mpi_yield_when_idle=1
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_oob_tcp_if_include=lo
cat >slurm.conf <<END
ClusterName=trial
SlurmctldHost=localhost
SlurmUser=root
AuthInfo=socket=$work/munge.socket
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
SlurmdParameters=config_overrides
ProctrackType=proctrack/linuxproc
TaskPlugin=task/affinity
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0
NodeName=localhost CPUs=$(env -u OMP_NUM_THREADS nproc) RealMemory=4096
PartitionName=all Nodes=localhost Default=YES
END
mungekey --create --keyfile munge.key
munged --force --socket="$work/munge.socket" --key-file="$work/munge.key" --pid-file="$work/munged.pid" \
  --log-file="$work/munged.log" --seed-file="$work/munged.seed"
slurmctld -D >slurmctld.log 2>&1 &
slurmd -D >slurmd.log 2>&1 &
timeout 60 bash -c 'until sinfo -h -o %t | grep -qx idle; do sleep 1; done' 2>/dev/null

small=(--set method=accurate --set rows=1 --set reynolds=300 --set resolution=0.3)
slowly=(--set tolerance=1e-30 --set algorithm=simple --set checkpoint_interval=0)
run=(build/finflow run cases/xie2009/nominal.toml "${small[@]}")
job=(sbatch --wait --nodes=1 --ntasks-per-node=2)
script=(cases/cluster/large-case.slurm "${small[@]}")
"${run[@]}" -o out/alone >alone.log 2>&1

# exits_with STATUS COMMAND...
exits_with() {
  local status=0
  timeout 300 "${@:2}" || status=$?
  ((status == $1))
}

# agrees FOLDER RANKS: whether that run found the Nu of the run without Slurm.
agrees() {
  jq -e --slurpfile alone out/alone/result.json \
    ".ranks == $2 and (.nu / \$alone[0].nu - 1 | fabs) < 1e-4" "out/$1/result.json"
}

resumes() {
  jq -e '.status == "interrupted"' out/large-case/result.json &&
    exits_with 0 "${job[@]}" --ntasks-per-node=1 "${script[@]}" --restart && agrees large-case 1
}

job_script() { exits_with 0 "${job[@]}" "${script[@]}" && agrees large-case 2; }

srun_with_pmix() { exits_with 0 srun -n 2 --mpi=pmix "${run[@]}" -o out/pmix && agrees pmix 2; }

mpirun_in_a_job() {
  exits_with 0 "${job[@]}" --wrap "mpirun ${run[*]} -o out/mpirun" && agrees mpirun 2
}

two_runs_in_one_shell() {
  for mpi in none pmi2 pmix; do
    exits_with 0 srun -n 1 --mpi=$mpi bash -c "${run[*]} -o out/first && ${run[*]} -o out/$mpi-shell" &&
      agrees $mpi-shell 1 || return 1
  done
}

# Debian's Open MPI speaks only PMIx.
wrong_launchers_are_named() {
  for mpi in none pmi2; do
    timeout 300 srun -n 2 --mpi=$mpi "${run[@]}" -o out/wrong >wrong.out 2>&1
    grep -E 'srun --mpi=pmix or mpirun|launcher does not match' wrong.out || return 1
  done
}

array_sweep() {
  printf '%s\n' 'base = "cases/xie2009/nominal.toml"' 'surface.rows = 1' 'numerics.resolution = 0.3' \
    '[[series]]' 'vary.reynolds = [300, 400, 500, 600]' >study.toml
  local array sweep='build/finflow sweep study.toml -o out/sweep'
  array=$(sbatch --parsable --array=1-2 --wrap "$sweep --shard \$SLURM_ARRAY_TASK_ID/2") &&
    exits_with 0 sbatch --wait --dependency="afterany:$array" -o merge.out --wrap "$sweep" &&
    grep '4 kept from before, 0 to run' merge.out && grep '4 of 4 cases converged' merge.out
}

sweep_under_srun() {
  exits_with 0 srun -n 2 --mpi=pmix build/finflow sweep study.toml -o out/ranks &&
    (($(wc -l <out/ranks/results.csv) == 5))
}

# The script asks for its signal five minutes before the limit, so it comes within the first minute.
warning_before_the_limit() {
  rm -rf out/large-case
  HOLD=1 exits_with 3 "${job[@]}" --time=6 "${script[@]}" "${slowly[@]}" && resumes
}

# A harmless signal replaces the warning, so the job meets the limit itself.
time_limit() {
  rm -rf out/large-case
  HOLD=1 timeout 300 "${job[@]}" --time=1 --signal=CONT@1 -o limit.out "${script[@]}" "${slowly[@]}"
  grep 'DUE TO TIME LIMIT' limit.out && timeout 60 bash -c 'while squeue -h | grep -q .; do sleep 1; done' && resumes
}

passed=0 failed=0
for check in job_script srun_with_pmix mpirun_in_a_job two_runs_in_one_shell wrong_launchers_are_named \
  array_sweep sweep_under_srun warning_before_the_limit time_limit; do
  if "$check" >"$check.log" 2>&1; then
    echo "passed: $check" && ((++passed))
  else
    echo "FAILED: $check" && ((++failed))
  fi
done
echo "$passed passed, $failed failed"
((failed == 0))
