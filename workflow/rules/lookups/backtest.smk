# The backtest's outbreaks, by a name that is safe in paths.

from sisnet.experiment.jobs.records import checksum

BACKTESTED = {outbreak.key: outbreak for outbreak in settings.backtest.outbreaks()}


def backtested_settings(wildcards):
    return BACKTESTED[wildcards.outbreak].as_text()


def backtested_digest(wildcards):
    """Stands for the file as an input; see `dataset_digest`."""
    return checksum(Path(BACKTESTED[wildcards.outbreak].file))
