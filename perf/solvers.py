#!/usr/bin/env python3
"""Measures what implicit steps gain over explicit ones, and what their solvers cost."""

from collections.abc import Iterator

from manual import Table, line, scientific, two_digits
from measure import ROOT, Bench, Summary, main, report, shipped, step_seconds

EXPLICIT = "scheme.stepping=explicit"
IMPLICIT_SHELL = "grid.shell.stepping=implicit"
GMRES = "solver.method=gmres"
# By case: the least gain over explicit steps that we accept, and the gain that the paper reports.
GAINS = {
    "knife-edge": (15, 11),
    "holes-aligned": (3, 2),
    "holes-offset": (3, 2),
    "small-hole": (1, 21),
}
# By case: its settings, and the least gain.
SHELLS = {"sphere-scattering": (("grid.shell.wall_spacing=0.001",), 10), "small-sphere": ((), 4)}
MOST_SHELL_BYTES = 400

GAIN_TABLE = Table(
    "performance.md",
    "speed-up",
    ("case",),
    ("SPIE: set-up, stepping", "explicit: set-up, stepping", "gain", "target", "the paper's gain"),
)
ITERATIONS_TABLE = Table(
    "performance.md", "iterations", ("data",), ("j = 8", "j = 24", "j = 8 on 4 ranks")
)
OPERATOR_TABLE = Table(
    "performance.md",
    "operators",
    ("case", "j"),
    ("error, the paper's", "self-adjoint", "a step, self-adjoint over the paper's"),
)
SHELL_TABLE = Table(
    "performance.md",
    "shells",
    ("case", "solver"),
    ("CFL", "stepping", "error", "gain", "target", "more bytes a point"),
)


def rate(run: Summary) -> float:
    """The seconds of stepping for each unit of simulated time."""
    return step_seconds(run) / float(run["dt"])


def solver(run: Summary) -> str:
    chosen = run["solver"]
    if chosen["method"] == "none":
        return "explicit"
    return f"{chosen['method']}, {chosen['preconditioner']}".removesuffix(", none")


def check_speed_up(bench: Bench) -> Iterator[bool]:
    for name, (least, papers) in GAINS.items():
        runs = spie, plain = bench.quickest(shipped(name), (), (EXPLICIT,))
        times = (
            ", ".join(f"{two_digits(run['seconds'][phase])} s" for phase in ("setup", "stepping"))
            for run in runs
        )
        bench.record(GAIN_TABLE, name, *times, two_digits(rate(plain) / rate(spie)), least, papers)
        measure = "max_error" if "max_error" in spie else "max_abs"
        figures = [
            f"{run['seconds']['stepping']:.3g} s after {run['seconds']['setup']:.2g} s of set-up, "
            f"{measure} {run[measure]:.4g}"
            for run in runs
        ]
        yield report(
            f"{name}: SPIE {figures[0]}; explicit {figures[1]}; the step is "
            f"{spie['dt'] / plain['dt']:.1f} times as long, and stepping "
            f"{rate(plain) / rate(spie):.2f} times as fast, at least {least}",
            rate(plain) >= least * rate(spie),
        )


def check_iterations(bench: Bench) -> Iterator[bool]:
    settings = (GMRES, "scheme.stepping=implicit", "time.cfl=10", "time.end=5.6/j")
    for name, label in (("disk", "an eigenmode"), ("disk-random-implicit", "random")):
        coarse, fine, shared = (
            bench.solve(shipped(name), *settings, f"j={j}", ranks=ranks)["solver"][
                "mean_iterations"
            ]
            for j, ranks in ((8, 1), (24, 1), (8, 4))
        )
        bench.record(ITERATIONS_TABLE, label, *(f"{mean:.1f}" for mean in (coarse, fine, shared)))
        yield report(
            f"{name} at CFL 10: {coarse:.1f} iterations at j = 8, {fine:.1f} at j = 24, and "
            f"{shared:.1f} at j = 8 on 4 ranks; at most 40, 30% more and 50% more",
            max(coarse, fine, shared) <= 40 and fine <= 1.3 * coarse and shared <= 1.5 * coarse,
        )


