#!/usr/bin/env python3
"""Fills a release's folder with what that release's own program writes. Files that are already
there are kept."""

import argparse
import json
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

import h5py
from release import Release, last_fields, read_json


def record_result(release: Release, name: str, scratch: Path) -> None:
    folder = release.folder / "results" / name
    if (folder / "stored").exists():
        return
    release.solve(name, folder / "stored")
    if setting := release.plan["results"][name].get("continue"):
        shutil.copytree(folder / "stored", scratch)
        release.solve(name, scratch, "--restart", "--set", setting)
        summary = read_json(scratch / "summary.json")
        with h5py.File(folder / "continued.h5", "w") as file:
            file.update(last_fields(scratch))
            if summary["command"] == "run":
                file.attrs["time"] = summary["time"]


def record_answers(release: Release, scratch: Path) -> None:
    """One line for each command keeps the file short."""
    answers = {name: release.answer(name, scratch / name) for name in release.plan["commands"]}
    lines = [f"{json.dumps(name)}: {json.dumps(answer)}" for name, answer in answers.items()]
    (release.folder / "answers.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the release's folder, with its release.toml")
    parser.add_argument("program", type=Path, help="overwave, built from that release's commit")
    options = parser.parse_args()
    release = Release(options.folder, options.program)
    with TemporaryDirectory() as scratch:
        for name in release.plan["results"]:
            record_result(release, name, Path(scratch, "results", name))
        if not (release.folder / "answers.json").exists():
            record_answers(release, Path(scratch, "commands"))
        if not (release.folder / "options.json").exists():
            (release.folder / "options.json").write_text(json.dumps(release.options()) + "\n")
        if not (release.folder / "bench.json").exists():
            release.bench(Path(scratch, "bench"))
            shutil.copy(Path(scratch, "bench/bench.json"), release.folder)


if __name__ == "__main__":
    main()
