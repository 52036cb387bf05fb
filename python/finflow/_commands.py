"""The commands of the program, as functions."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, Union, cast

from ._inputs import NAME_OF_DICT, Path, Source, csv_text, document, is_path, settings
from ._request import ask, documented
from ._results import Outcome, Result, ResultList
from ._worker import Progress

AirSide = Union[Path, Outcome, Sequence[Union[Path, Outcome]]]


@documented
def run(case: Source, *, output: Path | None = None, grid_study: bool = False, fields: bool = True,
        restart: bool = False, check: bool = False, threads: int | None = None, vary: str | None = None,
        units: str | None = None, progress: Progress | None = None, **overrides: Any) -> Result:
    """Simulate one case. The result has the keys of result.json, such as `nu`, `j` and `f_fanning`.

    case: the path of a case file, or a dict with the same tables.
    output: a folder for the report and the other files. Without it, no file is written.
    fields: return the fields in `.fields`, and write them to `output`.
    restart: resume from the state that an earlier run left in `output`, as it does after Ctrl-C.
    vary: as in "face_velocity=200 fpm:700 fpm:6", for a curve. The result then has the keys of curve.json,
        `.table` has a row for each point, and there are no `.fields`.
    units: "us" for US units in the summary, the messages and the report. The keys and the arrays stay SI.
    progress: called after each iteration with a dict of `iteration`, `cells`, `seconds`, `stage`, `residual`
        and `estimate`. If it raises an exception, the run stops.
    overrides: keys of the file, as in `rows=4`, `fin_pitch="2 mm"` or `flow={"reynolds": 800}`.
    """
    return cast(Result, ask("run", progress, **document(case, overrides), output=output,
                            no_fields=not fields, grid_study=grid_study, restart=restart, check=check,
                            threads=threads or None, vary=vary, units=units))


@documented
def compare(*cases: Source, output: Path | None = None, vary: str | None = None, grid_study: bool = False,
            fields: bool = True, restart: bool = False, threads: int | None = None, units: str | None = None,
            progress: Progress | None = None, **overrides: Any) -> Result:
    """Set surfaces against the first. Each of `surfaces` has its `heat_ratio_at_equal_fan_power`.

    cases: paths of case files, or dicts with the same tables. One alone is set against its plain twin.
    output: a folder for the report and the other files. Without it, no file is written.
    fields: write those of each point to `output`.
    progress: as for `run`.
    overrides: keys of all the cases, as for `run`.
    """
    sources = [document(case, {}) for case in cases]
    files = [f"surface-{number}.toml" if "text" in source else source["file"]
             for number, source in enumerate(sources, start=1)]
    return cast(Result, ask("compare", progress, files=files, text=[one.get("text", " ") for one in sources],
                            overrides=settings(overrides), output=output, vary=vary, grid_study=grid_study,
                            no_fields=not fields, restart=restart, threads=threads or None, units=units))


@documented
def sweep(study: Source, *, output: Path | None = None, jobs: int | None = None, threads: int | None = None,
          shard: str | None = None, retry: bool = False, check: bool = False,
          units: str | None = None, progress: Progress | None = None, **overrides: Any) -> Result:
    """Simulate the cases of a study that are not yet stored, and fit correlations. `.table` is results.csv.

    study: the path of a study file, or a dict with the same tables.
    output: the folder that keeps the cases. The default is the program's, or out/from-python for a dict.
    progress: called a few times a second with a dict of `cases`, `done`, `running`, `seconds` and
        `seconds_left`. If it raises an exception, the sweep stops.
    overrides: keys of the study or of its base case, as for `run`.
    """
    return cast(Result, ask("sweep", progress, **document(study, overrides), output=output,
                            jobs=jobs or None, threads=threads or None, shard=shard, retry=retry,
                            check=check, units=units))


@documented
def fit(data: Any, response: str | Sequence[str] | None = None, power: str | Sequence[str] | None = None, *,
        fix: Mapping[str, float] | None = None, form: str | None = None, break_group: str | None = None,
        where: str | None = None, re_length: str | None = None, include_unsteady: bool = False,
        sheet: str | int | None = None, decimal: str | None = None, test: Path | Outcome | None = None,
        output: Path | None = None, name: str | None = None, units: str | None = None) -> Any:
    """Fit a correlation. One response gives a Result, and several give a ResultList.

    data: a CSV file, an .xlsx workbook or the folder of a sweep; a dict of columns or a DataFrame; a list of
        dicts; or a curve, or a result of `sweep` or `reduce`.
    response: the columns or expressions to fit, as in "nu" or ["nu", "f_collar"].
    power: the groups that get an exponent, as in ["re", "fin_pitch_m/tube_diameter_m"].
    fix: exponents that are not to be fitted, as in {"prandtl": 1 / 3}.
    test: fit nothing, and compare this correlation file or earlier fit with the data.
    output, name: the folder for the correlation's files, and their name. Without `output`, none is written.
    """
    def listed(words: str | Sequence[str] | None) -> str | None:
        return words if words is None or isinstance(words, str) else ",".join(words)

    table = {"file": data} if is_path(data) else {"file": NAME_OF_DICT + ".csv", "text": csv_text(data)}
    return ask("fit", **table, response=listed(response), power=listed(power), fix=settings(fix or {}),
               form=form, break_group=break_group, where=where, re_length=re_length,
               include_unsteady=include_unsteady, sheet=sheet,
               decimal=decimal, test=test, output=output, name=name, units=units)


@documented
def correlate(case: Source | None = None, *, with_: AirSide | None = None, list: bool = False,
              film_reynolds: float | None = None, frost_mass: float | None = None,
              frost_humidity: float | None = None, units: str | None = None, **overrides: Any) -> ResultList:
    """Evaluate correlations for a surface. There is one dict for each, with `name`, `j` and `f_fanning`.

    case: the path of a case file or a coil file, or a dict with the same tables.
    with_: as for `rate`. By default, all published correlations for the surface are evaluated.
    list: describe the correlations instead. This needs no case.
    overrides: keys of the file, as for `run`.
    """
    source = {} if case is None else document(case, overrides)
    return cast(ResultList, ask("correlate", **source, with_=with_, list=list, film_reynolds=film_reynolds,
                                frost_mass=frost_mass, frost_humidity=frost_humidity, units=units))


@documented
def rate(coil: Source, *, with_: AirSide | None = None, output: Path | None = None,
         vary: str | None = None, units: str | None = None, **overrides: Any) -> Result:
    """Rate a whole coil. The result has the keys of rating.json, such as `heat_rate_w`.

    coil: the path of a coil file, or a dict with the same tables.
    with_: the air side, in place of air_side.correlation. It is the name of a published correlation, a file,
        a result of `run`, `fit` or `sweep`, or a list of these.
    output: a folder for the data sheet and the other files. Without it, no file is written.
    vary: as for `run`.
    overrides: keys of the file, as in `rows=4` or `water={"inlet_temperature": "45 F"}`.
    """
    return cast(Result, ask("rate", **document(coil, overrides), with_=with_, output=output, vary=vary,
                            units=units))


@documented
def size(coil: Source, *, with_: AirSide | None = None, output: Path | None = None,
         units: str | None = None, **overrides: Any) -> Result:
    """Find and rate the smallest coil that meets the duty in the table `size`.

    If there is no such coil, the `status` of the result is "infeasible", and its `reason` says why.

    coil, with_, output, overrides: as for `rate`.
    """
    return cast(Result, ask("size", **document(coil, overrides), with_=with_, output=output, units=units))


@documented
def optimize(coil: Source, *, with_: AirSide | None = None, output: Path | None = None,
             jobs: int | None = None, threads: int | None = None, units: str | None = None,
             progress: Progress | None = None, **overrides: Any) -> Result:
    """Find the best coil within the bounds in the table `optimize`.

    The result has the keys of optimum.json, and `.tables` has the `front` and the `maps`.

    coil, output, overrides: as for `rate`.
    with_: as for `rate`. With "cfd", the search runs its own simulations, and keeps them as `sweep` does.
    progress: as for `sweep`, during each round of simulations.
    """
    return cast(Result, ask("optimize", progress, **document(coil, overrides), with_=with_, output=output,
                            jobs=jobs or None, threads=threads or None, units=units))


@documented
def reduce(coil: Source, readings: Any = None, *, sheet: str | int | None = None, output: Path | None = None,
           units: str | None = None, **overrides: Any) -> ResultList:
    """Turn a test rig's readings into Q, U, h, Nu, j and f. There is one dict for each row, and a `.table`.

    coil: the path of a coil file, or a dict with the same tables.
    readings: in place of reduce.readings: a CSV file, an .xlsx workbook, a dict of columns, a DataFrame or
        a list of dicts. The names of the columns give their units, as in "air_inlet_temperature_c".
    output: a folder for reduced.csv. Without it, no file is written.
    overrides: keys of the file, as for `rate`.
    """
    return cast(ResultList, ask("reduce", **document(coil, overrides), readings=readings,
                                sheet=sheet, output=output, units=units))


@documented
def init(kind: str = "case", file: Path | None = None) -> Result:
    """Write a commented file to start from. The key `file` of the result names it.

    kind: "case", "study", "coil", or a surface such as "wavy" or "louver".
    file: it must not exist yet. The default is KIND.toml.
    """
    return cast(Result, ask("init", kind=kind, file=file))
