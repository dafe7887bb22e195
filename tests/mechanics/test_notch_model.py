"""The fitted notch model: against FE solutions that it was not fitted to, and its limits."""

import itertools

import numpy as np
import pytest

from fe import reference
from shaftopt.mechanics.notch_model import extra_length_bound, groove, neck, recess, step

TABLES = reference.read(reference.SEPARATE) | reference.read(reference.FRESH)
RADII = np.geomspace(1e-6, 10, 150)[:, None]


def figures(found):
    return found.outer, found.inner, found.extra_length


def geometries(count):
    """D, r, bore, large_bore and bore_fillet over d, inside the fitted range and well past it."""
    rng = np.random.default_rng(1)
    rise, r, fillet = np.exp(rng.uniform(np.log(1e-5), np.log([10, 2, 2]), (count, 3))).T
    bore, large_bore = np.maximum(1 - np.exp(rng.uniform(np.log(1e-3), 1, (2, count))), 0)
    large_bore[::3] = bore[::3]
    rise[::7] = 0
    return 1 + rise, r, bore, large_bore, fillet


def test_every_stored_row_is_read():
    assert sum(len(t.geometry) for t in reference.read(reference.SEPARATE).values()) == 349
    assert sum(len(t.geometry) for t in reference.read(reference.FRESH).values()) > 400


@pytest.mark.parametrize("kind", TABLES)
def test_against_finite_elements(kind):
    table = TABLES[kind]
    factors, extra = reference.errors(kind, table)
    assert factors.min() > -0.02
    # These never go below a long segment's factors, though FE can.
    if kind not in ("collar", "recess", "neck"):
        bore_steps = table.geometry[:, 2] != table.geometry[:, 3]
        assert (factors.max(axis=1) < np.where(bore_steps, 0.25, 0.06)).all()
    if kind == "collar":
        extra = extra[table.geometry[:, 3] <= table.geometry[:, 2]] / 2
    assert kind == "recess" or not (abs(extra) > 1).any()


@pytest.mark.parametrize("kind", ["solid shoulder", "solid groove"])
def test_ordinary_solid_notches_are_tight(kind):
    factors, _ = reference.errors(kind, TABLES[kind])
    assert -0.01 < factors.min() < factors.max() < 0.03


def test_a_larger_fillet_never_raises_a_factor():
    D, r, bore, large_bore, fillet = geometries(300)
    for factors in (
        step(1.0, D, RADII, bore, large_bore, fillet).outer,
        step(1.0, D, r, bore, large_bore, RADII).inner,
        groove(1.0, D, RADII, bore),
    ):
        assert (np.diff(np.log(factors), axis=1) < 1e-13).all()


def test_no_step_is_no_notch():
    bore = np.array([0, 0.5, 0.98])
    found = step(1.0, 1.0, 0.01, bore, bore, 0.01, 0.3)
    assert (found.outer == 1).all() and (found.inner == 1).all() and not found.extra_length.any()
    assert (groove(1.0, 1.0, 0.01, bore) == 1).all()
    assert (neck(0.1, 1.0, 1.0, 0.01, bore) == 1).all()
    for change in (-1e-10, 1e-10):
        found = step(1.0, 1 + 1e-10, 0.01, bore, bore + change, 0.01)
        assert np.maximum(found.outer, found.inner) == pytest.approx(1, abs=1e-3)
        assert found.extra_length == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize("bore", [0.0, 0.3, 0.9])
@pytest.mark.parametrize("change", [(1e-11, 0), (0, 1e-11), (1e-11, 1e-11)])
def test_continuous_as_the_bores_meet(bore, change):
    near = step(1.0, 1.2, 0.02, bore + change[0], bore + change[1], 0.01, 0.2)
    for ours, through in zip(
        figures(near), figures(step(1.0, 1.2, 0.02, bore, bore, 0.01, 0.2)), strict=True
    ):
        assert ours == pytest.approx(through, rel=1e-5)


