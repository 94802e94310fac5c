# Probabilistic forecasts and their coverage (Zerenner et al. 2022).


include: "lookups/forecasting.smk"


rule validate_surrogate:
    output:
        **tables("forecasting", "surrogate_errors", "surrogate_quantiles"),
    log:
        "results/logs/validate_surrogate.log",
    benchmark:
        "results/benchmarks/validate_surrogate.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500),
        runtime=minutes(10),
    params:
        code=code("forecasting/validate_surrogate"),
        simulations=FORECASTING.simulations,
        seed=settings.seed,
    script:
        "../scripts/forecasting/validate_surrogate.py"


rule vary_window:
    input:
        **MODELS,
    output:
        "results/forecasting/windows/{network_class}.tsv",
    log:
        "results/logs/vary_window/{network_class}.log",
    benchmark:
        "results/benchmarks/vary_window/{network_class}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500),
        runtime=minutes(20),
    params:
        code=code("forecasting/vary_window"),
        design=FORECASTING.model_dump(include={"windows", "realisations"}) | {"seed": settings.seed},
    script:
        "../scripts/forecasting/vary_window.py"


rule forecast_cases:
    input:
        **MODELS,
    output:
        scores="results/forecasting/cases/{network_class}.tsv",
        example="results/forecasting/cases/{network_class}.npz",
    log:
        "results/logs/forecast_cases/{network_class}.log",
    benchmark:
        "results/benchmarks/forecast_cases/{network_class}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500),
        runtime=minutes(20),
    params:
        code=code("forecasting/forecast_cases"),
        protocol=PROTOCOL,
        realisations=FORECASTING.realisations,
        seed=settings.seed,
    script:
        "../scripts/forecasting/forecast_cases.py"


rule forecast_fresh:
    input:
        **MODELS,
    output:
        "results/forecasting/fresh/{network_class}-{first}.tsv",
    log:
        "results/logs/forecast_fresh/{network_class}-{first}.log",
    benchmark:
        "results/benchmarks/forecast_fresh/{network_class}-{first}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500),
        runtime=minutes(20),
    params:
        code=code("forecasting/forecast_fresh"),
        protocol=PROTOCOL,
        batch=batch(FORECASTS_PER_JOB, FORECASTING.fresh_per_class),
        hypercube=HYPERCUBE,
    script:
        "../scripts/forecasting/forecast_fresh.py"


rule report_coverage:
    input:
        fresh=expand(
            rules.forecast_fresh.output,
            network_class=PUBLISHED_CLASSES,
            first=range(0, FORECASTING.fresh_per_class, FORECASTS_PER_JOB),
        ),
        cases=for_each_class(rules.forecast_cases.output.scores),
        windows=for_each_class(rules.vary_window.output),
    output:
        **tables("forecasting", "coverage", "coverage_by_group", "pit", "windows"),
    log:
        "results/logs/report_coverage.log",
    benchmark:
        "results/benchmarks/report_coverage.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500),
        runtime=minutes(10),
    params:
        code=code("forecasting/report_coverage"),
    script:
        "../scripts/forecasting/report_coverage.py"


rule plot_forecasting:
    input:
        **tables(
            "forecasting", "surrogate_errors", "surrogate_quantiles", "coverage", "pit", "windows"
        ),
        examples=for_each_class(rules.forecast_cases.output.example),
    output:
        **figures(
            "forecasting",
            "mean_error",
            "quadratic_distance",
            "quantiles",
            "windows",
            "fans",
            "covariance_norms",
            "coverage",
            "pit",
        ),
    log:
        "results/logs/plot_forecasting.log",
    benchmark:
        "results/benchmarks/plot_forecasting.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500),
        runtime=minutes(10),
    params:
        code=code("forecasting/plot_forecasting"),
    script:
        "../scripts/forecasting/plot_forecasting.py"


REPORTED["forecasting"] = [*rules.report_coverage.output, *rules.plot_forecasting.output]
