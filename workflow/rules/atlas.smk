# Building the atlas, and adding a user's classes to it.


include: "lookups/atlas.smk"


rule tabulate_class:
    output:
        "results/atlas/sheets/{name}/{population}.npz",
    log:
        "results/logs/tabulate_class/{name}-{population}.log",
    benchmark:
        "results/benchmarks/tabulate_class/{name}-{population}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(800),
        runtime=minutes(30),
    params:
        code=code("atlas/tabulate_class"),
        recipe=sheet_recipe,
    script:
        "../scripts/atlas/tabulate_class.py"


rule tabulate_graphs:
    input:
        extra_graphs,
    output:
        "results/atlas/sheets/{name}/graphs.npz",
    log:
        "results/logs/tabulate_graphs/{name}.log",
    benchmark:
        "results/benchmarks/tabulate_graphs/{name}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(800),
        runtime=minutes(30),
    params:
        code=code("atlas/tabulate_graphs"),
        events=ATLAS.extra_events,
        seed=settings.seed,
    script:
        "../scripts/atlas/tabulate_graphs.py"


rule tabulate_family:
    output:
        FAMILY,
    log:
        "results/logs/tabulate_family/{local_share}-{population}.log",
    benchmark:
        "results/benchmarks/tabulate_family/{local_share}-{population}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500),
        runtime=minutes(30),
    params:
        code=code("atlas/tabulate_family"),
        recipe=family_recipe,
    script:
        "../scripts/atlas/tabulate_family.py"


rule simulate_fresh:
    output:
        FRESH,
    log:
        "results/logs/simulate_fresh/{purpose}-{population}-{network_class}.log",
    benchmark:
        "results/benchmarks/simulate_fresh/{purpose}-{population}-{network_class}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(800),
        runtime=minutes(30),
    params:
        code=code("atlas/simulate_fresh"),
        sample=fresh_sample,
    script:
        "../scripts/atlas/simulate_fresh.py"


# At published size, rebuilt.npz is the file that ships as resources/atlas.npz.
rule calibrate_atlas:
    input:
        sheets=[sheet_files(name) for name in PUBLISHED_CLASSES],
        family=family_files(),
        training=fresh_files("calibration"),
    output:
        atlas="results/atlas/rebuilt.npz",
        calibration=table("atlas", "calibration"),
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
        sheets={name: sheet_files(name) for name in PUBLISHED_CLASSES},
        family=family_files(),
        grid=ATLAS.calibration.model_dump(exclude={"samples"}),
        design=settings.design.model_dump(),
    script:
        "../scripts/atlas/calibrate_atlas.py"


rule extend_atlas:
    input:
        atlas=MODELS["atlas"],
        sheets=[sheet_files(name) for name in EXTRA_CLASSES],
    output:
        atlas="results/atlas/atlas.npz",
        contents=table("atlas", "contents"),
    log:
        "results/logs/extend_atlas.log",
    benchmark:
        "results/benchmarks/extend_atlas.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500),
        runtime=minutes(10),
    params:
        code=code("atlas/extend_atlas"),
        sheets={name: sheet_files(name) for name in EXTRA_CLASSES},
    script:
        "../scripts/atlas/extend_atlas.py"
