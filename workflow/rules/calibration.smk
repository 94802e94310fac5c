# Choosing the model's error on training simulations, for each disease and kind of network.


include: "lookups/calibration.smk"


rule simulate_calibration:
    """Simulate the epidemics that the model's error is chosen on, in one population."""
    output:
        CALIBRATION_DATASETS,
    log:
        "results/logs/simulate_calibration/{disease}-{networks}-{population}.log",
    benchmark:
        "results/benchmarks/simulate_calibration/{disease}-{networks}-{population}.tsv"
    wildcard_constraints:
        disease="|".join(DISEASES),
        networks="|".join(NETWORKS),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(800),
        runtime=minutes(30),
    params:
        code=code("atlas/simulate_calibration"),
        sample=calibration_sample,
    script:
        "../scripts/atlas/simulate_calibration.py"


rule score_model_errors:
    """Score the values of one model's error, walking downhill on their grid."""
    input:
        **UNCALIBRATED,
        training=calibration_datasets,
    output:
        "results/atlas/calibration/{disease}-{networks}.tsv",
    log:
        "results/logs/score_model_errors/{disease}-{networks}.log",
    benchmark:
        "results/benchmarks/score_model_errors/{disease}-{networks}.tsv"
    wildcard_constraints:
        disease="|".join(DISEASES),
        networks="|".join(NETWORKS),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(800),
        runtime=minutes(90),
    params:
        code=code("atlas/score_model_errors"),
        grid=ATLAS.calibration.model_dump(exclude={"samples", "keep_sheets"}),
        design=settings.design.model_dump(),
    script:
        "../scripts/atlas/score_model_errors.py"


# At published size, rebuilt.npz is the file that ships as resources/atlas.npz.
rule calibrate_atlas:
    """Build the atlas of the published classes, with the model errors that score best."""
    input:
        **UNCALIBRATED,
        scores=expand(rules.score_model_errors.output, disease=DISEASES, networks=NETWORKS),
    output:
        **tables("atlas", "calibration", "model_error"),
        atlas="results/atlas/rebuilt.npz",
    log:
        "results/logs/calibrate_atlas.log",
    benchmark:
        "results/benchmarks/calibrate_atlas.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500),
        runtime=minutes(30),
    params:
        code=code("atlas/calibrate_atlas"),
    script:
        "../scripts/atlas/calibrate_atlas.py"
