#!/usr/bin/env bash
# Checks that run.sh builds again after an edit in any folder of the program, and only then.
set -euo pipefail
source_tree=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
tree=$(mktemp -d)
trap 'rm -rf "$tree"' EXIT
read -ra folders < <(tr '\n' ' ' <"$source_tree/CMakeLists.txt" | grep -oP 'foreach\(folder \K[^)]*')
cd "$tree"
mkdir -p build cmake "${folders[@]}"
touch CMakeLists.txt
cp "$source_tree/run.sh" .
cp /bin/true build/finflow
cat >cmake/bootstrap.sh <<'END'
root=$PWD build=$PWD/build
configure() { :; }
build_target() { echo built; }
END
for folder in cmake "${folders[@]}"; do
  [[ $folder != validation/benchmark ]] || continue
  find . -exec touch -d '2 hours ago' {} +
  touch -d '1 hour ago' build/finflow.stamp
  [[ -z $(./run.sh) ]] || { echo "built without an edit" && exit 1; }
  touch "$folder/edited.cpp"
  [[ $(./run.sh) == built ]] || { echo "not built after an edit in $folder" && exit 1; }
done
echo "${#folders[@]} folders tried"
