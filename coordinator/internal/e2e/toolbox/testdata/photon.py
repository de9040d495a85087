"""Load f.vti with VTK, and print its energy, its couplings and what it says of the photon's field."""

import json

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLImageDataReader

reader = vtkXMLImageDataReader()
reader.SetFileName("f.vti")
reader.Update()
image = reader.GetOutput()
points = image.GetPointData()
nx, ny, nz = image.GetDimensions()
a = image.GetSpacing()[0]
assert points.GetVectors().GetName() == "photon_field"
field = vtk_to_numpy(points.GetVectors()).reshape(nz, ny, nx, 3)

found = {name: image.GetFieldData().GetArray(name).GetValue(0) for name in ("sin2_theta", "flux", "eb")}
found["energy"] = vtk_to_numpy(points.GetArray("energy_density")).sum() * a**3
found["mode"] = np.linalg.norm(vtk_to_numpy(points.GetArray("negative_mode")))
# The far line of plaquettes lies between the four edges of the box.
found["moment"] = -ny * nz * a**3 * (field[0, 0, :, 0] - found["eb"]).sum() / (4 * np.pi * found["sin2_theta"])
# Beside the core and ahead of it, a dipole's field points away from the axis.
found["outwards_y"] = field[nz // 2, ny // 2 + 2, nx // 2 + 2, 1]
found["outwards_z"] = field[nz // 2 + 2, ny // 2, nx // 2 + 2, 2]
print(json.dumps(found))
