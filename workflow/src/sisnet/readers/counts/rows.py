"""One series' rows, as the rules pass them on to each other."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from sisnet.epidemics.periods import Periods
from sisnet.readers.counts.parsed import COUNT, Parsed
from sisnet.readers.tables.cells import and_more
from sisnet.runtime.arrays import Bools, Floats, Ints
from sisnet.runtime.errors import InputError

_DAYS = {"day": 1.0, "week": 7.0, "month": 30.4}


@dataclass(slots=True)
class Rows:
    """Each array has an entry for each row. A row whose count is NaN is blank."""

    table: Parsed
    name: str
    # The rows' positions in the table.
    at: Ints
    times: Floats
    numbers: Floats
    # Blank though its time is past, and so never a time to forecast.
    is_withheld: Bools
    kind: str | None
    periods: Periods | None = None
    notes: list[str] = field(default_factory=list)
    _counted: Ints | None = None

    @property
    def counts(self) -> Floats:
        return self.numbers[:, COUNT]

    @property
    def counted(self) -> Ints:
        """The places of the rows that have a count."""
        if self._counted is None:
            self._counted = (~np.isnan(self.counts)).nonzero()[0]
        return self._counted

    @property
    def unit(self) -> str | None:
        return self.periods.unit if self.periods else self.table.times.unit

    @property
    def days(self) -> float:
        """In the unit of time; NaN where that is unknown."""
        return _DAYS.get(str(self.unit), np.nan)

    @property
    def gaps(self) -> Floats:
        """Between the rows, until the last count."""
        last = self.counted[-1] if len(self.counted) else 0
        return self.times[1 : last + 1] - self.times[:last]

    def keep(self, places: Any) -> None:
        self.at, self.times, self._counted = self.at[places], self.times[places], None
        self.numbers, self.is_withheld = self.numbers[places], self.is_withheld[places]

    def withhold(self, places: Any, why: str, advice: str = "") -> None:
        self.notes.append(f"left out {why}: {self.listed(places)}{advice}")
        self.numbers[places, COUNT], self.is_withheld[places], self._counted = np.nan, True, None

    def listed(self, places: Any) -> str:
        column, own = self.table.count, self.at[places]
        under = f", column {column.headings[own.min()]!r}" if column.headings else ""
        return f"row {column.rows[own.min()]}{under}{and_more(len(own) - 1)}"

    def shown(self, place: Any) -> str:
        """A count as it was written, unless it is a sum."""
        roles = self.table.plain.roles
        is_sum = roles["strata"] or len(roles["count"]) > 1
        return f"{self.counts[place]:g}" if is_sum else self.table.count.shown(self.at[place])

    def when(self, place: Any) -> str:
        return self.table.clock.column.shown(self.at[place])

    def error(self, place: Any, cause: str) -> InputError:
        return self.table.count.error(self.at[place], cause)


# It repairs the rows and leaves a note, or only warns, or raises an InputError.
Rule = Callable[[Rows], None]
