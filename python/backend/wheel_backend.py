"""The build back end (PEP 517) behind `pip install`. It needs only the standard library, so it works offline.

The wheel holds the package that CMake puts together. It uses this machine's MPI, PETSc, HDF5 and VTK.
"""

from __future__ import annotations

import base64
import hashlib
import io
import os
import re
import shlex
import subprocess
import sys
import sysconfig
import tarfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EXTENSION = "_core" + str(sysconfig.get_config_var("EXT_SUFFIX"))
PYTHON_TAG = f"cp{sys.version_info.major}{sys.version_info.minor}"
BUILD_STEPS = """
set -euo pipefail
source cmake/bootstrap.sh
install_with_vtk "${program_packages[@]}"
configure -Wno-dev "$@"
build_target finflow_python
"""


def project(keyword: str) -> str:
    """One argument of project() in CMakeLists.txt."""
    call = (ROOT / "CMakeLists.txt").read_text(encoding="utf-8").partition("project(")[2]
    return str(re.findall(rf'{keyword} "?([^"\n]+)', call)[0])


def metadata() -> bytes:
    return (f"Metadata-Version: 2.1\nName: finflow\nVersion: {project('VERSION')}\n"
            f"Summary: {project('DESCRIPTION')}\nLicense: BSD-3-Clause\nRequires-Python: >=3.9\n"
            "Provides-Extra: arrays\nRequires-Dist: numpy; extra == 'arrays'\n").encode()


def built_package() -> Path:
    """Goes on from the build of run.sh if that suits this Python, since a fresh one takes minutes."""
    build = ROOT / os.environ.get("FINFLOW_BUILD", "build")
    options = shlex.split(os.environ.get("CMAKE_ARGS", ""))
    if options or not (build / "python/finflow" / EXTENSION).exists():
        build = build.with_name(f"{build.name}-{PYTHON_TAG}")
        options.append(f"-DPython3_EXECUTABLE={os.path.realpath(sys.executable)}")
    subprocess.run(["bash", "-c", BUILD_STEPS, "bash", *options], cwd=ROOT, check=True,
                   env={**os.environ, "FINFLOW_BUILD": str(build)})
    if not (build / "python/finflow" / EXTENSION).exists():
        sys.exit(f"error: CMake did not find pybind11, or the headers of {sys.executable}")
    return build / "python/finflow"


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: object = None) -> str:
    package = built_package()
    sources = [file for file in (ROOT / "python/finflow").iterdir() if file.is_file()]
    modules = [package / EXTENSION, package / "finflow_petsc.so"]
    files = {f"finflow/{file.name}": file.read_bytes() for file in [*modules, *sorted(sources)]}
    release = f"finflow-{project('VERSION')}"
    tag = f"{PYTHON_TAG}-{PYTHON_TAG}{sys.abiflags}-{re.sub('[-.]', '_', sysconfig.get_platform())}"
    info = f"{release}.dist-info"
    files[f"{info}/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    files[f"{info}/METADATA"] = metadata()
    files[f"{info}/WHEEL"] = ("Wheel-Version: 1.0\nGenerator: finflow\nRoot-Is-Purelib: false\n"
                              f"Tag: {tag}\n").encode()
    record = ""
    for name, contents in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(contents).digest()).rstrip(b"=").decode()
        record += f"{name},sha256={digest},{len(contents)}\n"
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()
    with zipfile.ZipFile(Path(wheel_directory) / f"{release}-{tag}.whl", "w", zipfile.ZIP_DEFLATED,
                         compresslevel=1) as wheel:
        for name, contents in files.items():
            wheel.writestr(name, contents)
    return f"{release}-{tag}.whl"


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    release = f"finflow-{project('VERSION')}"
    tracked = subprocess.check_output(["git", "ls-files", "-z"], cwd=ROOT, text=True).split("\0")[:-1]
    with tarfile.open(Path(sdist_directory) / f"{release}.tar.gz", "w:gz") as archive:
        for name in tracked:
            archive.add(ROOT / name, f"{release}/{name}")
        entry = tarfile.TarInfo(f"{release}/PKG-INFO")
        entry.size = len(metadata())
        archive.addfile(entry, io.BytesIO(metadata()))
    return f"{release}.tar.gz"
