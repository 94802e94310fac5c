# The network class from counts (Di Lauro et al. 2020).

EFFORT = CLASSIFICATION.model_dump(include={"networks", "outbreaks"}) | {"seed": settings.seed}
OBSERVING = CLASSIFICATION.model_dump(include={"datasets", "counts"}) | {"seed": settings.seed}
SAMPLING = CLASSIFICATION.model_dump(include={"draws", "algorithm"})
SAVED_DATASETS["classification"] = study_files("datasets.json", "test")


rule design_scenarios:
    """Draw a class's scenarios from the Latin hypercube, or take one row of a user's table."""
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
    """Run Gillespie simulations of a scenario, and record the time and the S–I links at each count."""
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
    """Average the simulated S–I links over time into the infection rates â_k."""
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
    """Fit the (C, a, p) curve to â_k with a particle swarm."""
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
    """Put every scenario's fitted curve in one table."""
    input:
        study_files("fit.tsv"),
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
    """Make each class's KDE prior from the curves of its training scenarios."""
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
    """Simulate and save a test scenario's datasets of counts, with their truth."""
    input:
        scenarios=design_file,
        simulation=rules.simulate_scenario.output[0],
    output:
        arrays="results/classification/scenarios/{scenario}/datasets.npz",
        datasets="results/classification/scenarios/{scenario}/datasets.json",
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
        observing=OBSERVING,
    script:
        "../scripts/classification/simulate_datasets.py"


rule select_model:
    """Choose the class of each of a scenario's datasets by its evidence under the KDE priors."""
    input:
        datasets=rules.simulate_datasets.output.datasets,
        priors=f"results/classification/priors/{CLASSIFICATION.prior_scale}.npz",
    output:
        answers="results/classification/scenarios/{scenario}/posteriors.tsv",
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
        sampling=SAMPLING,
        seed=settings.seed,
    script:
        "../scripts/classification/select_model.py"


rule classify_by_atlas:
    """Give the classification study's test datasets to the atlas."""
    input:
        datasets=SAVED_DATASETS["classification"],
        atlas=CLASSIFICATION_ATLAS,
    output:
        answers="results/classification/answers/atlas.tsv",
    log:
        "results/logs/classify_by_atlas.log",
    benchmark:
        "results/benchmarks/classify_by_atlas.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500),
        runtime=minutes(30),
    params:
        code=code("classification/classify_by_atlas"),
        classes=TESTED_CLASSES,
        design=HYPERCUBE["design"],
        seed=settings.seed,
    script:
        "../scripts/classification/classify_by_atlas.py"


rule score_classification:
    """Gather all methods' answers, and summarise them as confusion matrices and accuracies."""
    input:
        published=enough_scenarios("posteriors.tsv", "test"),
        others=[*rules.classify_by_atlas.output, *user_answers("classification")],
    output:
        **tables(
            "classification",
            "answers",
            "methods",
            "differences",
            "confusion_matrices",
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
    """Compare the master equation's mean count with the simulated one, in every scenario."""
    input:
        fits=rules.gather_fits.output[0],
        simulations=study_files("simulation.npz"),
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
    """Simulate â_k of one scenario in several populations."""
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
    """Fit the curve on ever denser networks, which approach the complete graph."""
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
    """Draw our versions of the figures of Di Lauro et al. (2020)."""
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
    *tables("classification", "fits", "scaling", "dense_limit").values(),
    *rules.plot_classification.output,
]
