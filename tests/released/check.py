"""Holds a program to the promises of one release.
Usage: check.py RELEASE_FOLDER PROGRAM MPIEXEC [Results|Commands]"""

import os
import shutil
import sys
import tempfile
import unittest
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

try:
    import numpy as np
    from release import Release, contents, keys, last_fields, read_json, read_rows
except ImportError as error:
    print(f"{error}; scripts/test installs the readers")
    sys.exit(1 if os.environ.get("OVERWAVE_NEED_READERS") else 77)

RELEASE = Release(Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3])
RESULTS: dict[str, dict[str, Any]] = RELEASE.plan["results"]

# Allows for another order of rounding. release.toml widens it for iterations and for floats.
ROUNDING = 1e-10
# The stability search stops once its residual is 1% of the growth.
AMPLIFICATION_TOLERANCE = 1e-3
# The pictures that `plot` draws from each command's results.
PICTURES = {
    "run": ("field.png", "energy.png", "animation.gif"),
    "helmholtz": ("u_real.png", "u_imag.png", "u_abs.png", "animation.gif"),
    "grid": ("grid.png",),
}
SIGNATURES = {".png": b"\x89PNG", ".gif": b"GIF8"}
# The attributes that tell which version wrote a file last, and with which settings.
PROVENANCE = ("@version", "@case")


def stored(name: str) -> Path:
    return RELEASE.folder / "results" / name / "stored"


def variants(part: str, names: Iterable[str]) -> Iterator[tuple[str, tuple[str, ...], float]]:
    """Each name with more words for its command, and what a changed default may make it differ by."""
    for name in names:
        change = RELEASE.plan.get("defaults", {}).get(part, {}).get(name)
        yield name, (), change["within"] if change else 0
        if change:
            yield name, ("--set", change["set"]), 0


class Check(unittest.TestCase):
    def scratch(self) -> Path:
        return Path(self.enterContext(tempfile.TemporaryDirectory()), "out")

    def assert_includes(self, found: Iterable[str], released: Iterable[str]) -> None:
        """A later version may add names, but not drop any."""
        self.assertEqual(sorted(set(released) - set(found)), [], "these are missing")


class Results(Check):
    """What the release wrote opens, whole."""

    def copy(self, name: str) -> Path:
        return Path(shutil.copytree(stored(name), self.scratch()))

    def assert_fields(self, folder: Path, released: dict[str, Any], tolerance: float) -> None:
        found = last_fields(folder)
        self.assertEqual(set(found), set(released))
        peak = max(abs(field).max() for field in released.values())
        self.assertGreater(peak, 0)
        for grid, field in released.items():
            np.testing.assert_allclose(found[grid], field, 0, tolerance * peak, err_msg=grid)

    def assert_earlier_output_is_kept(self, before: Path, after: Path) -> None:
        new = contents(after / "solution.h5")
        for path, value in contents(before / "solution.h5").items():
            if path == "time":
                self.assertGreater(len(new[path]), len(value))
                np.testing.assert_array_equal(new[path][: len(value)], value)
            elif path not in PROVENANCE:
                np.testing.assert_array_equal(new[path], value, err_msg=path)
        self.assertEqual((after / "solution.xdmf").read_text().count("<Time "), len(new["time"]))
        for table in before.glob("*.csv"):
            (names, *rows), (new_names, *new_rows) = read_rows(table), read_rows(after / table.name)
            columns = [new_names.index(name) for name in names]
            kept = np.array(new_rows, float)[: len(rows), columns]
            np.testing.assert_array_equal(kept, np.array(rows, float), err_msg=table.name)
            self.assertEqual(float(new_rows[-1][0]), new["time"][-1])

    def test_results_are_plotted(self) -> None:
        for name, result in RESULTS.items():
            with self.subTest(name):
                folder = self.copy(name)
                RELEASE.call("plot", folder)
                pictures = list(PICTURES[result["command"]])
                if (folder / "receivers.csv").exists():
                    pictures.append("receivers.png")
                if result["command"] == "run" and "max_error" in read_json(folder / "summary.json"):
                    pictures.append("error.png")
                for picture in (folder / each for each in pictures):
                    self.assertEqual(picture.read_bytes()[:4], SIGNATURES[picture.suffix])
                for file in stored(name).glob("*.h5"):
                    self.assertEqual((folder / file.name).read_bytes(), file.read_bytes())

    def test_each_snapshot_is_drawn(self) -> None:
        for name in (name for name, result in RESULTS.items() if result["command"] == "run"):
            with self.subTest(name):
                file, output, pictures = self.copy(name) / "solution.h5", self.scratch(), set()
                count = len(contents(file)["time"])
                for number in range(count):
                    RELEASE.call("plot", file, "--snapshot", str(number), "-qo", output)
                    pictures.add((output / "field.png").read_bytes())
                self.assertEqual(len(pictures), count)

    def test_checkpoints_are_continued(self) -> None:
        for name, result in RESULTS.items():
            for ranks in result.get("ranks", [1]) if "continue" in result else []:
                with self.subTest(name, ranks=ranks):
                    self.check_continued(name, ranks)

    def check_continued(self, name: str, ranks: int) -> None:
        result, folder = RESULTS[name], self.copy(name)
        RELEASE.solve(name, folder, "--restart", "--set", result["continue"], ranks=ranks)
        before, after = (read_json(each / "summary.json") for each in (stored(name), folder))
        self.assertEqual((after["status"], after["ranks"]), ("done", ranks))
        self.assertEqual((after["restart_step"], after["dt"]), (before["steps"], before["dt"]))
        self.assert_includes(after["files"], before["files"])
        released = contents(stored(name).parent / "continued.h5")
        fields = {grid: field for grid, field in released.items() if "@" not in grid}
        self.assert_fields(folder, fields, result.get("tolerance", ROUNDING))
        if result["command"] == "run":
            self.assertAlmostEqual(after["time"], released["@time"], 12)
            self.assertEqual(after["energy_initial"], before["energy_initial"])
            self.assert_earlier_output_is_kept(stored(name), folder)

    def test_a_harmonic_checkpoint_gives_back_its_field(self) -> None:
        """Any start converges to the same field, so this restart is given nothing left to do.
        The one pass that it still takes moves the field by less than the stored residual."""
        for name in (name for name, result in RESULTS.items() if result["command"] == "helmholtz"):
            with self.subTest(name):
                folder = self.copy(name)
                RELEASE.solve(name, folder, "--restart", "--set", "helmholtz.tolerance=0.05")
                self.assertEqual(read_json(folder / "summary.json")["iterations"], 0)
                residual = read_json(stored(name) / "summary.json")["iteration_residual"]
                self.assert_fields(folder, last_fields(stored(name)), residual)

    def test_a_fresh_run_writes_every_released_field(self) -> None:
        """It replaces the stored files, which it must know from their summary.json as its own."""
        for name, words, within in variants("results", RESULTS):
            with self.subTest(name, words=words):
                result, folder = RESULTS[name], self.copy(name)
                (folder / "checkpoint.h5").unlink(missing_ok=True)
                RELEASE.solve(name, folder, *words)
                old, new = (read_json(each / "summary.json") for each in (stored(name), folder))
                self.assert_includes(keys(new), keys(old))
                file = "grid.h5" if result["command"] == "grid" else "solution.h5"
                found = contents(folder / file)
                for path, value in contents(stored(name) / file).items():
                    self.assertIn(path, found)
                    if path not in PROVENANCE:
                        self.assertEqual(found[path].dtype, value.dtype, path)
                        self.assertEqual(found[path].shape, value.shape, path)
                    if path.endswith("/mask"):
                        np.testing.assert_array_equal(found[path], value, err_msg=path)
                if result["command"] != "grid":
                    tolerance = old.get("iteration_residual", result.get("tolerance", ROUNDING))
                    self.assert_fields(folder, last_fields(stored(name)), max(tolerance, within))
                for table in stored(name).glob("*.csv"):
                    columns = read_rows(table)[0]
                    self.assertEqual(read_rows(folder / table.name)[0][: len(columns)], columns)

    def test_a_benchmark_is_compared_with_a_fresh_one(self) -> None:
        folder, file = self.scratch(), RELEASE.folder / "bench.json"
        released = read_json(file)
        kernels = [row["kernel"] for row in released["results"]]
        RELEASE.bench(folder, "--only", ",".join(kernels))
        fresh = read_json(folder / "bench.json")
        # Which libraries a version uses is no part of the format.
        self.assert_includes(keys(fresh), keys({**released, "libraries": {}}))
        table = RELEASE.call("bench", "--compare", file, folder / "bench.json")
        lines = {words[0]: words for words in map(str.split, table.splitlines()) if words}
        for row in released["results"]:
            self.assertIn(f"{row['points_per_second'] / 1e6:.1f}", lines[row["kernel"]])


