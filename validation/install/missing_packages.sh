#!/usr/bin/env bash
# Checks which packages the scripts install, with stand-ins for CMake, apt and root rights.
set -euo pipefail
FINFLOW_BUILD=$(mktemp -d)
# shellcheck source=cmake/bootstrap.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../cmake/bootstrap.sh"
trap 'rm -rf "$build"' EXIT
cd "$build"

# The file `installed` has a package a line. CMake sees that it lacks PETSc only once it has pkgconf.
cmake() {
  touch CMakeCache.txt
  local package
  for package in pkgconf libpetsc-real-dev; do
    grep -qx $package found installed && continue
    echo $package >missing-packages
    echo "finflow needs $package"
    return 1
  done
  grep -qx pybind11-dev found installed || echo pybind11-dev >missing-packages
}
dpkg-query() { sed 's/^/installed:/' installed; }
has() { [[ $1 != "$lacking" ]]; }
as_root() {
  [[ $lacking != root ]] || return 1
  if [[ $* == *"apt-get install"* ]]; then echo "${*: -1}" >>installed; fi
}

# expect LACKING FOUND STATUS INSTALLED [WORDS]
expect() {
  lacking=$1
  tr ' ' '\n' <<<"$2" >found
  : >installed
  rm -f CMakeCache.txt
  local status=0
  configure -Wno-dev 2>said || status=$?
  [[ $status == "$3" && $(xargs <installed) == "$4" && $(<said) == *"${5:-}"* ]] &&
    [[ $status == 0 || ! -f CMakeCache.txt ]] && return
  echo "FAILED without $1 and with '$2': status $status, installed '$(xargs <installed)', said: $(<said)"
  exit 1
}

expect nothing "pkgconf libpetsc-real-dev pybind11-dev" 0 ""
expect nothing "" 0 "pkgconf libpetsc-real-dev pybind11-dev"
expect nothing "libpetsc-real-dev pybind11-dev" 0 pkgconf
expect root "pkgconf libpetsc-real-dev" 0 ""
expect root pkgconf 1 "" "apt-get install libpetsc-real-dev"$'\n'"finflow needs libpetsc-real-dev"
expect apt-get pkgconf 1 "" "finflow needs libpetsc-real-dev"
