"""A source moves past a thin wire. The implicit grid round the wire is factored only once."""

import numpy as np
import overwave

wire = {"radius": [0.005, 0.13], "wall_spacing": 0.001, "boundary": {"inner": "dirichlet"}}
simulation = overwave.Simulation(
    {
        "domain": {"spacing": 0.02, "wave_speed": 343},
        "grid": [
            {"name": "air", "type": "box", "min": [-1, -1], "max": [1, 1], "boundary": "absorbing"},
            {"name": "wire", "type": "annulus", **wire},
        ],
        "source": [{"position": [-0.7, 0], "wavelet": "ricker", "frequency": 600}],
        "receiver": [{"name": "mic", "position": [0.7, 0]}],
        "time": {"end": 0.01},
    }
)
for y in np.linspace(0, 0.6, 4):
    result = simulation.run({"source.1.position": [-0.7, y]})
    print(f"y = {y:.1f} m: a peak of {np.abs(result.traces['mic']).max():.3e}")
