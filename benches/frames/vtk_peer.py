"""Draws segments with VTK: one frame for each line that arrives on standard input.

Usage: vtk_peer.py FILE SIDE YAW PITCH RADIUS

FILE holds six 32-bit floats for each segment. With a RADIUS of 0 the segments are unlit lines, and else lit tubes.
Each line of input is the number of degrees to turn by, and is answered when the frame is finished.
"""

import sys

import numpy as np
import vtk
from vtk.util import numpy_support

TUBE_SIDES = 8


def segments(path: str) -> vtk.vtkPolyData:
    ends = np.fromfile(path, dtype=np.float32).reshape(-1, 3)
    points = vtk.vtkPoints()
    points.SetData(numpy_support.numpy_to_vtk(ends, deep=True))
    lines = vtk.vtkCellArray()
    lines.SetData(2, numpy_support.numpy_to_vtkIdTypeArray(np.arange(len(ends)), deep=True))
    data = vtk.vtkPolyData()
    data.SetPoints(points)
    data.SetLines(lines)
    along = np.linspace(0, 1, len(ends), dtype=np.float32)
    data.GetPointData().SetScalars(numpy_support.numpy_to_vtk(along, deep=True))
    return data


def as_tubes(lines: vtk.vtkPolyData, radius: float) -> vtk.vtkPolyData:
    tubes = vtk.vtkTubeFilter()
    tubes.SetInputData(lines)
    tubes.SetRadius(radius)
    tubes.SetNumberOfSides(TUBE_SIDES)
    tubes.Update()
    return tubes.GetOutput()


def main() -> None:
    side, yaw, pitch, radius = map(float, sys.argv[2:])
    lines = segments(sys.argv[1])
    mapper = vtk.vtkPolyDataMapper()
    mapper.SetInputData(as_tubes(lines, radius) if radius else lines)
    mapper.SetStatic(True)
    actor = vtk.vtkActor()
    actor.SetMapper(mapper)
    actor.GetProperty().SetLighting(bool(radius))
    renderer = vtk.vtkRenderer()
    renderer.AddActor(actor)
    window = vtk.vtkRenderWindow()
    window.SetOffScreenRendering(True)
    window.SetMultiSamples(0)
    window.SetSize(int(side), int(side))
    window.AddRenderer(renderer)
    camera = renderer.GetActiveCamera()
    camera.Azimuth(yaw)
    camera.Elevation(pitch)
    renderer.ResetCamera()
    for line in sys.stdin:
        camera.Azimuth(float(line))
        renderer.ResetCameraClippingRange()
        window.Render()
        window.WaitForCompletion()
        print("drawn", flush=True)


if __name__ == "__main__":
    main()
