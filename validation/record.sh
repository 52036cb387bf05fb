#!/bin/bash
# Runs the whole validation on the current commit, and replaces the results and plots in docs/validation.
# DATA is the folder of the measurements. PROGRAM is a finflow built from this commit; by default one is built.
set -euo pipefail
[[ $# == [12] ]] || { echo "usage: $0 DATA [PROGRAM]" >&2; exit 2; }
root=$(dirname "$(dirname "$(realpath "$0")")")
program=${2:-$root/run.sh}
if [[ -n $(git -C "$root" status --porcelain -- . ':!docs') ]]; then
  echo "error: commit your changes first, since the results name their commit" >&2
  exit 2
fi
commit=$(git -C "$root" rev-parse --short=10 HEAD)
machine=$(python3 -B -c 'import runpy, sys; print(runpy.run_path(sys.argv[1])["describe_hardware"]())' \
  "$root/validation/benchmark/hardware.py")
"$program" --version # so that the build is not timed
mkdir -p "$root/out"
out=$(mktemp -d "$root/out/validation-XXXX")

# Failed checks are recorded too. A run that breaks off prints no JSON, and leaves the manual as it is.
SECONDS=0
status=0
"$program" validate --full --data "$1" --threads 1 --json -o "$out" > "$out/printed.json" || status=$?
if ! grep -q '"passed"' "$out/printed.json"; then
  echo "error: the run did not finish; the groups that did are in $out" >&2
  exit 1
fi

{
  head -n 2 "$out/validation.md"
  echo "\`validation/record.sh\` wrote this page from one run of commit \`$commit\`, which took $(((SECONDS + 30) / 60)) minutes."
  echo "The command was \`finflow validate --full --data DATA --threads 1 --json -o DIR\`."
  echo "The machine: $machine. [The cases](cases.md) are described separately."
  tail -n +2 "$out/validation.md"
} > "$out/results.md"
cp "$out/results.md" "$out"/*.svg "$root/docs/validation/"
tail -n 1 "$out/validation.md"
echo "Now check the first table of docs/validation.md against docs/validation/results.md."
exit "$status"
