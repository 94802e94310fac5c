"""Answers as text, mostly from what their `to_dict` gives."""

import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

Answer = Mapping[str, Any]

NO_OUTBREAK = (
    "There is no case, so the counts hold no outbreak, and say nothing of R0 or of the network. "
    "Check the column of counts."
)
# The parameters that a fit prints.
_MEANINGS = {
    "r_now": "the reproduction number at the last count",
    "r0": "at the start, if nobody were immune",
    "threshold_ratio": "transmission over the least that persists",
    "endemic_level": "infected in the long run, before any change",
    "cases_to_come": "who will still fall ill",
    "reported_to_come": "those of them who will be reported",
    "final_size": "all who fall ill, from start to end",
    "degree_cv": "contacts' standard deviation over their mean",
}
_LIKELY_STEP, _STEADY_DRAWS = 0.8, 1000
# What a reader should see first, where the disease has it.
_LEADING = "threshold_ratio"
_THRESHOLD = (
    "threshold_ratio is transmission over the least at which the infection persists; "
    "r0 has the papers' formula, which is that of SIR and can be under 1 where SIS persists."
)


def paragraph(text: str) -> str:
    return textwrap.fill(text, 96, initial_indent="  ", subsequent_indent="    ")


def classification_in_words(answer: Answer) -> str:
    heading = "nearest class" if answer["networks"] == "any" else "class"
    shares, missed = answer["probabilities"], answer.get("if_missed", {}).get("probabilities")
    width = max(map(len, [*shares, *answer["parameters"], heading]))
    lines = [f"  {heading:<{width}}  probability" + ("  if up to 10% are missed" if missed else "")]
    for name, share in sorted(shares.items(), key=lambda item: -item[1]):
        lines.append(
            f"  {name:<{width}}  {share:>11.1%}" + (f"  {missed[name]:>6.1%}" if missed else "")
        )
    method = f"method {answer['method']}; prior: {answer['prior']}"
    return _text(answer, [*lines, *_parameters(answer, width)], method)


def fit_in_words(answer: Answer) -> str:
    """The sentences first, and then the numbers that most readers want. `--json` has them all."""
    parameters = answer["parameters"]
    changes = {
        f"change_{number}": f"the factor on transmission at {_time(time)}"
        for number, time in enumerate(answer["changes"], 1)
    }
    if _LEADING in parameters:
        changes["r0"] = "by the formula of SIR, which is too low for SIS"
    meanings = {name: said for name, said in (_MEANINGS | changes).items() if name in parameters}
    # Only a misfit comes before the sentences.
    grave = 0 if answer["fit"]["ok"] else 1
    lines = [*map(paragraph, answer["summary"] or [answer["contacts"]])]
    lines += [*(paragraph(f"! {one}") for one in answer["warnings"][grave:]), ""]
    if answer["contacts_verdict"] == "unknown":
        del meanings["degree_cv"]
    else:
        chance = percent(answer["unequal_contacts"])
        lines.append(f"  unequal_contacts  {chance}: the probability that degree_cv is above 0.6")
    lines.append(f"  {'':<16}  {'median':>9}  90% interval")
    for name, meaning in meanings.items():
        median, low, high = map(_short, parameters[name].values())
        mark = "; mostly the prior" if name in answer["mostly_prior"] else ""
        lines.append(f"  {name:<16}  {median:>9}  {f'{low} to {high}':<16}  {meaning}{mark}")
    if rows := answer["reproduction"]:
        picks = sorted({round(step * (len(rows) - 1) / 5) for step in range(6)})
        course = ", ".join(f"{rows[at]['median']:.2g} at {_time(rows[at]['time'])}" for at in picks)
        lines.append(paragraph(f"R over time: {course}"))
    if (step := answer["unstated_change"]) and step["probability"] > _LIKELY_STEP:
        when, factor = step["time"], step["factor"]
        lines.append(paragraph(
            f"Transmission probably also changed at about {_time(when['median'])} "
            f"({_time(when['q05'])} to {_time(when['q95'])}), by a factor of "
            f"{factor['median']:.2g} ({factor['q05']:.2g} to {factor['q95']:.2g})."
        ))  # fmt: skip
    if "peak_dates" in answer:
        lines.append("  the peak: {} (from {} to {})".format(*answer["peak_dates"]))
    if answer["hedge"]:
        lines.append(paragraph(answer["hedge"]))
    draws = f"{answer['effective_sample_size']:,} effective draws"
    if answer["summary"] and answer["effective_sample_size"] < _STEADY_DRAWS:
        draws += ", so probabilities can be off by 0.2 (--thorough steadies them)"
    first = {**answer, "warnings": answer["warnings"][:grave]}
    return _text(first, [*lines, ""], f"{draws}; prior: {answer['prior']}")


