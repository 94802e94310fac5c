# The network class from counts (Di Lauro et al. 2020).


include: "lookups/scenarios.smk"


EFFORT = CLASSIFICATION.model_dump(include={"networks", "outbreaks"}) | {"seed": settings.seed}


rule design_scenarios:
    output:
        "results/classification/design/{part}.tsv",
    log:
        "results/logs/design_scenarios/{part}.log",
    benchmark:
        "results/benchmarks/design_scenarios/{part}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500),
        runtime=minutes(2),
    params:
        code=code("classification/design_scenarios"),
        recipe=design_recipe,
    script:
        "../scripts/classification/design_scenarios.py"


rule simulate_scenario:
    input:
        scenarios=design_file,
    output:
        "results/classification/scenarios/{scenario}/simulation.npz",
    log:
        "results/logs/simulate_scenario/{scenario}.log",
    benchmark:
        "results/benchmarks/simulate_scenario/{scenario}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500),
        runtime=minutes(2),
    params:
        code=code("classification/simulate_scenario"),
        effort=EFFORT,
    script:
        "../scripts/classification/simulate_scenario.py"


rule aggregate_rates:
    input:
        scenarios=design_file,
        simulation=rules.simulate_scenario.output[0],
    output:
        "results/classification/scenarios/{scenario}/rates.tsv",
    log:
        "results/logs/aggregate_rates/{scenario}.log",
    benchmark:
        "results/benchmarks/aggregate_rates/{scenario}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(200),
        runtime=minutes(1),
    params:
        code=code("classification/aggregate_rates"),
    script:
        "../scripts/classification/aggregate_rates.py"


rule fit_curve:
    input:
        scenarios=design_file,
        rates=rules.aggregate_rates.output[0],
    output:
        "results/classification/scenarios/{scenario}/fit.tsv",
    log:
        "results/logs/fit_curve/{scenario}.log",
    benchmark:
        "results/benchmarks/fit_curve/{scenario}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(200),
        runtime=minutes(1),
    params:
        code=code("classification/fit_curve"),
        seed=settings.seed,
    script:
        "../scripts/classification/fit_curve.py"


rule gather_fits:
    input:
        scenario_files("fit.tsv"),
    output:
        table("classification", "fits"),
    log:
        "results/logs/gather_fits.log",
    benchmark:
        "results/benchmarks/gather_fits.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(200),
        runtime=minutes(2),
    params:
        code=code("classification/gather_fits"),
    script:
        "../scripts/classification/gather_fits.py"


# At published size, per_gamma.npz is the file that ships as resources/priors.npz.
rule fit_priors:
    input:
        enough_scenarios("fit.tsv", "train"),
    output:
        "results/classification/priors/{scale}.npz",
    log:
        "results/logs/fit_priors/{scale}.log",
    benchmark:
        "results/benchmarks/fit_priors/{scale}.tsv"
    wildcard_constraints:
        scale="absolute|per_gamma",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500),
        runtime=minutes(10),
    params:
        code=code("classification/fit_priors"),
        folds=CLASSIFICATION.folds,
        seed=settings.seed,
    script:
        "../scripts/classification/fit_priors.py"


rule simulate_datasets:
    input:
        scenarios=design_file,
        simulation=rules.simulate_scenario.output[0],
    output:
        "results/classification/scenarios/{scenario}/datasets.npz",
    log:
        "results/logs/simulate_datasets/{scenario}.log",
    benchmark:
        "results/benchmarks/simulate_datasets/{scenario}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500),
        runtime=minutes(1),
    params:
        code=code("classification/simulate_datasets"),
        datasets=CLASSIFICATION.datasets,
        counts=CLASSIFICATION.counts,
        seed=settings.seed,
    script:
        "../scripts/classification/simulate_datasets.py"


rule select_model:
    input:
        scenarios=design_file,
        datasets=rules.simulate_datasets.output[0],
        priors=f"results/classification/priors/{CLASSIFICATION.prior_scale}.npz",
    output:
        "results/classification/scenarios/{scenario}/posteriors.tsv",
    log:
        "results/logs/select_model/{scenario}.log",
    benchmark:
        "results/benchmarks/select_model/{scenario}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500),
        runtime=minutes(3),
    params:
        code=code("classification/select_model"),
        draws=CLASSIFICATION.draws,
        algorithm=CLASSIFICATION.algorithm,
        seed=settings.seed,
    script:
        "../scripts/classification/select_model.py"


rule score_classification:
    input:
        enough_scenarios("posteriors.tsv", "test"),
    output:
        **tables(
            "classification",
            "posteriors",
            "confusion_matrix",
            "accuracy",
            "sensitivity",
            "mean_posteriors",
        ),
    log:
        "results/logs/score_classification.log",
    benchmark:
        "results/benchmarks/score_classification.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500),
        runtime=minutes(10),
    params:
        code=code("classification/score_classification"),
    script:
        "../scripts/classification/score_classification.py"


rule validate_forward_model:
    input:
        fits=rules.gather_fits.output[0],
        simulations=scenario_files("simulation.npz"),
    output:
        **tables("classification", "mean_counts", "validation"),
    log:
        "results/logs/validate_forward_model.log",
    benchmark:
        "results/benchmarks/validate_forward_model.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500),
        runtime=minutes(10),
    params:
        code=code("classification/validate_forward_model"),
    script:
        "../scripts/classification/validate_forward_model.py"


rule simulate_scaling:
    output:
        table("classification", "scaling"),
    log:
        "results/logs/simulate_scaling.log",
    benchmark:
        "results/benchmarks/simulate_scaling.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500),
        runtime=minutes(10),
    params:
        code=code("classification/simulate_scaling"),
        populations=CLASSIFICATION.scaling_populations,
        effort=EFFORT,
    script:
        "../scripts/classification/simulate_scaling.py"


rule simulate_dense_limit:
    output:
        table("classification", "dense_limit"),
    log:
        "results/logs/simulate_dense_limit.log",
    benchmark:
        "results/benchmarks/simulate_dense_limit.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500),
        runtime=minutes(10),
    params:
        code=code("classification/simulate_dense_limit"),
        population=settings.population,
        degrees=CLASSIFICATION.dense_degrees,
        effort=EFFORT,
    script:
        "../scripts/classification/simulate_dense_limit.py"


rule plot_classification:
    input:
        **tables(
            "classification",
            "fits",
            "mean_counts",
            "validation",
            "scaling",
            "dense_limit",
            "mean_posteriors",
            "sensitivity",
        ),
        rates=scenario_files("rates.tsv", per_class=4),
        datasets=scenario_files("datasets.npz", "test", per_class=1),
    output:
        **figures(
            "classification",
            "rate_curves",
            "mean_counts",
            "validation",
            "scaling",
            "dense_limit",
            "datasets",
            "parameters",
            "mean_posteriors",
            "sensitivity",
        ),
    log:
        "results/logs/plot_classification.log",
    benchmark:
        "results/benchmarks/plot_classification.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500),
        runtime=minutes(10),
    params:
        code=code("classification/plot_classification"),
        shown=scenario_names(per_class=4),
        observed=scenario_names("test", per_class=1),
    script:
        "../scripts/classification/plot_classification.py"


REPORTED["classification"] = [
    *rules.score_classification.output,
    rules.validate_forward_model.output.validation,
    *rules.plot_classification.output,
]
