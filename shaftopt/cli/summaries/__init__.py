"""Results as text for the terminal: a screenful, in the study's units."""

from collections.abc import Iterator

from shaftopt.report.kinds import AnyResult


def summary(result: AnyResult) -> Iterator[str]:
    """The lines to print. None is worked out until it is asked for."""
    match result._kind:
        case "design":
            from shaftopt.cli.summaries.design import design_lines

            yield result.name
            yield from design_lines(result)
        case "train":
            from shaftopt.cli.summaries.train import train_lines

            yield from train_lines(result)
        case "pareto":
            from shaftopt.cli.summaries.explore import front_lines

            yield from front_lines(result)
        case "trade":
            from shaftopt.cli.summaries.explore import trade_lines

            yield from trade_lines(result)
        case "sweep":
            from shaftopt.cli.summaries.sweep import sweep_lines

            yield from sweep_lines(result)
