#!/usr/bin/env python3
"""Shows that .ci/lint fails on an include that runs the wrong way, and passes the others."""

import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path


def lint(folder: str, include: str) -> subprocess.CompletedProcess[str]:
    """Lints a tree whose one header, in `folder`, has this include."""
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch)
        for name in {".ci", "api", "app/cli", folder}:
            (root / name).mkdir(parents=True)
        (root / "api/finflow.hpp").touch()
        (root / "app/cli/command.hpp").touch()
        header = root / folder / "sample.hpp"
        header.write_text(f"#include {include}\n")
        program = shutil.copy(Path(__file__).with_name("lint"), root / ".ci")
        return subprocess.run([program, header], capture_output=True, text=True)


class IncludeOrder(unittest.TestCase):
    def test_wrong_ways_fail(self) -> None:
        for folder, include in [
            ("base", '"mesh/box.hpp"'),
            ("api", '"app/cli/command.hpp"'),
            ("api", '"../app/cli/command.hpp"'),
            ("rating", '"simulation/simulate.hpp"'),
            ("simulation", '"rating/coil/rating.hpp"'),
            ("solver", '"mesh/surface/surface.hpp"'),
            ("python", '"app/cli/command.hpp"'),
            ("postproc", "<finflow.hpp>"),
            ("unlisted", '"base/io/words.hpp"'),
        ]:
            with self.subTest(folder=folder, include=include):
                run = lint(folder, include)
                self.assertEqual(run.returncode, 1)
                self.assertIn(f"{folder}/sample.hpp:1: must not include", run.stdout)

    def test_a_header_that_newer_fmt_has_emptied_fails(self) -> None:
        self.assertIn("in place of fmt/core.h", lint("base", "<fmt/core.h>").stdout)

    def test_right_ways_pass(self) -> None:
        for folder, include in [("solver", '"mesh/box.hpp"'), ("python", "<finflow.hpp>"), ("base", "<map>")]:
            with self.subTest(folder=folder, include=include):
                run = lint(folder, include)
                self.assertEqual(run.returncode, 0, run.stdout + run.stderr)


if __name__ == "__main__":
    unittest.main()
