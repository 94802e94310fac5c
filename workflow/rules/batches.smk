# The classification study's scenarios, many to a job. The tables are those of one job for each.


rule simulate_batch:
    """Design and simulate a batch of scenarios, and fit the (C, a, p) curve to each."""
    output:
        scenarios=f"{BATCH}/scenarios.tsv",
        simulation=f"{BATCH}/simulation.npz",
        fit=f"{BATCH}/fit.tsv",
    log:
        "results/logs/simulate_batch/{network_class}-{split}-{first}.log",
    benchmark:
        "results/benchmarks/simulate_batch/{network_class}-{split}-{first}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500),
        runtime=minutes(2 + BATCH_SIZE // 5),
    params:
        code=code("classification/simulate_batch"),
        recipe=batch_recipe,
        effort=EFFORT,
    script:
        "../scripts/classification/simulate_batch.py"


rule simulate_batch_datasets:
    """Simulate and save the datasets of counts of a batch of test scenarios, with their truth."""
    input:
        scenarios=rules.simulate_batch.output.scenarios,
        simulation=rules.simulate_batch.output.simulation,
    output:
        datasets=f"{BATCH}/datasets.json",
    log:
        "results/logs/simulate_batch_datasets/{network_class}-{split}-{first}.log",
    benchmark:
        "results/benchmarks/simulate_batch_datasets/{network_class}-{split}-{first}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500),
        runtime=minutes(1 + BATCH_SIZE // 20),
    params:
        code=code("classification/simulate_batch_datasets"),
        observing=OBSERVING,
    script:
        "../scripts/classification/simulate_batch_datasets.py"


rule select_batch_models:
    """Choose the class of each of a batch's datasets by its evidence under the KDE priors."""
    input:
        datasets=rules.simulate_batch_datasets.output.datasets,
        priors=rules.select_model.input.priors,
    output:
        answers=f"{BATCH}/posteriors.tsv",
    log:
        "results/logs/select_batch_models/{network_class}-{split}-{first}.log",
    benchmark:
        "results/benchmarks/select_batch_models/{network_class}-{split}-{first}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500),
        runtime=minutes(3 + BATCH_SIZE // 5),
    params:
        code=code("classification/select_model"),
        sampling=SAMPLING,
        seed=settings.seed,
    script:
        "../scripts/classification/select_model.py"
