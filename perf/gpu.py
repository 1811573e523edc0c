#!/usr/bin/env python3
"""Prints the modelled time of a step of each shipped case on an A100 and an MI250X, after
scripts/test. It is the planner's model, not a measurement: nothing runs on a GPU."""

import subprocess
from collections.abc import Iterator

from manual import Table, line, two_digits
from measure import ROOT, Bench, main, report

GPUS = ("A100", "MI250X")
STIFF = ("small-hole", "holes-aligned", "holes-offset", "knife-edge")
TABLE = Table(
    "gpu.md",
    "gpu-model",
    ("case", "solver"),
    (*(f"{gpu}, modelled µs a step" for gpu in GPUS), *(f"{gpu}, modelled gain" for gpu in GPUS)),
)


def model(bench: Bench) -> Iterator[bool]:
    print("A model, not a measurement.", *TABLE.head(), sep="\n")
    gains: dict[str, list[float]] = {}
    for case in sorted((ROOT / "cases").glob("*.toml")):
        printed = subprocess.check_output(
            [bench.program.with_name("overwave-gpu-model"), case], text=True
        )
        rows = {(words[0], words[1]): words for words in map(str.split, printed.splitlines())}
        if not rows:
            continue
        step = {key: float(words[3]) for key, words in rows.items()}
        run = {key: step[key] * int(words[5]) for key, words in rows.items()}
        gains[case.stem] = [run[gpu, "explicit"] / run[gpu, "default"] for gpu in GPUS]
        solver = rows[GPUS[0], "default"][2]
        cells = (
            case.stem,
            solver,
            *(two_digits(step[gpu, "default"]) for gpu in GPUS),
            *("" if solver == "none" else two_digits(gain) for gain in gains[case.stem]),
        )
        print(line(*cells), flush=True)
        bench.record(TABLE, *cells)
    for name in STIFF:
        yield report(f"by the model, SPIE beats explicit steps on {name}", min(gains[name]) > 1)


if __name__ == "__main__":
    main(__doc__, {"model": model})
