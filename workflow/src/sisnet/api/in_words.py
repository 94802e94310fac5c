"""Answers as text, mostly from what their `to_dict` gives."""

import textwrap
from collections.abc import Mapping
from typing import Any

Answer = Mapping[str, Any]

NO_OUTBREAK = (
    "There is no case, so the counts hold no outbreak, and say nothing of R0 or of the network. "
    "Check the column of counts."
)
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
    lines = _parameters(answer, max(map(len, answer["parameters"])))
    chance = answer["unequal_contacts"]
    shown = "over 99%" if chance > 0.99 else "under 1%" if chance < 0.01 else f"{chance:.0%}"
    doubt = ", which is mostly the prior's" if "degree_cv" in answer["mostly_prior"] else ""
    lines.append(paragraph(f"The probability that degree_cv is above 0.6 is {shown}{doubt}."))
    draws = f"{answer['integrator']}, {answer['effective_sample_size']:,} effective draws"
    return _text(answer, lines, f"{draws}; prior: {answer['prior']}")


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
