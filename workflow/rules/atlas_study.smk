# The atlas beside the published method and a trained classifier, on fresh scenarios.


include: "lookups/atlas_study.smk"


rule classify_fresh:
    input:
        model=model_of,
        epidemics=FRESH.replace("{purpose}", "test"),
    output:
        posteriors="results/atlas/posteriors/{method}-{population}-{network_class}.tsv",
        timing="results/atlas/posteriors/{method}-{population}-{network_class}_timing.tsv",
    log:
        "results/logs/classify_fresh/{method}-{population}-{network_class}.log",
    benchmark:
        "results/benchmarks/classify_fresh/{method}-{population}-{network_class}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500),
        runtime=minutes(30),
    params:
        code=code("atlas/classify_fresh"),
        design=HYPERCUBE["design"],
        seed=settings.seed,
    script:
        "../scripts/atlas/classify_fresh.py"


rule classify_test_datasets:
    input:
        atlas=MODELS["atlas"],
        posteriors=rules.score_classification.output.posteriors,
        scenarios=scenario_files("fit.tsv", "test"),
        datasets=scenario_files("datasets.npz", "test"),
    output:
        **tables("atlas", "same_datasets", "same_datasets_by_set", "same_datasets_matrices"),
    log:
        "results/logs/classify_test_datasets.log",
    benchmark:
        "results/benchmarks/classify_test_datasets.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500),
        runtime=minutes(30),
    params:
        code=code("atlas/classify_test_datasets"),
        design=HYPERCUBE["design"],
    script:
        "../scripts/atlas/classify_test_datasets.py"


rule train_classifier:
    input:
        training=fresh_files("classifier"),
        test=fresh_files("test", settings.population),
    output:
        "results/atlas/posteriors/classifier.tsv",
    log:
        "results/logs/train_classifier.log",
    benchmark:
        "results/benchmarks/train_classifier.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(800),
        runtime=minutes(10),
    params:
        code=code("atlas/train_classifier"),
        seed=settings.seed,
    script:
        "../scripts/atlas/train_classifier.py"


rule forecast_at_size:
    input:
        atlas=MODELS["atlas"],
        epidemics=fresh_files("test", "{population}"),
    output:
        "results/atlas/forecasts/{population}.tsv",
    log:
        "results/logs/forecast_at_size/{population}.log",
    benchmark:
        "results/benchmarks/forecast_at_size/{population}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(800),
        runtime=minutes(30),
    params:
        code=code("atlas/forecast_at_size"),
        protocol=protocol_at_size,
        per_class=forecast_per_class,
        design=HYPERCUBE["design"],
        seed=settings.seed,
    script:
        "../scripts/atlas/forecast_at_size.py"


rule score_atlas:
    input:
        posteriors=[
            *tested_files(rules.classify_fresh.output.posteriors),
            *rules.train_classifier.output,
        ],
        timing=tested_files(rules.classify_fresh.output.timing),
        forecasts=expand(rules.forecast_at_size.output, population=sorted(FRESH_SAMPLES["test"])),
    output:
        **tables("atlas", "accuracy", "reliability", "intervals", "forecasts", "series_timing"),
        **tables("atlas", "confusion_matrices"),
    log:
        "results/logs/score_atlas.log",
    benchmark:
        "results/benchmarks/score_atlas.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500),
        runtime=minutes(10),
    params:
        code=code("atlas/score_atlas"),
    script:
        "../scripts/atlas/score_atlas.py"


rule plot_atlas:
    input:
        atlas=MODELS["atlas"],
        reliability=rules.score_atlas.output.reliability,
    output:
        **figures("atlas", "reliability", "scaling"),
    log:
        "results/logs/plot_atlas.log",
    benchmark:
        "results/benchmarks/plot_atlas.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500),
        runtime=minutes(10),
    params:
        code=code("atlas/plot_atlas"),
        population=settings.population,
    script:
        "../scripts/atlas/plot_atlas.py"


REPORTED["atlas"] = [
    rules.extend_atlas.output.contents,
    *rules.score_atlas.output,
    *rules.plot_atlas.output,
    *(rules.classify_test_datasets.output if "classification" in settings.studies else []),
]
