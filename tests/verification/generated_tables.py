"""Tables of counts, node states and edges, in random layouts and spellings."""

import csv
import io
from datetime import date, timedelta

import numpy as np

# The columns of a time, each as a name and how a step or its date is written.
DATES = [
    "%Y-%m-%d", "%d/%m/%Y", "%m/%d/%y", "%d/%m/%y", "%d.%m.%y", "%Y%m%d", "%d %b %Y", "%d-%b-%y",
    "%B %d, %Y", "%Y-%m-%dT08:00+01:00", "%y/%m/%d",
]  # fmt: skip
DAILY = [
    *([(name, "{n}")] for name in ("time", "t", "Day", "step", "Tag", "when", "time (days)")),
    *([(name, "{d:" + style + "}")] for name in ("date", "Datum", "report_date", "seen")
      for style in DATES),
    [("time", "Day {n}")], [("time", "{n} days")], [("date", "{serial}")], [("ts", "{unix}")],
    [("day", "{n}"), ("date", "{d}")], [("date", "{d}"), ("time", "08:30")], [("t", "{n}.25")],
    [("year", "{d.year}"), ("month", "{d.month}"), ("day", "{d.day}")],
]  # fmt: skip
WEEKLY = [
    [("week", "{d:%G-W%V}")], [("yearweek", "{d:%G%V}")], [("week", "{d:%V}")],
    [("KW", "{d:%V/%G}")], [("year", "{d:%G}"), ("week", "{d:%V}")], [("week_ending", "{d}")],
    [("week_start", "{d}")], [("week", "{d:%V}"), ("date", "{d}")], [("week", "week {n}")],
]  # fmt: skip
COUNTS = {
    "current": ["infected", "I", "cases", "Active cases", "count", "value", "positive", "in_bed",
                "x", "Infizierte", "total_infected", "number ill", "mean_infected"],
    "new": ["new_cases", "incidence", "Daily cases", "newCases", "neue Fälle", "cases per day"],
    "cumulative": ["cum_cases", "total_cases", "confirmed", "total", "cases to date"],
}  # fmt: skip
SERIES = ["series", "ward", "country", "run", "group", "location", "name"]
NAMES = ["North", "Süd", "St. Mary's", "Ward 3", "007", "東京", "NA", "b"]


def pick(rng, *choices):
    return choices[rng.integers(len(choices))]


def clock(rng, size):
    step = pick(rng, 1, 1, 1, 7)
    start, parts = (
        date(2019, 1, 7) + timedelta(7 * int(rng.integers(300))),
        pick(rng, *(DAILY if step == 1 else WEEKLY)),
    )
    days = [start + timedelta(step * n) for n in range(size)]
    since = [(day - date(1970, 1, 1)).days for day in days]
    fields = [
        {"n": n + 1, "d": days[n], "serial": since[n] + 25569, "unix": 86400 * since[n]}
        for n in range(size)
    ]
    return {name: [style.format(**own) for own in fields] for name, style in parts}


