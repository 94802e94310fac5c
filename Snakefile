# sisnet's experiment. config.yaml sets its size; results/report.html shows what it found.
# Each study is a target below, with its rules in workflow/rules/. `snakemake --list` describes them all.

from snakemake.utils import min_version

min_version("9.27")


include: "workflow/rules/common.smk"
include: "workflow/rules/settings.smk"
include: "workflow/rules/jobs.smk"
include: "workflow/rules/run.smk"
include: "workflow/rules/studies.smk"
include: "workflow/rules/sweep.smk"
include: "workflow/rules/report.smk"


rule all:
    """The studies and the sweep that the config asks for, and their report."""
    default_target: True
    input:
        rules.report.output,
        rules.record_provenance.output,
        SWEEP_ANSWERS,


rule classification:
    """Latin hypercube → Gillespie runs → â_k → particle-swarm fits → KDE priors → model selection."""
    input:
        REPORTED["classification"],


rule forecasting:
    """Epidemics and their futures → each method's forecasts → the coverage report."""
    input:
        REPORTED["forecasting"],


rule atlas:
    """Fresh scenarios in several populations → the atlas and its rivals → accuracy and coverage."""
    input:
        REPORTED["atlas"],


rule observation:
    """Samples, missed cases and new cases → analysed with and without their model → accuracy."""
    input:
        REPORTED["observation"],


rule stress:
    """Epidemics on networks outside the classes → the nearest class, and `--networks any`."""
    input:
        REPORTED["stress"],


rule immunity:
    """SIR outbreaks, simulated and published → `--disease sir` → accuracy and coverage."""
    input:
        REPORTED["immunity"],


rule backtest:
    """Real outbreaks, cut at six origins → `sisnet fit` and three baselines → the coverage report."""
    input:
        REPORTED["backtest"],


rule interventions:
    """Epidemics on new kinds of network → `sisnet what-if` and a well-mixed model → the twins."""
    input:
        REPORTED["interventions"],


rule reconstruction:
    """Node states on known networks → four methods' links → their accuracy."""
    input:
        REPORTED["reconstruction"],


rule link_checks:
    """Records of random design → `exact` → how much its intervals must widen, and false links."""
    input:
        REPORTED["link_checks"],


rule comparison:
    """Animals in pens, with transmission and without → `sisnet compare` → false claims and coverage."""
    input:
        REPORTED["comparison"],


rule rewiring:
    """Prevalence curves → network metrics, and rewiring by annealing → their accuracy."""
    input:
        REPORTED["rewiring"],


rule datasets:
    """The count files in the config → a class or a fit, and a forecast, for each."""
    input:
        REPORTED["datasets"],


rule sweep:
    """The studies at every combination of the keys in `sweep` → a table and a figure for each."""
    input:
        REPORTED["sweep"],
        SWEEP_ANSWERS,
