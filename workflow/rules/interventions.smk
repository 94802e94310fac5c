# What `sisnet what-if` predicts, against twins that are simulated on the true network.


rule predict_twins:
    """Fit one epidemic of each disease on each kind of network, and follow every measure."""
    input:
        fit_atlas=FIT_ATLAS,
    output:
        answers="results/interventions/answers/{number,[0-9]+}.tsv",
    log:
        "results/logs/predict_twins/{number}.log",
    benchmark:
        "results/benchmarks/predict_twins/{number}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(900),
        runtime=minutes(15),
    params:
        code=code("interventions/predict_twins"),
        settings=settings.interventions.model_copy(update={"fresh_per_kind": 1}).model_dump_json(),
        population=settings.population,
        seed=settings.seed,
    script:
        "../scripts/interventions/predict_twins.py"


rule score_interventions:
    """Measure how often the intervals hold the twins and how far off the medians are."""
    input:
        answers=expand(
            rules.predict_twins.output.answers,
            number=range(settings.interventions.fresh_per_kind),
        ),
    output:
        **tables("interventions", "answers", "summary", "by_kind"),
        **figures("interventions", "twins"),
    log:
        "results/logs/score_interventions.log",
    benchmark:
        "results/benchmarks/score_interventions.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500),
        runtime=minutes(10),
    params:
        code=code("interventions/score_interventions"),
    script:
        "../scripts/interventions/score_interventions.py"


REPORTED["interventions"] = list(rules.score_interventions.output)