def counts(rng):
    size, kind = pick(rng, 3, 6, 12, 21, 40), pick(rng, "current", "current", "new", "cumulative")
    times, name, rows = clock(rng, size), pick(rng, *COUNTS[kind]), []
    places = rng.permutation(NAMES)[: pick(rng, 1, 1, 1, 2, 3)].tolist()
    label, extras = pick(rng, *SERIES), set(rng.choice(12, rng.integers(3)).tolist())
    for place in places:
        rise = 1 / (1 + np.exp(4 - np.linspace(0, rng.uniform(4, 12), size)))
        values = rng.poisson(
            pick(rng, 8, 60, 1500) * (rise if kind == "current" else rise * (1 - rise))
        )
        values = values.cumsum() if kind == "cumulative" else values
        cells = [*map(str, values)]
        if rng.random() < 0.2:
            cells[rng.integers(size)] = pick(rng, "", "NA", "<5", "*")
        for n in range(size):
            others = [
                ("deaths", values[n] // 9),
                ("recovered", values[:n].max(initial=0) // 2),
                ("population", 9000),
                ("notes", pick(rng, "", "", "checked")),
                ("tested", 2000 + n % 3),
                ("lat", 4.5),
                ("", len(rows)),
                ("status", "final"),
                ("rate per 100k", values[n] / 0.09),
                ("source", "lab"),
                ("mean age", 40 + n % 4),
                ("id", 100 + len(rows)),
            ]
            row = {label: place} if len(places) > 1 else {}
            rows.append(
                row
                | {key: own[n] for key, own in times.items()}
                | {name: cells[n]}
                | dict(others[at] for at in extras)
            )
    layout, time = pick(rng, *["down"] * 8, "across", "cases"), next(iter(times))
    if layout == "across" and len(times) == 1:
        return [
            {label: place} | {row[time]: row[name] for row in rows[at * size :][:size]}
            for at, place in enumerate(places)
        ]
    if layout == "cases" and len(times) == 1:
        onsets, until = np.sort(rng.integers(size - 1, size=30)), pick(rng, None, "recovery_date")
        person, onset = pick(rng, "id", "case_id", "patient"), pick(rng, "onset", "date_onset")
        return [
            {person: f"p{at}", "age": 20 + at % 7, onset: times[time][n]}
            | ({until: times[time][n + 1]} if until else {})
            for at, n in enumerate(onsets)
        ]
    return rows[:: pick(rng, 1, 1, 1, -1)]


def states(rng):
    steps, nodes = pick(rng, 3, 8, 30), pick(rng, 2, 3, 6, 15)
    words = pick(
        rng,
        *[("0", "1", "")] * 3,
        ("neg", "pos", "NA"),
        ("S", "I", "?"),
        ("-", "+", ""),
        ("False", "True", ""),
    )
    codes = (np.cumsum(rng.random((steps, nodes)) < 0.2, axis=0) + rng.integers(2, size=nodes)) % 2
    cells = np.array(words)[np.where(rng.random(codes.shape) < pick(rng, 0, 0.1), 2, codes)]
    style = pick(rng, "n{}", "{}", "cow {}", "P{}", None)
    names = [style.format(n + 1) if style else "abcdefghijklmno"[n] * 3 for n in range(nodes)]
    times, layout = (
        pick(rng, clock(rng, steps), {"visit": range(1, steps + 1)}, {"": range(steps)}),
        rng.integers(3),
    )
    key, who, pen = (
        next(iter(times)),
        pick(rng, "id", "animal", "person_id", "Tier"),
        pick(rng, {}, {"pen": "A"}, {"age": 31}),
    )
    if layout == 0:
        first = pick(rng, [key], [key], [])
        return [
            {own: times[own][t] for own in first} | dict(zip(names, cells[t], strict=True))
            for t in range(steps)
        ]
    if layout == 1:
        visits = pick(
            rng, times[key], [f"visit_{t}" for t in range(steps)], [f"V{t}" for t in range(steps)]
        )
        return [
            {who: names[n]} | pen | dict(zip(visits, cells[:, n], strict=True))
            for n in range(nodes)
        ]
    result = pick(rng, "result", "state", "x")
    return [
        {key: times[key][t], who: names[n]} | pen | {result: cells[t, n]}
        for t in range(steps)
        for n in range(nodes)
    ]


def edges(rng):
    nodes, style = pick(rng, 5, 12, 40), pick(rng, "{}", "{}", "n{}", "Ann {}")
    pairs, names = (
        rng.integers(nodes, size=(2 * nodes, 2)),
        [style.format(n + 1) for n in range(nodes)],
    )
    if rng.random() < 0.2:
        links = {*map(frozenset, pairs.tolist())}
        return [
            {"": names[a]} | {names[b]: int(a != b and {a, b} in links) for b in range(nodes)}
            for a in range(nodes)
        ]
    ends = pick(
        rng, ("source", "target"), ("from", "to"), ("i", "j"), ("who", "whom"), ("V1", "V2")
    )
    before, after = pick(rng, None, None, "t", ""), pick(rng, None, "weight", "date")
    return [
        ({} if before is None else {before: at * (20 if before else 1)})
        | dict(zip(ends, (names[a], names[b]), strict=True))
        | (
            {after: 1 + at % 4 / 2 if after == "weight" else f"2024-03-{1 + at % 28:02}"}
            if after
            else {}
        )
        for at, (a, b) in enumerate(pairs)
    ]


def written(records, rng):
    """With or without a header, titles and a footer, and with any separator."""
    rows, width = [list(one.values()) for one in records], len(records[0])
    header = [list(records[0])] * (rng.random() < 0.85)
    if header and rng.random() < 0.06:
        rows = [[at + 1, *row] for at, row in enumerate(rows)]
    titles = [
        ["Study of 2021"],
        ["Ward 5", *[""] * (width - 1)],
        ["# made by a script"],
        ["Exported", "2024-01-05"],
    ]
    above = pick(rng, [], [], [], [], [pick(rng, *titles)], [titles[0], []])
    below = pick(rng, *[[]] * 6, [["Total", *[""] * (width - 2), 99]], [[], ["Source: a survey"]])
    text = io.StringIO()
    csv.writer(text, delimiter=pick(rng, *",,,;\t ")).writerows([*above, *header, *rows, *below])
    return text.getvalue()
