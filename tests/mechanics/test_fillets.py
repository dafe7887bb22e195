import numpy as np
import pytest

from shaftopt.mechanics import fillets, notch_model


@pytest.mark.parametrize("hollow", [False, True])
@pytest.mark.parametrize(("kt", "kts"), [(1.7, 1.5), (2.7, np.inf), (np.inf, 1.3), (1.2, 2.0)])
def test_the_fillet_gives_the_stated_factor(kt, kts, hollow):
    rng = np.random.default_rng(0)
    d = rng.uniform(0.01, 0.3, 2000)
    large, bore = d * (1 + 10 ** rng.uniform(-3, 0.5, len(d))), d * rng.uniform(0, 0.97, len(d))
    fillet = fillets.for_factors(((kt, kts),), 0, d, large, bore * hollow)
    bending, torsion, _ = notch_model.step(d, large, fillet, bore * hollow).outer
    used = np.maximum(bending / kt, torsion / kts)
    sharpest, roundest = (np.isclose(fillet / d, end) for end in fillets.RANGE)
    assert used[~sharpest & ~roundest] == pytest.approx(1.0, abs=3e-3)
    assert (used[sharpest] < 1.003).all() and (used[roundest] > 0.997).all()
