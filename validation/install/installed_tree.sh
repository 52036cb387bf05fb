#!/usr/bin/env bash
# Installs a build into a scratch folder, moves it, and uses it as a stranger would.
# Arguments: cmake, the build folder, and the folders for programs and data below the prefix.
set -euo pipefail
cmake=$1 build=$2

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
DESTDIR=$scratch "$cmake" --install "$build" --prefix /staged >/dev/null
prefix="$scratch/my prefix"
mv staged "$prefix"
finflow=$prefix/$3/finflow share=$prefix/$4

"$finflow" run "$share/finflow/cases/xie2009/nominal.toml" --check >/dev/null
for file in finflow/whole_coil.py bash-completion/completions/finflow \
  doc/finflow/{LICENSE,docs/start/tutorial.md,cases/xie2009/nominal.toml}; do
  [[ -s $share/$file ]] || fail "$file is not installed"
done

if [[ -d $build/python/finflow ]]; then
  for file in __init__.py py.typed '_core.*.so'; do
    [[ -n $(find "$prefix" -path "*/finflow/$file") ]] || fail "$file of the Python module is not installed"
  done
fi

# The manual page has every command and option that --help shows.
page=$(sed 's/\\-/-/g' "$share/man/man1/finflow.1")
commands=$("$finflow" --help | sed -n '/^Subcommands:/I,$s/^  \([a-z]*\) .*/\1/p')
[[ $commands == *sweep* ]] || fail "no commands found in --help"
for command in $commands; do
  section=$(awk -v name="$command" '/^\.S[SH]/ { inside = $3 == name } inside' <<<"$page")
  [[ -n $section ]] || fail "the manual page lacks $command"
  for option in $("$finflow" "$command" --help | grep -v -e --help | grep -o -e '--[a-z-]*'); do
    grep -qF -e "$option\\fR" <<<"$section" || fail "the manual page lacks $command $option"
  done
done

# An outside program gets the installed program's answer.
"$cmake" -S "$share/finflow/library-example" -B outside -DCMAKE_PREFIX_PATH="$prefix"
"$cmake" --build outside
"$finflow" init
sed -i 's/^resolution = "standard"/resolution = 0.4/' case.toml
outside/fin_pitches case.toml "2 mm" "1.6 mm" | tee answers
nu=$("$finflow" run case.toml --set "fin_pitch=1.6 mm" --json | awk '$1 == "\"nu\":" && !seen++ { printf "%g", $2 }')
grep -qF "1.6 mm: converged, Nu $nu," answers || fail "the program gives Nu $nu"

# The program and the library find the plug-in for PETSc. Without it, the loader's own message is passed on.
"$finflow" run case.toml -log_view :program.log >/dev/null
PETSC_OPTIONS="-log_view :library.log" outside/fin_pitches case.toml "2 mm" >/dev/null
for log in program.log library.log; do
  grep -q MultigridSmooth $log || fail "$log lacks finflow's events"
done
find "$prefix" -name finflow_petsc.so -delete
"$finflow" run case.toml >/dev/null || fail "one rank needs the plug-in"
refusal=$(LC_ALL=C "$finflow" run case.toml -log_view 2>&1) && fail "the missing plug-in goes unnoticed"
[[ $refusal == *"finflow_petsc.so: cannot open shared object file"* ]] || fail "the program says: $refusal"
