import io
import zipfile
from datetime import date, datetime

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from sisnet.readers.tables.table import open_table
from sisnet.runtime.errors import InputError

ROWS = [["day", "infected"], [0, 4], [1, 9]]


def workbook(rows, *, hidden=(), epoch=None, markup=(b"", b"")):
    book = openpyxl.Workbook()
    book.epoch = epoch or book.epoch
    for row in rows:
        book.active.append(row)
    old = book.create_sheet("old")
    old.sheet_state = "hidden"
    for row in hidden:
        old.append(row)
    book.save(plain := io.BytesIO())
    with zipfile.ZipFile(plain) as parts, zipfile.ZipFile(edited := io.BytesIO(), "w") as archive:
        for name in parts.namelist():
            part = parts.read(name).replace(b"<v></v>", b"<v/>").replace(b"<v />", b"<v/>")
            archive.writestr(name, part.replace(*markup))
    return edited.getvalue()


@pytest.mark.parametrize("days", [(42855, 42856), (date(2021, 5, 1), date(2021, 5, 2))])
def test_dates_under_the_1904_system(series_in, days):
    content = workbook([["date", "I"], *zip(days, (4, 9), strict=True)], epoch=CALENDAR_MAC_1904)
    assert series_in(content)[0].origin == datetime(2021, 5, 1)


@pytest.mark.parametrize("row", [[2, "=B3*2"], ["=A3+1", 12]])
@pytest.mark.parametrize("stored", [b"<v/>", b"", b"<v>0</v>"])
def test_a_formula_that_was_never_computed_is_refused(series_in, row, stored):
    with pytest.raises(InputError, match="row 4: a formula has no stored value"):
        series_in(workbook([*ROWS, row], markup=(b"<v/>", stored)))


def test_a_computed_formula_is_its_value(series_in):
    rows = [*ROWS, [2, "=B3*2"]]
    assert series_in(workbook(rows, markup=(b"<v/>", b"<v>18</v>")))[0].counts[-1] == 18
    blank = workbook(rows, markup=(b'r="B4"', b'r="B4" t="str"'))
    assert series_in(blank)[0].forecast_times.tolist() == [2]


def test_only_a_table_of_counts_can_do_without_a_formula(series_in):
    content = workbook([[*ROWS[0], "share"], [0, 4, "=B2/9"], [1, 9, "=B3/9"], ["Total", "=B2+B3"]])
    assert series_in(content)[0].counts.tolist() == [4, 9]
    dated = [["date", "week", "I"], *([date(2021, 5, n), "=WEEKNUM(A2)", n] for n in (4, 9))]
    assert series_in(workbook(dated))[0].times.tolist() == [0, 5]
    with pytest.raises(InputError, match="row 2: a formula"):
        open_table(content, "f.xlsx", None, None)


def test_a_hidden_sheet_is_read_only_when_asked_for(series_in):
    hidden, shown = [["day", "I"], [0, 1], [1, 2]], [ROWS[0], ["Day 0", 4], ["Day 1", 9]]
    assert series_in(workbook(shown, hidden=hidden))[0].counts.tolist() == [4, 9]
    assert series_in(workbook(shown, hidden=hidden), sheet="old")[0].counts.tolist() == [1, 2]
    with pytest.raises(InputError, match="hidden 'old', give --sheet"):
        series_in(workbook([["Read me"]], hidden=hidden))
