#!/usr/bin/env bash
# Installs missing packages, builds what is stale, and runs the tests. Arguments go to ctest.
set -euo pipefail
# shellcheck source=cmake/bootstrap.sh
source "$(dirname "${BASH_SOURCE[0]}")/cmake/bootstrap.sh"

configure -DFINFLOW_TESTS=ON
build_target all
exec ctest --test-dir "$build" --output-on-failure --no-tests=error "$@"