def what_if_in_words(answer: Answer, heading: str = "series") -> str:
    lines = [f"{heading} {answer['series']}", *map(paragraph, answer["summary"])]
    lines += [*(paragraph(f"! {one}") for one in answer["warnings"]), ""]
    end, arms = _time(answer["end"]), ("without", "with", "difference")
    names = {"infected": f"infected at {end}", "cases": "cases until then", "peak": "most at once"}
    rows = [["median (90% interval)", *arms]]
    for name, label in names.items():
        ends = (
            "{median:,.0f} ({q05:,.0f} to {q95:,.0f})".format(**answer[arm][name]) for arm in arms
        )
        rows.append([label, *ends])
    rows.append(["gone by then", *(percent(answer["gone"][arm]) for arm in arms[:2]), ""])
    return "\n".join([*lines, *aligned(rows), "", paragraph(" ".join(answer["assumptions"]))])


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    """The lines of a table."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  " + "   ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def percent(chance: float) -> str:
    return "over 99%" if chance > 0.99 else "under 1%" if chance < 0.01 else f"{chance:.0%}"


def _short(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}" if value >= 1 else f"{value:.2g}"


def _time(time: float | str) -> str:
    return time if isinstance(time, str) else f"{time:.10g}"


def _parameters(answer: Answer, width: int) -> list[str]:
    parameters, lines = (
        answer["parameters"],
        [f"  {'parameter':<{width}}  {'median':>11}  90% interval"],
    )
    for name in sorted(parameters, key=lambda name: name != _LEADING):
        ends = "{q05:.12g} to {q95:.12g}".format(**parameters[name])
        mark = "mostly the prior" if name in answer["mostly_prior"] else ""
        median = parameters[name]["median"]
        lines.append(f"  {name:<{width}}  {median:>11.12g}  {ends:<18}  {mark}".rstrip())
    if "peak_dates" in answer:
        lines.append("  the peak: {} (from {} to {})".format(*answer["peak_dates"]))
    # Only where the two could seem to disagree.
    if _LEADING in parameters and parameters["r0"]["q05"] < 1 < parameters[_LEADING]["median"]:
        lines.append(paragraph(_THRESHOLD))
    if answer["contacts"]:
        lines.append(paragraph(answer["contacts"]))
    return lines


def _text(answer: Answer, findings: list[str], method: str) -> str:
    fit = answer["fit"]
    verdict = f"{answer['disease'].upper()} on these networks fits" if fit["ok"] else "misfit"
    lines = [f"series {answer['series']}", *(paragraph(f"! {one}") for one in answer["warnings"])]
    if NO_OUTBREAK in answer["warnings"]:
        return "\n".join(lines)
    lines += [
        *findings,
        f"  fit: {verdict} (p = {fit['p_value']:.2g})",
        paragraph(f"counts: {answer['observation']}"),
        f"  rates are per {answer['time_unit'] or 'unit of the time column'}",
        paragraph(method),
    ]
    return "\n".join(lines)


def plot_title(result: Any) -> str:
    """The series' name, over any reason to distrust the whole figure."""
    from sisnet.plots.style import literal

    name = literal(result.series)
    if NO_OUTBREAK in result.warnings:
        return f"{name}\nThese counts hold no outbreak"
    return name if result.fit.ok else f"{name}\n{result.disease.upper()} does not fit these counts"
