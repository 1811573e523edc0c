"""A lens, given as an array, brings a pulse to a focus."""

import numpy as np
import overwave
from matplotlib import pyplot

x, y = np.meshgrid(np.linspace(-0.02, 0.04, 301), np.linspace(-0.02, 0.02, 201))
speed = 1500 - 400 * np.exp(-(x**2 + y**2) / 0.007**2)
corners = {"min": [-0.02, -0.02], "max": [0.04, 0.02]}
case = {
    "title": "The peak pressure behind a lens",
    "domain": {"spacing": 2.5e-4, "wave_speed": {"values": speed, **corners}},
    "grid": [{"name": "water", "type": "box", "boundary": "absorbing", **corners}],
    "incident": {"wavelet": "ricker", "frequency": 2e5},
    "time": {"end": 5.5e-5},
    "output": {"peak": True},
}
result = overwave.run(case)
print(f"the focus has {result.field('water', 'peak').max():.2f} times the incident pressure")
result.plot(name="peak")
pyplot.show()
