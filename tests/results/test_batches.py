"""A result that is made in a batch is the one that `check` gives."""

import pytest

import shaftopt
from benchmarks import generator
from shaftopt.checks.batches import batches
from shaftopt.results.build import results_of
from shaftopt.search.space import Space
from shaftopt.study.edit import fix


@pytest.mark.parametrize("seed", [6, 15, 63])
def test_a_batch_with_as_many_designs_as_parts_has_each_designs_own_press_fit(seed):
    study = generator.study(seed, varied=True)
    space = Space(study)
    fractions = 0.5 - 0.3 * space.of_kind("bore", "bore_ratio")
    design = fix(study, space.nearest(space.between(fractions, space.low, space.high)).tolist())
    factors = [1.1 + 0.1 * number for number in range(len(study.parts))]
    studies = [shaftopt.with_values(design, {"service_factor": each}) for each in factors]
    ((_, evaluation),) = batches(studies)
    for result, own in zip(results_of(evaluation, studies), studies, strict=True):
        alone = shaftopt.check(own)
        assert any(hub.press_fit for hub in alone.hubs)
        assert result.hubs == alone.hubs and result.warnings == alone.warnings
