#!/usr/bin/env bash
# Installs missing packages, builds build/finflow and build/python if stale, and runs the program with the given arguments.
set -euo pipefail
# shellcheck source=cmake/bootstrap.sh
source "$(dirname "${BASH_SOURCE[0]}")/cmake/bootstrap.sh"

stamp=$build/finflow.stamp

# Folders are compared too, since they change when a file is added or removed.
is_stale() {
  [[ ! -x $build/finflow || ! -f $stamp ]] ||
    [[ -n $(cd "$root" && find CMakeLists.txt cmake base mesh solver correlations postproc simulation rating \
      input parallel report api app python validation/suite -newer "$stamp" -print -quit) ]]
}

if is_stale; then
  mkdir -p "$build"
  (
    flock 9 || true # runs started side by side build once
    if is_stale; then
      touch "$stamp.new"
      configure -Wno-dev
      build_target finflow finflow_python
      mv "$stamp.new" "$stamp"
    fi
  ) 9>"$build/build.lock"
fi
exec "$build/finflow" "$@"
