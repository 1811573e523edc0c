"""Reads 2D and 3D results with VTK's own XDMF reader and with h5py. Usage: read_back.py PROGRAM"""

import os
import subprocess
import sys
import tempfile
import unittest
from collections.abc import Iterator
from pathlib import Path
from typing import Any

try:
    import h5py
    import numpy as np
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline
    from vtkmodules.vtkIOXdmf2 import vtkXdmfReader
except ImportError as error:
    print(f"{error}; scripts/test installs the readers")
    sys.exit(1 if os.environ.get("OVERWAVE_NEED_READERS") else 77)

# The wave is unlike along each axis, so that swapped axes or a shifted origin show as errors.
CASE = """
exact.u = "sin(1.2 * x + 0.9 * y + {kz} * z - sqrt(2.25 + {kz}^2) * t)"
domain.spacing = {spacing}
time.end = 0.3
output = {{ snapshots = 3, pictures = false }}

[[grid]]
name = "salle d-été"
type = "box"
min = {low}
max = {high}
boundary = "exact"

[[grid]]
name = "body"
type = "{body}"
center = {center}
radius = [0.5, 0.8]
boundary.inner = "exact"
"""
PLANE: dict[str, Any] = {
    "kz": 0,
    "spacing": 0.05,
    "low": [-1.5, -1.2],
    "high": [2, 1.6],
    "body": "annulus",
    "center": [0.2, 0.1],
}
SPACE: dict[str, Any] = {
    "kz": 0.5,
    "spacing": 0.1,
    "low": [-1.5, -1.6, -1.8],
    "high": [2.1, 1.8, 1.7],
    "body": "sphere",
    "center": [0.2, 0.1, -0.05],
}


def blocks(data: Any) -> Iterator[tuple[str, Any]]:
    """The component grids in what a reader gives, with their names."""
    leaf = data.NewIterator()
    leaf.InitTraversal()
    while not leaf.IsDoneWithTraversal():
        # From the second time on, the reader adds "[n]" to each name.
        name = leaf.GetCurrentMetaData().Get(data.NAME()).split("[")[0]
        yield name, leaf.GetCurrentDataObject()
        leaf.GoToNextItem()


def stored_points(grid: Any) -> Any:
    """The nodes of a group of the HDF5 file, as rows of x, y and z."""
    shape = grid["mask"].shape
    if "origin" in grid.attrs:
        indices = np.indices(shape)[::-1]
        axes = [o + h * i for o, h, i in zip(grid.attrs["origin"], grid.attrs["spacing"], indices)]
    else:
        axes = [grid[name][:] for name in "xyz"[: len(shape)]]
    return np.stack([axis.ravel() for axis in [*axes, np.zeros(shape)][:3]], axis=1)


class ReadBack(unittest.TestCase):
    def solve(self, command: str, scene: dict[str, Any]) -> Path:
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (folder / "case.toml").write_text(CASE.format(**scene), "utf-8")
        subprocess.run([sys.argv[1], command, folder / "case.toml", "-qo", folder], check=True)
        return folder

    def check_grid(self, block: Any, grid: Any, scene: dict[str, Any]) -> Any:
        """Compares the nodes and the blanking, and returns the nodes as VTK has them."""
        count = block.GetNumberOfPoints()
        points = np.array([block.GetPoint(n) for n in range(count)])
        np.testing.assert_allclose(points, stored_points(grid), atol=1e-6)
        mask = grid["mask"][:].ravel()
        np.testing.assert_array_equal(vtk_to_numpy(block.GetPointData().GetArray("mask")), mask)
        ghosts = block.GetPointGhostArray()
        hidden = vtk_to_numpy(ghosts) & 2 > 0 if ghosts else np.zeros(count, bool)
        np.testing.assert_array_equal(hidden, mask == 0)
        self.assertEqual(block.HasAnyBlankPoints(), hidden.any())
        radius = np.linalg.norm(points - [*scene["center"], 0][:3], axis=1)
        self.assertTrue(hidden[radius < 0.499].all())
        self.assertEqual((radius < 0.499).any(), "origin" in grid.attrs)
        return points

    def check_run(self, scene: dict[str, Any], grids: int) -> None:
        folder = self.solve("run", scene)
        file = self.enterContext(h5py.File(folder / "solution.h5"))
        reader = vtkXdmfReader()
        reader.SetFileName(str(folder / "solution.xdmf"))
        reader.UpdateInformation()
        times = reader.GetOutputInformation(0).Get(vtkStreamingDemandDrivenPipeline.TIME_STEPS())
        np.testing.assert_allclose(times, file["time"][:], rtol=1e-12)
        self.assertEqual((len(times), times[0], times[-1]), (4, 0, 0.3))
        k = np.array([1.2, 0.9, scene["kz"]])
        for number, time in enumerate(times):
            reader.UpdateTimeStep(time)
            found = dict(blocks(reader.GetOutputDataObject(0)))
            self.assertEqual(set(found), set(file["grids"]))
            self.assertEqual(len(found), grids)
            for name, block in found.items():
                grid = file["grids"][name]
                points = self.check_grid(block, grid, scene)
                u = vtk_to_numpy(block.GetPointData().GetArray("u"))
                np.testing.assert_array_equal(u, grid[f"u/{number}"][:].ravel())
                exact = np.sin(points @ k - np.linalg.norm(k) * time)
                np.testing.assert_allclose(u, exact * (grid["mask"][:].ravel() > 0), atol=1e-3)

    def test_a_run_in_2d(self) -> None:
        self.check_run(PLANE, grids=2)

    def test_a_run_in_3d(self) -> None:
        self.check_run(SPACE, grids=4)

    def test_the_surface_of_a_cut_body(self) -> None:
        for scene, size, cells in ((PLANE, [0.5, 0.4], 4), (SPACE, [0.5, 0.4, 0.3], 12)):
            folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
            box = CASE.format(**scene).rpartition("[[grid]]")[0].replace('"exact"', '"neumann"')
            body = f'[[body]]\nname = "b"\nshape = "box"\nsize = {size}\nboundary = "neumann"\n'
            (folder / "case.toml").write_text(box + body, "utf-8")
            subprocess.run([sys.argv[1], "run", folder / "case.toml", "-qo", folder], check=True)
            reader = vtkXdmfReader()
            reader.SetFileName(str(folder / "solution.xdmf"))
            reader.Update()
            surface = dict(blocks(reader.GetOutputDataObject(0)))["surface of bodies"]
            self.assertEqual(surface.GetNumberOfCells(), cells)
            self.assertEqual(surface.GetCell(0).GetNumberOfPoints(), len(size))
            np.testing.assert_allclose(2 * np.array(surface.GetBounds()[1::2]), [*size, 0][:3], 1e-6)

    def test_a_grid_alone(self) -> None:
        folder = self.solve("grid", PLANE)
        file = self.enterContext(h5py.File(folder / "grid.h5"))
        reader = vtkXdmfReader()
        reader.SetFileName(str(folder / "grid.xdmf"))
        reader.Update()
        found = dict(blocks(reader.GetOutputDataObject(0)))
        self.assertEqual(set(found), {"salle d-été", "body"})
        for name, block in found.items():
            self.check_grid(block, file["grids"][name], PLANE)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
