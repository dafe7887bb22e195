"""The summaries of a Pareto front and of a trade."""

from collections.abc import Iterator

from shaftopt.cli.summaries import blocks
from shaftopt.cli.terminal import table
from shaftopt.explore.pareto.objectives import shown
from shaftopt.explore.pareto.result import Front, governing_limit, governing_utilisation
from shaftopt.explore.trade.result import Row, Trade
from shaftopt.report.lengths import bore_size, exact
from shaftopt.report.verdict import in_words, percent, verdict
from shaftopt.units.display import show

_MOST_DESIGNS = 12


def front_lines(front: Front) -> Iterator[str]:
    found, miss = verdict(front), front.nearest_miss
    return blocks.paragraphs(
        (front.study.name, blocks.headline(found)),
        _designs(front) if front.feasible else (),
        found.remarks,
        blocks.governing(miss.governing if miss else (), front.study.units),
        found.remedies,
        blocks.unchecked(found),
        blocks.warnings(found),
    )


def _designs(front: Front) -> Iterator[str]:
    """An even sample of the designs, and the knee."""
    last = len(front.designs) - 1
    chosen = {round(step * last / (_MOST_DESIGNS - 1)) for step in range(_MOST_DESIGNS)}
    rows = [["design", *front.objectives, "governing limit", "used", ""]]
    for index in sorted(chosen | {front.knee or 0}):
        design, values = (
            front.designs[index],
            zip(front.objectives, front.values[index], strict=True),
        )
        figures = [shown(front.study, *each) for each in values]
        limit = governing_limit(design), percent(governing_utilisation(design))
        rows.append([str(index + 1), *figures, *limit, "knee" * (index == front.knee)])
    return table(rows, ">" * (1 + len(front.objectives)) + "<><")


def trade_lines(trade: Trade) -> Iterator[str]:
    found, units = verdict(trade), trade.study.units
    rows = [["", "material", "mass", "largest diameter", "largest bore", "governing limit"]]
    for pair in trade.materials:
        for name, result in (("solid", pair.solid), ("hollow", pair.hollow)):
            row = Row.of(result, 0.0)
            cells = [
                show(row.mass_kg, "kg", units) if row.mass_kg else "–",
                exact(row.diameter_m, units) if row.diameter_m else "–",
                bore_size(row.bore_m, units) if row.bore_m else "–",
            ]
            limit = row.governing if result.feasible else f"fails on {in_words(row.governing)}"
            rows.append([name, row.material, *cells, limit])
    return blocks.paragraphs(
        [blocks.headline(found)],
        table(rows, "<<>>><"),
        (*found.remarks, *found.remedies),
        blocks.unchecked(found),
        blocks.warnings(found),
    )
