#!/usr/bin/env bash
# Builds one fuzzer and runs it: validation/fuzz/run.sh quantity|expression|csv [LIBFUZZER-OPTION]...
# Needs clang and libclang-rt-dev. The corpus and the findings stay in build-fuzz/TARGET.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."

target=${1:-}
case $target in
  quantity)
    sources=(base/{input,units}/*.cpp base/properties/air.cpp base/table/number.cpp)
    seeds=($'\x01''1 5/8 in' $'\x05''-40 °F' $'\x07''2,5 kPa' $'\x14''flow.reynolds=[1, "2 mm"]'
      $'\x13[a]\nb.c = { d = "3 mm" } # e\n[[f]]\ng = [1.5, true]')
    ;;
  expression)
    sources=(correlations/fit/expression.cpp report/fit/expression_text.cpp base/table/number.cpp)
    seeds=('re,rows*fin_pitch_m/d^-2' 'max(a, 1e3) >= sqrt(b) and -c**2 != pi')
    ;;
  csv)
    sources=(base/{table,units}/*.cpp base/io/atomic_file.cpp)
    seeds=($'Rig 2\n\nre;d [mm]\n1.000;2,5\n2.000;1/2\nTotal;3\n' $'a,b\n-,mm\n"1,5",2 mm\n' $'# a b\n1 2\n')
    ;;
  *)
    echo "usage: $0 quantity|expression|csv [LIBFUZZER-OPTION]..." >&2
    exit 2
    ;;
esac
shift

folder=build-fuzz/$target
mkdir -p "$folder/corpus"
for index in "${!seeds[@]}"; do
  printf '%s' "${seeds[index]}" >"$folder/corpus/seed-$index"
done
objects=()
flags=(-std=c++20 -O1 -g1 -DNDEBUG -D_GLIBCXX_ASSERTIONS -I. "-fsanitize=fuzzer,address,undefined"
  -fno-sanitize-recover=all)
read -ra includes <<<"$(pkg-config --cflags fmt tomlplusplus)"
read -ra libraries <<<"$(pkg-config --libs fmt tomlplusplus)"
for source in validation/fuzz/{entry,"$target"}.cpp base/diagnostic/{diagnostic,error}.cpp base/io/{text_file,words}.cpp \
  "${sources[@]}"; do
  objects+=("$folder/${source//\//-}.o")
  ${CXX_LAUNCHER:-} clang++ "${flags[@]}" "${includes[@]}" -c "$source" -o "${objects[-1]}"
done
clang++ "${flags[@]}" "${objects[@]}" "${libraries[@]}" -o "$folder/fuzzer"
exec "$folder/fuzzer" -max_total_time=600 -max_len=512 -timeout=30 -print_final_stats=1 \
  -dict=validation/fuzz/words.dict -artifact_prefix="$folder/" "$@" "$folder/corpus"
