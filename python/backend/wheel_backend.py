"""The build back end (PEP 517 and 660) of pip and uv. It needs only the standard library, and works offline.

The wheel holds the package that CMake puts together. It uses this machine's MPI, PETSc, HDF5 and VTK.
"""

from __future__ import annotations

import ast
import base64
import hashlib
import io
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import zipfile
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
EXTENSION = "_core" + str(sysconfig.get_config_var("EXT_SUFFIX"))
PYTHON_TAG = f"cp{sys.version_info.major}{sys.version_info.minor}"
# pip hides what a build prints, so sudo must not wait for a password.
BUILD_STEPS = """
set -euo pipefail
source cmake/bootstrap.sh
sudo_options=(--non-interactive)
configure -Wno-dev "$@"
build_target finflow_python
"""
# An sdist holds these, and each folder that has a CMakeLists.txt.
SDIST_ENTRIES = ("CHANGELOG.md", "CITATION.cff", "CMakeLists.txt", "CREDITS.md", "LICENSE", "README.md",
                 "cases", "cmake", "docs", "environment.yml", "package.sh", "pyproject.toml", "run.sh",
                 "test.sh")


def cmake_project(keyword: str) -> str:
    """One argument of project() in CMakeLists.txt."""
    call = (ROOT / "CMakeLists.txt").read_text(encoding="utf-8").partition("project(")[2]
    return str(re.findall(rf'{keyword} "?([^"\n]+)', call)[0])


def declared(key: str) -> Any:
    """One value of [project] in pyproject.toml."""
    text = (ROOT / "pyproject.toml").read_text(encoding="utf-8")
    return ast.literal_eval(re.findall(rf"^{key} = (.*)", text, re.MULTILINE)[0])


RELEASE = f"{declared('name')}-{cmake_project('VERSION')}"
INFO = f"{RELEASE}.dist-info"


def metadata() -> bytes:
    lines = ["Metadata-Version: 2.4", f"Name: {declared('name')}", f"Version: {cmake_project('VERSION')}",
             f"Summary: {cmake_project('DESCRIPTION')}", f"License-Expression: {declared('license')}",
             "License-File: LICENSE", f"Requires-Python: {declared('requires-python')}",
             "Provides-Extra: arrays"]
    lines += [f"Requires-Dist: {it}; extra == 'arrays'" for it in declared("optional-dependencies.arrays")]
    return "".join(f"{line}\n" for line in lines).encode()


def built_package() -> Path:
    """Goes on from the build of run.sh if that suits this Python, since a fresh one takes minutes."""
    build = ROOT / os.environ.get("FINFLOW_BUILD", "build")
    options = shlex.split(os.environ.get("CMAKE_ARGS", ""))
    if options or not (build / "python/finflow" / EXTENSION).exists():
        build = build.with_name(f"{build.name}-{PYTHON_TAG}")
        options.append(f"-DPython3_EXECUTABLE={os.path.realpath(sys.executable)}")
    steps = subprocess.run(["bash", "-c", BUILD_STEPS, "bash", *options], cwd=ROOT,
                           env={**os.environ, "FINFLOW_BUILD": str(build)})
    if steps.returncode != 0:
        sys.exit("error: finflow could not be built; the lines above say why")
    if not (build / "python/finflow" / EXTENSION).exists():
        sys.exit(f"error: CMake did not find pybind11, or the headers of {os.path.realpath(sys.executable)} "
                 "(Debian: pybind11-dev, python3-dev). Install them, or set pybind11_ROOT.")
    return build / "python/finflow"


def package_files(package: Path) -> list[Path]:
    sources = sorted(file for file in (ROOT / "python/finflow").iterdir() if file.is_file())
    return [package / EXTENSION, *sorted(package.glob("finflow_*.so")), *sources]


def write_wheel(folder: str, files: dict[str, bytes]) -> str:
    tag = f"{PYTHON_TAG}-{PYTHON_TAG}{sys.abiflags}-{re.sub('[-.]', '_', sysconfig.get_platform())}"
    files[f"{INFO}/licenses/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    files[f"{INFO}/METADATA"] = metadata()
    files[f"{INFO}/WHEEL"] = ("Wheel-Version: 1.0\nGenerator: finflow\nRoot-Is-Purelib: false\n"
                              f"Tag: {tag}\n").encode()
    record = ""
    for name, contents in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(contents).digest()).rstrip(b"=").decode()
        record += f"{name},sha256={digest},{len(contents)}\n"
    files[f"{INFO}/RECORD"] = f"{record}{INFO}/RECORD,,\n".encode()
    with zipfile.ZipFile(Path(folder) / f"{RELEASE}-{tag}.whl", "w", zipfile.ZIP_DEFLATED,
                         compresslevel=1) as wheel:
        for name, contents in files.items():
            wheel.writestr(name, contents)
    return f"{RELEASE}-{tag}.whl"


def prepare_metadata_for_build_wheel(metadata_directory: str, config_settings: object = None) -> str:
    """Lets an installer resolve or lock its packages without compiling this one."""
    (Path(metadata_directory) / INFO).mkdir(parents=True, exist_ok=True)
    (Path(metadata_directory) / INFO / "METADATA").write_bytes(metadata())
    return INFO


prepare_metadata_for_build_editable = prepare_metadata_for_build_wheel


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: object = None) -> str:
    files = {f"finflow/{file.name}": file.read_bytes() for file in package_files(built_package())}
    return write_wheel(wheel_directory, files)


def build_editable(wheel_directory: str, config_settings: object = None,
                   metadata_directory: object = None) -> str:
    """Points Python to a folder of links, so it sees each edit of the sources and each new build."""
    package = built_package()
    links = package.parents[1] / "editable/finflow"
    shutil.rmtree(links, ignore_errors=True)
    links.mkdir(parents=True)
    for file in package_files(package):
        (links / file.name).symlink_to(file)
    return write_wheel(wheel_directory, {"finflow.pth": os.fsencode(links.parent) + b"\n"})


def as_source(entry: tarfile.TarInfo) -> tarfile.TarInfo | None:
    """Leaves out results, caches and builds, and the name of whoever made the archive."""
    path = ROOT.joinpath(*Path(entry.name).parts[1:])
    if path.name in ("out", "__pycache__") or path.name[0] == "." or (path / "CMakeCache.txt").exists():
        return None
    entry.uid = entry.gid = 0
    entry.uname = entry.gname = ""
    return entry


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    folders = [file.parent.name for file in ROOT.glob("*/CMakeLists.txt")]
    with tarfile.open(Path(sdist_directory) / f"{RELEASE}.tar.gz", "w:gz", compresslevel=6) as archive:
        for name in sorted([*SDIST_ENTRIES, *folders]):
            archive.add(ROOT / name, f"{RELEASE}/{name}", filter=as_source)
        entry = tarfile.TarInfo(f"{RELEASE}/PKG-INFO")
        entry.size = len(metadata())
        archive.addfile(entry, io.BytesIO(metadata()))
    return f"{RELEASE}.tar.gz"
