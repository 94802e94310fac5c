"""What a `degree_cv` means, in words."""

from sisnet.runtime.interval import Interval

# Chance alone gives 1 / √(mean degree), and preferential attachment about 1.
_WORDS = {
    0.25: "nearly equal",
    0.6: "somewhat unequal",
    1.2: "unequal",
    float("inf"): "very unequal",
}


def describe_contacts(degree_cv: Interval, top_tenth_share: Interval) -> str:
    least, most = (
        next(words for bound, words in _WORDS.items() if end < bound)
        for end in (degree_cv.q05, degree_cv.q95)
    )
    verdict = least if least == most else f"{least} to {most}"
    median, low, high = top_tenth_share
    return (
        f"The numbers of contacts are {verdict}: the most connected tenth of the people hold about "
        f"{median:.0%} of all contacts ({low:.0%} to {high:.0%}), against 10% if all were alike."
    )
