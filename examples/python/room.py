"""The modes of a room with a sloping ceiling, whose mesh is two arrays."""

import numpy as np
import overwave

floor = np.array([[0, 0, 0], [5, 0, 0], [5, 4, 0], [0, 4, 0]])
ceiling = floor + np.outer([2.5, 3.5, 3.5, 2.5], [0, 0, 1])
quads = np.array(
    [[3, 2, 1, 0], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]]
)
mesh = {
    "vertices": np.vstack([floor, ceiling]),
    "faces": np.vstack([quads[:, :3], quads[:, [0, 2, 3]]]),
}
case = {
    "domain": {"spacing": 0.3, "wave_speed": 343},
    "grid": [{"name": "air", "type": "box", "min": [-0.4] * 3, "max": [5.4, 4.4, 3.9]}],
    "body": [{"name": "room", "domain": "inside", "boundary": "neumann", **mesh}],
}
print("the lowest modes, in Hz:", np.round(overwave.modes(case, 4).omega / (2 * np.pi), 2))
