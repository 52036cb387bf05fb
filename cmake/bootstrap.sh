# shellcheck shell=bash
# Shared by the scripts that build: installs Debian's packages of what CMake cannot find, and builds.
# Everything here speaks on standard error. FINFLOW_BUILD names the build folder, FINFLOW_JOBS the job count.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${FINFLOW_BUILD:-build}
[[ $build == /* ]] || build=$root/$build
jobs=${FINFLOW_JOBS:-$(env -u OMP_NUM_THREADS nproc)}
sudo_options=()

has() { command -v "$1" >/dev/null; }

as_root() {
  if ((EUID == 0)); then "$@"; else has sudo && sudo "${sudo_options[@]}" "$@"; fi
}

# Prints those of the given packages that are not installed, one a line.
missing_packages() {
  local installed package
  installed=$(dpkg-query -W -f '${db:Status-Status}:${Package}\n' "$@" 2>/dev/null || true)
  for package; do
    grep -qxF "installed:$package" <<<"$installed" || echo "$package"
  done
}

# Without apt, the libraries are the site's business.
install_packages() {
  has apt-get || return 0
  local missing
  mapfile -t missing < <(missing_packages "$@")
  ((${#missing[@]} > 0)) || return 0
  if ! as_root true 2>/dev/null; then
    echo "Without root rights, nothing is installed. An administrator can run: apt-get install ${missing[*]}" >&2
    return 1
  fi
  echo "Installing Debian packages: ${missing[*]}" >&2
  as_root apt-get update -qq >&2 || echo "warning: the package lists could not be updated" >&2
  as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -q --no-remove --no-install-recommends "${missing[@]}" </dev/null >&2 || return 1
}

# Installing libvtk9-dev would remove python3-paraview. Beside that, VTK's headers are unpacked into the
# build folder, and only its libraries are installed. The folder gets its name last, so that an interrupted
# attempt is made again.
unpack_vtk_headers() {
  echo "Unpacking libvtk9-dev into $build/vtk, to leave ParaView in place" >&2
  rm -rf "$build/vtk" "$build/vtk.partial"
  mkdir -p "$build/vtk.partial"
  (
    cd "$build/vtk.partial" || exit 1
    apt-get download libvtk9-dev || { as_root apt-get update -qq && apt-get download libvtk9-dev; } || exit 1
    dpkg-deb -x libvtk9-dev_*.deb . && rm ./*.deb
  ) >&2 || return 1
  local headers=("$build"/vtk.partial/usr/include/vtk-9.*)
  install_packages "libvtk${headers[0]##*-}" && mv "$build/vtk.partial" "$build/vtk"
}

install_libraries() {
  if [[ " $* " == *" libvtk9-dev "* && -z $(missing_packages python3-paraview) ]]; then
    local others
    mapfile -t others < <(printf '%s\n' "$@" | grep -vx libvtk9-dev)
    install_packages "${others[@]}" && unpack_vtk_headers
  else
    install_packages "$@"
  fi
}

# What CMake needs before it can look for anything.
install_tools() {
  local tools=()
  has cmake || tools+=(cmake ninja-build)
  [[ -n ${CXX:-} ]] || has g++ || tools+=(g++)
  has ninja || has make || ! has cmake || tools+=(ninja-build)
  ((${#tools[@]} > 0)) || return 0
  has apt-get && install_packages "${tools[@]}" && return 0
  echo "error: finflow needs ${tools[*]}. Without root rights, use environment.yml: see docs/start/install.md" >&2
  return 1
}

# configure [CMAKE_OPTION...]; a build folder that exists keeps its other settings.
# CMake lists the packages of what it lacks, and runs again once they are installed, since one may hide another.
configure() {
  local first_time=() list=$build/missing-packages tried=none wanted said status
  if [[ ! -f $build/CMakeCache.txt ]]; then
    install_tools || return 1
    first_time=(-DFINFLOW_UNITY=ON -DFINFLOW_TESTS=OFF)
    if has ninja; then first_time+=(-G Ninja); fi
  fi
  while true; do
    rm -f "$list"
    status=0
    said=$(cmake -S "$root" -B "$build" "${first_time[@]}" --log-level=WARNING "$@" 2>&1) || status=$?
    wanted=()
    # shellcheck disable=SC2046 # a list of words
    if [[ -s $list ]] && has apt-get; then mapfile -t wanted < <(missing_packages $(<"$list")); fi
    if ((${#wanted[@]} == 0)) || [[ ${wanted[*]} == "$tried" ]] || ! install_libraries "${wanted[@]}"; then break; fi
    tried=${wanted[*]}
    ((${#first_time[@]} == 0)) || rm -f "$build/CMakeCache.txt"
  done
  echo "$said" >&2
  # The next attempt may be made with other modules or in another environment, so it must look afresh.
  ((status == 0 || ${#first_time[@]} == 0)) || rm -f "$build/CMakeCache.txt"
  return "$status"
}

build_target() { cmake --build "$build" --parallel "$jobs" --target "$@" >&2 || return 1; }