class Commands(Check):
    """What the release accepted still works."""

    def assert_figures(
        self, name: str, found: dict[str, Any], released: dict[str, Any], within: float
    ) -> None:
        tolerance = max(RELEASE.plan["tolerances"].get(name, ROUNDING), within)
        for key, value in released.items():
            if isinstance(value, str | int):
                self.assertEqual(found[key], value, key)
            elif key == "amplification":
                self.assertAlmostEqual(found[key], value, delta=AMPLIFICATION_TOLERANCE)
            else:
                # An error or a sample is as uncertain as the field that it is taken from.
                of_field = key in ("max_error", "errors", "last_samples")
                slack = tolerance * released["max_abs"] if of_field else 0
                factor = RELEASE.plan.get("energy_factors", {}).get(name)
                expected = value * factor if factor and key.startswith("energy") else value
                np.testing.assert_allclose(found[key], expected, tolerance, slack, err_msg=key)

    def test_commands_give_the_released_answers(self) -> None:
        answers = read_json(RELEASE.folder / "answers.json")
        for name, words, within in variants("commands", answers):
            with self.subTest(name, words=words):
                released, found = answers[name], RELEASE.answer(name, self.scratch(), *words)
                self.assert_includes(found["keys"], released["keys"])
                self.assert_includes(found["files"], released["files"])
                for file, columns in released["columns"].items():
                    self.assertEqual(found["columns"][file][: len(columns)], columns)
                self.assert_figures(name, found["figures"], released["figures"], within)
                self.doCleanups()

    def test_every_case_has_an_answer(self) -> None:
        answered = read_json(RELEASE.folder / "answers.json").values()
        cases = [case.stem for case in RELEASE.folder.glob("cases/*.toml")]
        self.assertTrue(cases)
        self.assert_includes((answer["figures"].get("case") for answer in answered), cases)

    def test_every_command_keeps_its_flags(self) -> None:
        found = RELEASE.options()
        for command, flags in read_json(RELEASE.folder / "options.json").items():
            with self.subTest(command):
                self.assert_includes(found.get(command, []), flags)

    def test_info_names_the_version(self) -> None:
        self.assertIn(RELEASE.call("--version").split()[-1], RELEASE.call("info").split())


if __name__ == "__main__":
    unittest.main(argv=[sys.argv[0], *sys.argv[4:]])
