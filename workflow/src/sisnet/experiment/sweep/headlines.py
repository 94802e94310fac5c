"""The table of each study that a sweep compares, and the scores in it that are drawn."""

from typing import NamedTuple


class Headline(NamedTuple):
    table: str
    # The columns drawn, with the titles of their axes.
    scores: dict[str, str]
    # The columns that tell the lines apart. Other rows of one line are averaged.
    lines: tuple[str, ...] = ("method",)
    # The rows that are drawn, as a query of pandas.
    drawn: str | None = None


_RIGHT = {"accuracy": "share of classes right"}
_COVERED = {"cover_90": "coverage of 90% forecasts"}
_OVERALL = "network_class == 'all'"

# Of a study's headlines, the first whose table the config asks for.
HEADLINES = {
    "classification": [Headline("methods", _RIGHT)],
    "forecasting": [
        Headline("coverage", _COVERED | {"wis": "WIS"}, drawn="set == 'fresh scenarios'")
    ],
    "atlas": [Headline("accuracy", _RIGHT, ("method", "population"), _OVERALL)],
    "observation": [Headline("summary", _RIGHT | _COVERED, ("recording",), "method == 'modelled'")],
    "stress": [
        Headline("any_network", _COVERED, ("networks",), "kind.str.startswith('six kinds')"),
        Headline("verdicts", {"misfit": "share flagged"}),
    ],
    "immunity": [Headline("summary", _RIGHT | _COVERED, ("recording", "population"))],
    "backtest": [Headline("summary", {"ratio": "score over the flat baseline's"} | _COVERED)],
    "interventions": [
        Headline("summary", {"error": "mean error"} | _COVERED, ("disease", "method"))
    ],
    "reconstruction": [Headline("noise", {"f1": "mean F1 of the links"}, ("method", "fault"))],
    "link_checks": [Headline("coverage", {"beta": "coverage of the rate by a link"}, ("record",))],
    "comparison": [Headline("summary", {"strong": "share with strong evidence"}, ("scenario",))],
    "rewiring": [Headline("auroc", {"auroc": "mean AUROC"}, ("initial_share",))],
}
