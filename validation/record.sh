#!/bin/bash
# Runs the validation on the current commit, and installs its figures: the record that the program quotes and
# guards, and the results and plots in docs/validation. With --only, the other groups keep their figures.
# DATA is the folder of the measurements. PROGRAM is a finflow built from this commit; by default one is built.
set -euo pipefail
groups=(--full)
if [[ ${1:-} == --only && $# -ge 2 ]]; then
  groups=(--only "$2")
  shift 2
fi
[[ $# == [12] ]] || { echo "usage: $0 [--only GROUP,...] DATA [PROGRAM]" >&2; exit 2; }
root=$(dirname "$(dirname "$(realpath "$0")")")
program=${2:-$root/run.sh}
if [[ -n $(git -C "$root" status --porcelain -- . ':!docs' ':!correlations/validation_record.json') ]]; then
  echo "error: commit your changes first, since the results name their commit" >&2
  exit 2
fi
commit=$(git -C "$root" rev-parse --short=10 HEAD)
machine=$(python3 -B -c 'import runpy, sys; print(runpy.run_path(sys.argv[1])["describe_hardware"]())' \
  "$root/validation/benchmark/hardware.py")
version=$("$program" --version)
mkdir -p "$root/out"
out=$(mktemp -d "$root/out/validation-XXXX")

# Failed checks are recorded too. A run that breaks off prints no JSON, and installs nothing.
status=0
"$program" validate "${groups[@]}" --data "$1" --recording --threads 1 --json -o "$out" \
  > "$out/printed.json" || status=$?
if ! grep -q '"passed"' "$out/printed.json"; then
  echo "error: the run did not finish; the groups that did are in $out" >&2
  exit 1
fi

"$root/validation/record/install.py" "$out" "$commit" "$machine" "${version%%$'\n'*}"
echo "Read the changes with git diff before you commit them: they move the guard bands."
echo "Then check the figures that the manual quotes against docs/validation/results.md."
exit "$status"
