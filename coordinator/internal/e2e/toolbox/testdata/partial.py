"""Saves archives that leave something out, or get it wrong. Reads f.npz."""

import numpy as np

field = np.load("f.npz")
links, higgs, mh, amw = (field[name] for name in ("links", "higgs", "mh", "amw"))
unit = np.broadcast_to(np.eye(2, dtype=complex), (8, 8, 8, 3, 2, 2))

np.savez("unit.npz", links=unit, mh=1, amw=0.5)
np.savez("unit-frozen.npz", links=unit, mh=np.inf, amw=0.5)
np.savez("unit-box.npz", links=unit, mh=1, ml=4)
np.savez("unit-mass.npz", links=unit, mh=1)
np.savez("unit-spacing.npz", links=unit, amw=0.5)
np.savez("unit-bare.npz", links=unit)

np.savez("mass.npz", links=links, higgs=higgs, mh=mh)
np.savez("spacing.npz", links=links, higgs=higgs, amw=amw)
np.savez("bare.npz", links=links, higgs=higgs)
np.savez("misspelt.npz", links=links, Higgs=higgs, mh=mh, amw=amw)
np.savez("halved.npz", links=links, higgs=higgs / np.sqrt(2), mh=mh, amw=amw)
np.savez("other-gauge.npz", links=links, higgs=np.roll(higgs, 1, axis=0) * (-1) ** np.arange(higgs.shape[2])[:, None], mh=mh, amw=amw)
