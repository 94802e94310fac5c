# Real outbreaks, each forecast from its first rows and scored against the rows that followed.


include: "lookups/backtest.smk"


rule backtest_outbreak:
    """Forecast one outbreak from six origins, with `sisnet fit` and with three baselines."""
    input:
        fit_atlas=FIT_ATLAS,
    output:
        forecasts="results/backtest/answers/{outbreak}.tsv",
        counts="results/backtest/counts/{outbreak}.tsv",
    log:
        "results/logs/backtest_outbreak/{outbreak}.log",
    benchmark:
        "results/benchmarks/backtest_outbreak/{outbreak}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(800),
        runtime=minutes(10),
    params:
        code=code("backtest/backtest_outbreak"),
        outbreak=backtested_settings,
        content=backtested_digest,
        seed=settings.seed,
    script:
        "../scripts/backtest/backtest_outbreak.py"


rule score_backtest:
    """Score the forecasts against the flat baseline, measure their coverage, and draw their fans."""
    input:
        forecasts=expand(rules.backtest_outbreak.output.forecasts, outbreak=BACKTESTED),
        counts=expand(rules.backtest_outbreak.output.counts, outbreak=BACKTESTED),
    output:
        **tables("backtest", "forecasts", "by_outbreak", "summary"),
        **figures("backtest", "fans"),
    log:
        "results/logs/score_backtest.log",
    benchmark:
        "results/benchmarks/score_backtest.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500),
        runtime=minutes(10),
    params:
        code=code("backtest/score_backtest"),
    script:
        "../scripts/backtest/score_backtest.py"


REPORTED["backtest"] = list(rules.score_backtest.output)
