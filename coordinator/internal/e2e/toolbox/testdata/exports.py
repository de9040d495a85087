"""Load f.npz and f.vti as their users would, and print what they say of the energy."""

import json

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLImageDataReader

data = np.load("f.npz")
a, kappa = data["amw"], data["kappa"]


def total(links, higgs):
    """The energy as the sum of traces and hopping terms."""
    rho2 = (abs(higgs) ** 2).sum(axis=-1)
    e = (data["lambda"] * (rho2 - data["v"] ** 2) ** 2 + 6 * kappa * rho2).sum()
    for mu in range(3):
        u = links[..., mu, :, :]
        e -= 2 * kappa * np.einsum("...i,...ij,...j", higgs.conj(), u, np.roll(higgs, -1, 2 - mu)).real.sum()
        for nu in range(mu):
            w = links[..., nu, :, :]
            trace = (u @ np.roll(w, -1, 2 - mu) * (w @ np.roll(u, -1, 2 - nu)).conj()).sum(axis=(-2, -1))
            e += 2 * (2 - trace.real).sum()
    return e / (4 * np.pi * a)


def along_mode(step):
    links = data["links"] + step * data["negative_mode_links"]
    links /= np.sqrt(np.linalg.det(links))[..., None, None]
    return total(links, data["higgs"] + step * data["negative_mode_higgs"])


reader = vtkXMLImageDataReader()
reader.SetFileName("f.vti")
reader.Update()
image = reader.GetOutput()
density = vtk_to_numpy(image.GetPointData().GetArray("energy_density"))

step = 0.01
norm = 2 * (abs(data["negative_mode_links"]) ** 2).sum() + 2 * kappa * (abs(data["negative_mode_higgs"]) ** 2).sum()
curvature = (along_mode(step) + along_mode(-step) - 2 * along_mode(0)) / step**2
print(json.dumps({
    "fields": total(data["links"], data["higgs"]),
    "npz_density": data["energy_density"].sum() * a**3,
    "vti_density": density.sum() * np.prod(image.GetSpacing()),
    "omega2": 4 * np.pi * curvature / (a * norm),
}))
