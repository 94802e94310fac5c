"""The result of `plan`."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any

from sisnet.api.in_words import aligned, paragraph

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Of how often a design finds hubs: under the first it is nearly useless for them.
_USEFUL, _ENOUGH = 0.15, 0.8


@dataclass(frozen=True)
class Design:
    """One way to survey, and what `fit` would make of it.

    - `tested`, `visits`, `duration`, `start`: so many people at each of so many even visits, over
      this time, from the "rise" or the "plateau". For counts of cases, `tested` is None.
    - `found`, `false`: how often `unequal_contacts` passes 0.9 with hubs, and without. Each is of
      `runs` epidemics, and has its standard error in `found_error` and `false_error`.
    - `widths`: of the 90% intervals of `degree_cv` and `r0`: the `mean`, its standard `error`, and
      the width under the `prior`.
    """

    tested: int | None
    visits: int
    duration: float
    start: str
    runs: int
    found: float
    found_error: float
    false: float
    false_error: float
    widths: Mapping[str, Mapping[str, float]]

    def to_dict(self) -> dict[str, Any]:
        """One line of `sisnet plan --json`."""
        return asdict(self)


@dataclass(frozen=True, repr=False)
class Plan(Sequence[Design]):
    """A sequence of designs. `print` gives them as a table.

    - `designs`: a `Design` for each pair of `tested` and `visits`.
    - `assumptions`, `warnings`: sentences on what was simulated, and on what would tell more.
    """

    designs: tuple[Design, ...]
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]

    def __len__(self) -> int:
        return len(self.designs)

    def __getitem__(self, index: Any) -> Any:
        return self.designs[index]

    def __repr__(self) -> str:
        first = self.designs[0]
        rows = [
            [
                "tested",
                "visits",
                "every",
                "hubs found",
                "falsely",
                *(f"width of {name}" for name in first.widths),
            ]
        ]
        for one in self.designs:
            rows.append([
                f"{one.tested:,}" if one.tested else "all", str(one.visits),
                f"{one.duration / (one.visits - bool(one.tested)):.3g}",
                f"{one.found:.0%} ± {one.found_error:.0%}",
                f"{one.false:.0%} ± {one.false_error:.0%}",
                *("{mean:.2f} ± {error:.2f}".format(**own) for own in one.widths.values()),
            ])  # fmt: skip
        rows.append(
            ["no survey", *[""] * 4, *(f"{own['prior']:.2f}" for own in first.widths.values())]
        )
        warnings = [paragraph(f"! {one}") for one in self.warnings]
        return "\n".join([*aligned(rows), "", *warnings, paragraph(" ".join(self.assumptions))])

    def plot(self, figure: Any = None) -> "Figure":
        """How often hubs are found, and the widths, against the tests that each design takes."""
        from sisnet.plots.plan import draw_designs

        return draw_designs(figure, [one.to_dict() for one in self.designs])


def advice(designs: Sequence[Design], doubts: Sequence[str]) -> tuple[str, ...]:
    """`doubts` are the flags for what `fit` was not told."""
    best, said = max(one.found for one in designs), []
    is_late = designs[0].start == "plateau"
    if best < _USEFUL:
        cause = (
            "The contacts show in the early rise, which a survey that starts after it misses."
            if is_late
            else "Test more people, or more often."
        )
        said.append(f"These designs are nearly useless for finding hubs. {cause}")
    if best < _ENOUGH and doubts and not is_late:
        said.append(
            "`fit` doubts what it is not told, and that can cost more than a small sample does. "
            f"Add what you will know for sure: {', '.join(doubts)}."
        )
    return tuple(said)
