"""Save magnetic.npz in the forms that another program might give it, and a step each way along its negative mode."""

from collections.abc import Iterable

import numpy as np

exported = dict(np.load("magnetic.npz"))
data = {name: array for name, array in exported.items() if not name.startswith(("negative_mode", "energy"))}
random = np.random.default_rng(1)
shape = data["higgs"].shape[:3]


def ahead(array: np.ndarray, mu: int) -> np.ndarray:
    return np.roll(array, -1, axis=2 - mu)


def save(name: str, without: Iterable[str] = (), **changed: np.ndarray | float) -> None:
    np.savez(name, **{key: array for key, array in (data | changed).items() if key not in without})


def varied(step: float) -> dict[str, np.ndarray]:
    fields = {name: data[name] + step * exported["negative_mode_" + name] for name in ("links", "higgs", "hypercharge")}
    fields["links"] /= np.sqrt(np.linalg.det(fields["links"]))[..., None, None]
    return fields


save("forth", **varied(0.01))
save("back", **varied(-0.01))
save("turns", hypercharge=data["hypercharge"] + 2 * np.pi * random.integers(-3, 4, (*shape, 3)))
save("rolled", **{name: np.roll(data[name], (3, 5, 2), axis=(0, 1, 2)) for name in ("links", "higgs", "hypercharge")})

monopoles = data["hypercharge"].copy()
monopoles[2, 2, 2, :2] += (2, -2)
save("monopoles", hypercharge=monopoles)
save("reversed", hypercharge=-data["hypercharge"])
save("axes", hypercharge=data["hypercharge"].transpose(0, 2, 1, 3)[..., (1, 0, 2)],
     links=data["links"].transpose(0, 2, 1, 3, 4, 5), higgs=data["higgs"].transpose(0, 2, 1, 3))
save("complex", hypercharge=np.exp(-1j * data["hypercharge"]))
save("misshapen", hypercharge=data["hypercharge"][..., :2])
save("nan", hypercharge=data["hypercharge"] * np.nan)
save("other-flux", flux=1)
save("zero-angle", sin2_theta=0, flux=0)
save("no-hypercharge", ["hypercharge"])

alpha = random.uniform(-np.pi, np.pi, shape)
row = random.normal(size=(*shape, 2)) + 1j * random.normal(size=(*shape, 2))
row /= np.linalg.norm(row, axis=-1, keepdims=True)
g = np.stack([row, np.stack([-row[..., 1], row[..., 0]], axis=-1).conj()], axis=-2)
data["links"] = np.stack([g @ data["links"][:, :, :, mu] @ ahead(g, mu).conj().swapaxes(-1, -2) for mu in range(3)], axis=3)
data["higgs"] = np.einsum("...ij,...j", g, data["higgs"]) * np.exp(1j * alpha)[..., None]
data["hypercharge"] = data["hypercharge"] + np.stack([ahead(alpha, mu) - alpha for mu in range(3)], axis=-1)
save("gauged")
data["hypercharge"] = np.asfortranarray(np.angle(np.exp(1j * data["hypercharge"])))
save("compact")
save("doubled", higgs=2 * data["higgs"])
save("no-flux", ["flux"])
save("no-angle", ["sin2_theta"])
save("no-higgs", ["higgs"])