def test_the_radius_of_a_missing_shoulder_does_not_matter():
    outer = step(1.0, 1.0, np.array([0.0, 0.001, 0.3]), 0.8, 0.3).outer
    assert outer == pytest.approx(np.repeat(outer[:, :1], 3, axis=1))


def test_finite_for_any_input():
    sizes = [0.0, 1e-200, 1e-9, 0.01, 0.9999, 1.0, 3.0, 1e9]
    rise, r, bore, large_bore, other = np.array(list(itertools.product(sizes, repeat=5))).T
    with np.errstate(all="raise", under="ignore"):
        found = step(1.0, 1 + rise, r, bore, large_bore, other, other)
        factors = [
            found.outer,
            found.inner,
            groove(1.0, 1 + rise, r, bore),
            neck(other, 1.0, 1 + rise, r, bore),
        ]
        factors.append(recess(other, 1.0, 1 + rise, r, bore, large_bore, r))
    assert np.isfinite(factors).all() and (np.array(factors) >= 1).all()
    assert np.isfinite(found.extra_length).all() and (found.extra_length >= 0).all()


def test_a_vanishing_ring_is_huge_and_rising():
    D, r, bore, _, fillet = geometries(60)
    large_bore = np.r_[1 - np.geomspace(1e-3, 1e-7, 20), 1, 1.01, 1.5, 4][:, None]
    found = step(1.0, D, r, np.minimum(bore, 0.95), large_bore, fillet)
    worst = np.maximum(found.outer, found.inner)
    assert (np.diff(worst, axis=1) > 0).all() and worst[:, -3:].min() > 1000


def test_sharp_fillets_follow_the_corners_power_law():
    blunt, sharp = step(1.0, 1.5, np.array([1e-4, 1e-6])).outer.T
    assert (sharp / blunt > 100 ** np.array([0.456, 1 / 3, 0.456])).all()


def test_the_bound_on_extra_length_holds():
    D, r, bore, large_bore, fillet = geometries(5000)
    extra = step(1.0, D, r, bore, large_bore, fillet).extra_length
    assert (extra <= extra_length_bound(bore, large_bore)).all()
    assert (extra <= extra_length_bound(0.9 * bore, large_bore + 0.001)).all()


def test_a_narrow_collar_is_as_if_it_were_not_there():
    lengths = np.geomspace(1e-5, 100, 60)
    extra = step(1.0, 1.5, 0.002, large_length=lengths).extra_length
    assert (np.diff(extra) >= 0).all()
    assert (extra <= lengths * (1 - 1.5**-4)).all()
    assert extra[0, 30] == pytest.approx(lengths[30] * (1 - 1.5**-4), rel=0.15)
    assert extra[:, -1] == pytest.approx(step(1.0, 1.5, 0.002).extra_length, rel=1e-4)


@pytest.mark.parametrize("bore", [0.0, 0.8])
def test_a_neck_runs_from_a_groove_to_a_shoulder(bore):
    short = neck(0.04, 1.0, 1.3, 0.02, bore) * step(1.0, 1.3, 0.02, bore).outer
    assert short == pytest.approx(groove(1.0, 1.3, 0.02, bore), rel=0.02)
    assert neck(10.0, 1.0, 1.3, 0.02, bore) == pytest.approx(1, abs=1e-3)


def test_an_answer_depends_on_neither_the_batch_nor_the_scale():
    rows = np.array(geometries(24))
    batch = step(0.04, *(0.04 * rows.reshape(5, 4, 6)))
    assert batch.outer.shape == (3, 4, 6) and batch.extra_length.shape == (2, 4, 6)
    for i, row in enumerate(rows.T):
        for ours, alone, unit in zip(
            figures(batch), figures(step(1.0, *row)), (1, 1, 0.04), strict=True
        ):
            assert ours[:, i // 6, i % 6] == pytest.approx(alone * unit, rel=1e-9, abs=1e-15)