def check_shells(bench: Bench) -> Iterator[bool]:
    for name, (settings, least) in SHELLS.items():
        ways = (settings, (*settings, EXPLICIT))
        spie, plain = bench.quickest(shipped(name), *ways)
        iterated = bench.solve(shipped(name), *settings, IMPLICIT_SHELL, GMRES)
        for run in (spie, iterated, plain):
            gain = rate(plain) / rate(run)
            extra = run["peak_memory_bytes"] - plain["peak_memory_bytes"]
            size = extra / spie["implicit_points"]
            cfl = two_digits(max(grid["cfl"] for grid in run["grids"]))
            figures = (
                cfl,
                f"{two_digits(run['seconds']['stepping'])} s",
                scientific(run["max_error"]),
            )
            more = (two_digits(gain), least if run is spie else "", two_digits(size))
            bench.record(
                SHELL_TABLE, name, solver(run), *figures, *(("",) * 3 if run is plain else more)
            )
            if run is spie:
                yield report(
                    f"{name}, by {solver(run)}: {gain:.1f} times as fast as explicit steps, at least "
                    f"{least}, with {run['max_error'] / plain['max_error']:.2f} times the error and "
                    f"{size:.0f} more bytes a point",
                    gain >= least
                    and run["max_error"] <= 2 * plain["max_error"]
                    and size <= MOST_SHELL_BYTES,
                )


def check_operators(bench: Bench) -> Iterator[bool]:
    for name, j in (("disk", 8), ("disk-neumann", 8), ("small-hole", 4), ("sphere-scattering", 2)):
        ways = ((f"j={j}", f"scheme.operator={each}") for each in ("paper", "self-adjoint"))
        paper, other = bench.quickest(shipped(name), *ways)
        ratio = step_seconds(other) / step_seconds(paper)
        cells = (
            name,
            j,
            scientific(paper["max_error"]),
            scientific(other["max_error"]),
            f"{ratio:.1f}",
        )
        bench.record(OPERATOR_TABLE, *cells)
        yield report(line(*cells), ratio >= 1 or paper["max_error"] <= other["max_error"])


def check_auto(bench: Bench) -> Iterator[bool]:
    """Each way runs for a few dozen steps, and its set-up and rate give the whole run's time."""
    for case in sorted((ROOT / "cases").glob("*.toml")):
        planned = bench.solve(case, command="grid")
        end = planned["dt"] * planned["planned_steps"]
        steps = max(30, min(200, int(3e7 / planned["active_points"])))
        stiffest = max(grid["cfl"] for grid in planned["grids"]) * 0.999
        stiff = {
            f"grid.{grid['family']}.stepping=implicit"
            for grid in planned["grids"]
            if grid["stepping"] == "implicit" or grid["cfl"] > stiffest
        }
        ways = [(), (*stiff, GMRES)]
        if planned["implicit_points"] < planned["active_points"]:  # else the case forbids it
            ways.append((EXPLICIT,))
        if planned["dimension"] < 3:  # 3D factors take minutes and gigabytes
            ways.append((*stiff, "solver.method=direct"))
        lengths = [steps * bench.solve(case, *way, command="grid")["dt"] for way in ways]
        runs = bench.quickest(
            case, *((*w, f"time.end={min(t, end)}") for w, t in zip(ways, lengths))
        )
        times = [run["seconds"]["setup"] + rate(run) * end for run in runs]
        others = ", ".join(f"{solver(run)} {time:.3g} s" for run, time in zip(runs[1:], times[1:]))
        best = min(
            time
            for run, time in zip(runs, times)
            if run is runs[0] or solver(run) != solver(runs[0])
        )
        yield report(
            f"{case.stem}: auto ({solver(runs[0])}) {times[0]:.3g} s; {others}",
            times[0] <= 1.2 * best,
        )


if __name__ == "__main__":
    main(
        __doc__,
        {
            "speed-up": check_speed_up,
            "iterations": check_iterations,
            "shells": check_shells,
            "operators": check_operators,
            "auto": check_auto,
        },
    )
