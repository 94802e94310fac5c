# A user's own count files. Their names reach no path or command: see `Dataset.folder`.


include: "lookups/datasets.smk"


rule analyse_dataset:
    """Classify or fit, and forecast, one of a user's count files."""
    input:
        model=dataset_model,
        fit_atlas=FIT_ATLAS,
    output:
        **figures("datasets", "fit", "fan", of=".{dataset}"),
        classes=table("datasets", "classes.{dataset}"),
        forecast=table("datasets", "forecast.{dataset}"),
    log:
        "results/logs/analyse_dataset/{dataset}.log",
    benchmark:
        "results/benchmarks/analyse_dataset/{dataset}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(800),
        runtime=minutes(30),
    params:
        code=code("datasets/analyse_dataset"),
        dataset=dataset_settings,
        content=dataset_digest,
        seed=settings.seed,
    script:
        "../scripts/datasets/analyse_dataset.py"


REPORTED["datasets"] = expand(rules.analyse_dataset.output, dataset=DATASETS)
