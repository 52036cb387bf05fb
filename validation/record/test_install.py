"""The installed record against the page of results, and the installing of one group."""

import json
import shutil
import tempfile
import unittest
from pathlib import Path

from install import PAGE, RECORD, ROOT, deviations, install, split_page

SLIT_PAGE = """| `slit` | 1 | 2 | 3 | 45 |

| `slit` | Wang, Nu | 6 | 50.00 % | +50.00 % |

### Slit fins (`slit`)

The new table.
"""


class InstalledRecord(unittest.TestCase):
    def test_the_page_shows_each_recorded_deviation(self) -> None:
        groups = split_page((ROOT / PAGE).read_text())
        for (group, point), deviation in deviations(json.loads((ROOT / RECORD).read_text())).items():
            rows = [[cell.strip() for cell in row.split("|")[1:]] for row in groups[group].body.splitlines()]
            (shown,) = (row[3] for row in rows if row[:1] == [point])
            self.assertEqual(round(float(shown.rstrip(" %")) / 100, 4) if shown else None, deviation, point)


class Installing(unittest.TestCase):
    def setUp(self) -> None:
        self.root = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.root)
        for name in (PAGE, RECORD):
            (self.root / name).parent.mkdir(parents=True)
            shutil.copy(ROOT / name, self.root / name)
        self.record = json.loads((ROOT / RECORD).read_text())
        self.points = {point: 0.5 for group, point in deviations(self.record) if group == "slit"}

    def install_slit(self) -> None:
        group = {"version": "9.9", "comparisons": {"Wang, Nu": self.points}}
        (self.root / "validation_record.json").write_text(json.dumps({"groups": {"slit": group}}))
        (self.root / "validation.json").write_text('{"checks": []}')
        (self.root / "validation.md").write_text(SLIT_PAGE)
        install(self.root, self.root, "abc123", "a machine", "finflow 9.9")

    def test_only_the_group_that_ran_is_replaced(self) -> None:
        self.install_slit()
        slit = {"version": "9.9", "commit": "abc123", "comparisons": {"Wang, Nu": self.points}}
        groups = json.loads((self.root / RECORD).read_text())["groups"]
        self.assertEqual(groups, self.record["groups"] | {"slit": slit})
        before, after = (split_page((root / PAGE).read_text()) for root in (ROOT, self.root))
        self.assertEqual(list(after), list(before))
        self.assertEqual([name for name in after if after[name] != before[name]], ["slit"])
        self.assertRegex(after["slit"].body, r"`abc123`.*a machine.*\n\nThe new table")
        self.assertEqual(after["slit"].count(1), 2)

    def test_a_run_that_lacks_a_recorded_point_is_refused(self) -> None:
        self.points.popitem()
        with self.assertRaisesRegex(SystemExit, "lacks 1 recorded"):
            self.install_slit()
        for name in (PAGE, RECORD):
            self.assertEqual((self.root / name).read_text(), (ROOT / name).read_text())
