"""A finite difference changes few joints, so the notch model is asked once for all the rest."""

from collections.abc import Callable, Sequence

import numpy as np

from shaftopt.arrays import Array, Index

Spread = Callable[[Array], Array]  # from results at the distinct joints to those at all
_MANY = 150  # joints in a batch, from which it pays to look for equal ones


def distinct_joints(alike: Index | None, *sizes: Array) -> tuple[Sequence[Array], Spread]:
    """The (designs, joints) `sizes`, without those that equal the ones of the design `alike`."""
    if alike is None or sizes[0].size < _MANY:
        return sizes, lambda found: found
    table, index = np.array(sizes), np.arange(sizes[0].size).reshape(sizes[0].shape)
    source = np.where((table == table[:, alike]).all(axis=0), index[alike], index)
    own = (source == index).ravel()
    place = (own.cumsum() - 1).take(source)
    kept = table.reshape(len(table), -1).compress(own, axis=1)
    return list(kept), lambda found: found.take(place, axis=-1)
