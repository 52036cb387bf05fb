#!/usr/bin/env bash
# Installs missing packages, and builds a Debian package for any CPU of this architecture in build-package/.
set -euo pipefail
FINFLOW_BUILD=${FINFLOW_BUILD:-build}-package
# shellcheck source=cmake/bootstrap.sh
source "$(dirname "${BASH_SOURCE[0]}")/cmake/bootstrap.sh"

umask 022
install_packages dpkg-dev file
configure -Wno-dev -DFINFLOW_NATIVE=OFF -DCMAKE_INSTALL_PREFIX=/usr -DCMAKE_SKIP_INSTALL_RPATH=ON
build_target package
