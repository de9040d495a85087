"""Save altered copies of f.npz."""

import numpy as np

data = np.load("f.npz")
links, higgs, model = data["links"], data["higgs"], {"mh": data["mh"], "amw": data["amw"]}

q = np.random.default_rng(1).normal(size=(4, *higgs.shape[:3]))
w, x, y, z = q / np.linalg.norm(q, axis=0)
g = np.moveaxis(np.array([[w + 1j * z, y + 1j * x], [-y + 1j * x, w - 1j * z]]), (0, 1), (-2, -1))
turned = np.stack([g @ links[..., mu, :, :] @ np.roll(g, -1, 2 - mu).conj().swapaxes(-1, -2) for mu in range(3)], axis=3)
np.savez_compressed("gauged.npz", links=np.asfortranarray(turned), higgs=np.einsum("...ij,...j", g, higgs), **model)

shift = {"shift": (-7, 5, 3), "axis": (0, 1, 2)}
np.savez("moved.npz", links=np.roll(links, **shift), higgs=np.roll(higgs, **shift), **model)
np.savez("overflow.npz", links=links, higgs=higgs * 1e120, **model)
np.savez("su3.npz", links=np.broadcast_to(np.eye(3, dtype=complex), (4, 4, 4, 3, 3, 3)))
links[1, 2, 3, 0, 0, 0] = np.nan
np.savez("nan.npz", links=links)
