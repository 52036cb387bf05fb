# shellcheck shell=bash
# Shared by the scripts that build: installs missing Debian packages and builds what is stale.
# Everything here speaks on standard error. FINFLOW_BUILD names the build folder, FINFLOW_JOBS the job count.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${FINFLOW_BUILD:-build}
[[ $build == /* ]] || build=$root/$build
jobs=${FINFLOW_JOBS:-$(env -u OMP_NUM_THREADS nproc)}

program_packages=(g++ cmake ninja-build pkgconf openmpi-bin libopenmpi-dev libpetsc-real-dev
  libhdf5-openmpi-dev libeigen3-dev libboost-dev libnlopt-dev libfmt-dev libtomlplusplus-dev
  nlohmann-json3-dev libcli11-dev libzip-dev libexpat1-dev python3-dev pybind11-dev)
# shellcheck disable=SC2034 # for the scripts that source this one
test_packages=("${program_packages[@]}" libgtest-dev libgmock-dev librapidcheck-dev python3-numpy
  python3-openpyxl python3-xlsxwriter python3-pip zsh)

as_root() {
  if ((EUID == 0)); then
    "$@"
  elif command -v sudo >/dev/null; then
    sudo "$@"
  else
    echo "error: there is no sudo; ask an administrator to run: $*" >&2
    return 1
  fi
}

# Prints those of the given packages that are not installed, one a line.
missing_packages() {
  local installed package
  installed=$(dpkg-query -W -f '${db:Status-Status}:${Package}\n' "$@" 2>/dev/null || true)
  for package; do
    grep -qxF "installed:$package" <<<"$installed" || echo "$package"
  done
}

# Without apt, the libraries are the site's business, and CMake names any that it cannot find.
install_packages() {
  command -v apt-get >/dev/null || return 0
  local missing
  mapfile -t missing < <(missing_packages "$@")
  ((${#missing[@]} > 0)) || return 0
  echo "Installing Debian packages: ${missing[*]}" >&2
  as_root apt-get update -qq >&2 || echo "warning: the package lists could not be updated" >&2
  as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -q --no-remove --no-install-recommends "${missing[@]}" </dev/null >&2 || return 1
}

# The folder gets its name last, so that an interrupted attempt is made again.
unpack_vtk_headers() {
  echo "Unpacking libvtk9-dev into $build/vtk, to leave ParaView in place" >&2
  rm -rf "$build/vtk" "$build/vtk.partial"
  mkdir -p "$build/vtk.partial"
  (
    cd "$build/vtk.partial" || exit 1
    apt-get download libvtk9-dev || { as_root apt-get update -qq && apt-get download libvtk9-dev; } || exit 1
    dpkg-deb -x libvtk9-dev_*.deb . && rm ./*.deb
  ) >&2 || return 1
  mv "$build/vtk.partial" "$build/vtk"
}

# Installing libvtk9-dev would remove python3-paraview. Beside that, VTK's headers are unpacked into the
# build folder, and only its libraries are installed.
install_with_vtk() {
  if [[ -n $(command -v apt-get) && -z $(missing_packages python3-paraview) ]]; then
    install_packages "$@"
    [[ -d $build/vtk/usr ]] || unpack_vtk_headers
    local headers=("$build"/vtk/usr/include/vtk-9.*)
    install_packages "libvtk${headers[0]##*-}"
  else
    install_packages libvtk9-dev "$@"
  fi
}

# configure [CMAKE_OPTION...]; a build folder that exists keeps its other settings.
configure() {
  local first_time=()
  if [[ ! -f $build/CMakeCache.txt ]]; then
    first_time=(-DFINFLOW_UNITY=ON -DFINFLOW_TESTS=OFF)
    if command -v ninja >/dev/null; then first_time+=(-G Ninja); fi
  fi
  cmake -S "$root" -B "$build" "${first_time[@]}" --log-level=WARNING "$@" >&2
}

build_target() { cmake --build "$build" --parallel "$jobs" --target "$@" >&2 || return 1; }
