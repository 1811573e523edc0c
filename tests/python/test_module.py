import gc
import multiprocessing
import os
import pickle
import resource
import runpy
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import numpy as np
import overwave
import pytest

ROOT = Path(__file__).resolve().parents[2]
HOLE = ROOT / "cases/small-hole.toml"
ROD = ROOT / "tests/app/cases/measure/rod.toml"


def room(**more):
    return {
        "domain": {"spacing": 0.05},
        "grid": [
            {"name": "box", "type": "box", "min": [0, 0], "max": [2, 1], "boundary": "neumann"}
        ],
        "source": [{"position": [0.5, 0.5], "wavelet": "ricker", "frequency": 1}],
        "receiver": [{"name": "mic", "position": [1.5, 0.3]}],
        "time": {"end": 3},
        **more,
    }


def last_sample(frequency):
    return overwave.run(room(), {"source.1.frequency": frequency})


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_results_are_the_commands_bit_for_bit_and_nothing_is_written():
    result = overwave.run(ROD)
    assert not os.listdir()
    subprocess.run([os.environ["OVERWAVE_PROGRAM"], "run", ROD, "-q", "-o", "a"], check=True)
    stored = overwave.load("a")
    for name in ("u", "peak", "u_2"):
        assert np.array_equal(result.field("box", name).data, stored.field("box", name).data)
    assert result.field().mask[25, 25] and np.array_equal(result.field().mask, stored.field().mask)
    assert np.array_equal(result.times, stored.times)
    assert np.array_equal(result.traces["a, b"], stored.traces["a, b"])
    assert np.array_equal(result.spectra["a, b"], stored.spectra["a, b"])
    assert np.array_equal(result.target_strength, stored.target_strength)
    assert result.frequencies.tolist() == [0.5, 1, 1.5]
    assert result.sample([0.6, 0.2], "u_1") == pytest.approx(result.spectra["a, b"][1], abs=1e-4)


def test_samples_follow_the_field_across_grids():
    settings = {
        "time.end": 0.01,
        "exact": {"u": "sin(2 * x + y - sqrt(5) * t)"},
        "grid.hole.boundary.inner": "exact",
    }
    points = np.random.default_rng(1).uniform(-1, 1, (40, 50, 2)) ** 3 * 2
    exact = np.sin(points @ [2, 1] - 5**0.5 * 0.01)
    radii = np.linalg.norm(points, axis=-1)
    for result in (overwave.run(HOLE, settings, output="a"), overwave.load("a")):
        samples = pickle.loads(pickle.dumps(result)).sample(points)
        assert np.abs(samples - exact)[radii > 0.01].max() < 1e-6
        assert np.isnan(samples[radii < 0.009]).all() and np.isnan(result.sample([2.1, 0]))
        assert result.plot().images[0].get_array().shape == (500, 500)


def test_arrays_of_any_type_order_and_stride_agree():
    speed = np.ones((21, 41), np.uint8)
    speed[:, 25:] = 2
    traces = []
    for values in (
        speed,
        np.asfortranarray(speed, ">f4"),
        np.repeat(speed, 2, 1)[::-1, ::2],
        speed.tolist(),
    ):
        medium = {"domain.wave_speed": {"values": values, "min": (0, 0), "max": np.array([2, 1])}}
        traces.append(overwave.run(room(), medium).traces["mic"])
    assert all(np.array_equal(trace, traces[0]) for trace in traces)
    assert len(traces[0]) > 1.9 * len(overwave.run(room()).times)


def test_a_signal_may_be_an_array():
    square = (np.pi * (np.arange(400) / 100 - 1.5)) ** 2
    source = {"position": [0.5, 0.5], "values": (1 - 2 * square) * np.exp(-square), "rate": 100}
    given, named = (overwave.run(case).traces["mic"] for case in (room(source=[source]), room()))
    assert np.abs(given - named).max() < 1e-6 * np.abs(named).max()


def test_a_table_of_absorption_may_be_written_in_place():
    table = {"frequencies": [0.5, 1, 2], "values": np.array([0.2, 0.5, 0.7])}
    wall = {"type": "impedance", "absorption": table}
    named = overwave.run(room(boundary={"felt": wall}), {"grid.box.boundary.xmax": "felt"})
    case = room()
    case["grid"][0]["boundary"] = {"xmax": wall, "others": "neumann"}
    for result in (overwave.run(case), overwave.run(room(), {"grid.box.boundary.xmax": wall})):
        assert np.array_equal(result.traces["mic"], named.traces["mic"])


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        (
            {"domain.wave_speed": {"values": [[1, 1], [np.nan, 1]], "min": [0, 0], "max": [2, 1]}},
            r"wave_speed.values holds nan at \[1, 0\]",
        ),
        (
            {"domain.density": {"values": np.ones((3, 3, 3)), "min": [0] * 3, "max": [2] * 3}},
            "domain.density",
        ),
        ({"domain.density": np.ones((3, 3))}, "domain.density is a bare array"),
        ({"domain.spaceing": 1}, "spaceing"),
        (
            {"source": [{"position": [1, 0.5], "values": np.ones((4, 3))}]},
            r"values has the shape \(4, 3\)",
        ),
        ({"time.end": 1j}, "time.end is a complex"),
    ],
)
def test_bad_input_is_named(settings, words):
    with pytest.raises(overwave.InputError, match=words):
        overwave.run(room(), settings)


