"""How the methods for counts are named in figures and in the report."""

METHOD_TITLES = {
    "fit": "sisnet fit",
    "fit_unhedged": "sisnet fit, not hedged",
    "fit_well_mixed": "sisnet fit, well mixed",
    "flat": "flat",
    "damped_trend": "damped trend",
    "renewal": "renewal",
    "atlas": "atlas",
    "atlas_pooled": "atlas, outbreaks pooled",
    "classifier": "trained classifier",
    "kde": "published method",
    "kde_plug_in": "published plug-in",
    "well_mixed": "well-mixed SIS",
    "trend": "damped trend",
    "last_count": "last count",
    "modelled": "with the observation model",
    "ignored": "ignoring it",
    "classes": "the default",
    "any": "any network",
}


def method_title(name: str) -> str:
    """A user's method keeps its name."""
    return METHOD_TITLES.get(name, name)
