"""How many modes a rotor is solved for, and which designs need a finer one."""

import numpy as np

from shaftopt.analysis import torsional_modes
from shaftopt.analysis.dynamics import RESOLUTIONS, Rotor, stubby_from
from shaftopt.arrays import Array, Index, Mask, Number, rows_of
from shaftopt.study.model.study import Study


def modes_for(criticals_below: int) -> int:
    """The coarsest resolution that reaches the first mode above so many."""
    return next((modes for modes in RESOLUTIONS if modes > criticals_below), RESOLUTIONS[-1])


def held_modes(study: Study, criticals_below: int) -> int:
    """The modes that a search judges in a held regime.

    Each span has a first mode, and these lie close together. A solve that saw only the lowest
    would lower the next one at every step.
    """
    return min(criticals_below + max(len(study.bearings) - 1, 1), RESOLUTIONS[-1])


def held_columns(study: Study, criticals_below: int) -> int:
    """Room for `held_modes`. Most regimes have the same, so that they can share a batch."""
    return max(modes_for(held_modes(study, criticals_below) - 1), RESOLUTIONS[1])


def resolved(coarse: Rotor, top: Number, count: int, whirl: bool) -> Array:
    """The critical speeds or torsional frequencies of `count` designs, to the first above `top`.

    Each design keeps the coarsest level that will do, whatever else is in its batch; columns that
    it did not need are infinite. Past the finest level the last column is NaN, which fails. The
    rotor may be one that all the designs share.

    In whirl, a level is not tried if its waves are too long for `top`. And it serves for further
    modes than it was made for, while they lie within its reach: many bearings have many such modes.
    """
    designs, pending, parts = coarse.designs, np.ones(count, dtype=bool), []
    for modes in RESOLUTIONS:
        reach, last = coarse.reach(modes) if whirl else np.inf, modes == RESOLUTIONS[-1]
        rows = (pending & (~np.ravel(reach < top) | last)).nonzero()[0]
        if not rows.size:
            continue
        every = _spectra(coarse, modes, rows, count, whirl)
        found, own_top = every[..., :modes], rows_of(top, rows)
        short = _in_any(found[..., -1:] < own_top)
        if whirl and short.any():
            within = every <= rows_of(np.minimum(reach, stubby_from(designs) / 2), rows)
            arrives = np.asarray((within & (every >= own_top)).any(axis=-1, keepdims=True))
            further = short & ~_in_any(~arrives)
            found, short = _extended(every, modes, within & further[:, None]), short & ~further
        if last:
            found[..., -1:][found[..., -1:] < own_top] = np.nan
        elif short.any():
            rows, found = rows[~short], found[..., ~short, :]
        if len(rows) == count:
            return found
        parts.append((rows, found))
        pending[rows] = False
    width = max(found.shape[-1] for rows, found in parts if rows.size)
    joined = np.full((*parts[0][1].shape[:-2], count, width), np.inf)
    for rows, found in parts:
        joined[..., rows, : found.shape[-1]] = found[..., :width]
    return joined


def _spectra(coarse: Rotor, modes: int, rows: Index, count: int, whirl: bool) -> Array:
    """Those of some designs at one level."""
    designs = coarse.designs

    def find(rotor: Rotor) -> Array:
        if whirl:
            return rotor.critical_speeds(count=RESOLUTIONS[-1])
        return torsional_modes.spectrum(rotor)[..., : RESOLUTIONS[-1]]

    if modes != coarse.modes and designs.study.variables:
        return find(Rotor(designs.picked(rows), modes))
    every = find(coarse if modes == coarse.modes else Rotor(designs, modes))
    return every.take(rows if every.shape[-2] == count else 0 * rows, axis=-2)


def _extended(every: Array, modes: int, further: Mask) -> Array:
    """The first `modes` and some `further` ones, in the columns of the least level with room."""
    kept = further | (np.arange(every.shape[-1]) < modes)
    width = modes_for(int(kept.sum(axis=-1).max()) - 1)
    return padded(np.where(kept, every, np.inf)[..., :width], width)


def _in_any(column: Mask) -> Mask:
    """For each design, whether it holds under any thrust."""
    return np.asarray(column.reshape(-1, column.shape[-2]).any(axis=0))


def padded(speeds: Array, modes: int) -> Array:
    """The same frequencies, with infinite ones added up to so many modes."""
    spare = np.full((*speeds.shape[:-1], modes - speeds.shape[-1]), np.inf)
    return np.concatenate([speeds, spare], axis=-1)