def test_the_other_commands():
    with pytest.warns(overwave.OverwaveWarning, match="points"):
        overwave.run(room(), {"source.1.frequency": 3})
    assert overwave.stability(room()).summary["verdict"] == "stable"
    assert overwave.modes(room(time=None), 3).omega == pytest.approx(
        [np.pi / 2, np.pi, np.pi], 1e-4
    )
    forced = overwave.helmholtz(room(source=None, helmholtz={"omega": 2, "f": "cos(pi * y)"}))
    exact = np.cos(0.3 * np.pi) / (np.pi**2 - 4)
    assert forced.amplitudes["mic"] == pytest.approx(exact, 1e-4)
    assert forced.sample([1.5, 0.3]) == pytest.approx(exact, 1e-4)


SWEEPS = [
    (ROD, {}, {"incident.frequency": 0.8, "incident.direction": [1, 1]}),
    (
        ROOT / "cases/airfoil-source.toml",
        {"j": 2, "time.end": 1},
        {"source.1.position": [0.1, 0.5]},
    ),
    (
        room(),
        {"scheme.stepping": "implicit", "domain.attenuation": 1, "domain.attenuation_frequency": 1},
        {"source.1.position": [1, 0.1]},
    ),
]


@pytest.mark.filterwarnings("ignore::overwave.OverwaveWarning")
@pytest.mark.parametrize(("case", "settings", "change"), SWEEPS)
def test_a_sweep_equals_new_runs(case, settings, change):
    simulation = overwave.Simulation(case, settings)
    first = simulation.run()
    with pytest.raises(overwave.InputError, match=r"time\.cfl"):
        simulation.reset({"time.cfl": 0.5})
    second, fresh = simulation.run(change), overwave.run(case, settings | change)
    assert np.array_equal(second.field().data, fresh.field().data)
    assert all(np.array_equal(second.traces[name], fresh.traces[name]) for name in fresh.traces)
    assert not np.array_equal(second.field().data, first.field().data)
    assert np.array_equal(simulation.run().field().data, first.field().data)


def test_steps_and_live_views():
    simulation = overwave.Simulation(room())
    simulation.step(3)
    while not simulation.finished:
        simulation.step()
    whole = overwave.run(room())
    assert np.array_equal(simulation.result().traces["mic"], whole.traces["mic"])
    view = np.from_dlpack(simulation.view())
    simulation.view()[...] *= 2
    del simulation
    gc.collect()
    overwave.run(room(), {"source.1.frequency": 0.9})
    assert np.array_equal(view, 2 * whole.field().data)


def test_ctrl_c_stops_a_run_and_other_threads_go_on():
    threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
    start = time.monotonic()
    with pytest.raises(KeyboardInterrupt):
        overwave.run(room(receiver=None), {"time.end": 1e7})
    assert time.monotonic() - start < 60
    assert overwave.run(room()).summary["status"] == "done"


def test_runs_do_not_grow_in_memory():
    def resident_after(runs):
        for _ in range(runs):
            overwave.run(room(source=None), {"time.end": 0.1})
            overwave.Simulation(room())
        return int(Path("/proc/self/statm").read_text().split()[1]) * resource.getpagesize()

    assert -resident_after(50) + resident_after(200) < 2e6


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_multiprocessing(method):
    expected = [last_sample(frequency).traces["mic"][-1] for frequency in (0.8, 1)]
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert [each.traces["mic"][-1] for each in pool.map(last_sample, (0.8, 1))] == expected
        with pytest.raises(overwave.InputError, match="frequency"):
            pool.apply(last_sample, (-1,))


def test_every_rank_gets_the_whole_result():
    # Each rank writes a file of its own, since mpiexec may interleave what they print.
    script = (
        "import os, pathlib, pickle, overwave\n"
        f"result = overwave.run({str(ROD)!r})\n"
        "pathlib.Path(f'{os.getpid()}.pickle').write_bytes(pickle.dumps(result))"
    )
    # os.environ lacks what MPI has since added to this process, which would stop a new mpiexec.
    subprocess.check_call(["mpiexec", "-n", "2", sys.executable, "-c", script], env=dict(os.environ))
    alone = overwave.run(ROD)
    results = [pickle.loads(file.read_bytes()) for file in Path().glob("*.pickle")]
    assert [result.summary["ranks"] for result in results] == [2, 2]
    for result in results:
        assert result.field().sum() == pytest.approx(alone.field().sum())
        assert result.target_strength == pytest.approx(alone.target_strength)


@pytest.mark.filterwarnings("ignore:FigureCanvasAgg")
@pytest.mark.parametrize(
    ("name", "words"), [("lens", "the focus has"), ("moving_source", "y = 0.6"), ("room", "42.8")]
)
def test_examples(name, words, capsys):
    runpy.run_path(str(ROOT / f"examples/python/{name}.py"))
    assert words in capsys.readouterr().out
