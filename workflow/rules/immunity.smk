# Outbreaks that leave immunity: fresh ones with known answers, and published ones.


include: "lookups/immunity.smk"


rule analyse_outbreaks:
    output:
        scores="results/immunity/fresh/{population}-{first}.tsv",
        timing="results/immunity/fresh/{population}-{first}_timing.tsv",
    log:
        "results/logs/analyse_outbreaks/{population}-{first}.log",
    benchmark:
        "results/benchmarks/analyse_outbreaks/{population}-{first}.tsv"
    wildcard_constraints:
        first=r"\d+",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(800),
        runtime=minutes(20),
    params:
        code=code("immunity/analyse_outbreaks"),
        batch=outbreak_batch,
        r0=IMMUNITY.r0,
        initial=IMMUNITY.initial,
        hypercube=HYPERCUBE,
    script:
        "../scripts/immunity/analyse_outbreaks.py"


rule score_immunity:
    input:
        scores=outbreak_files(rules.analyse_outbreaks.output.scores),
        timing=outbreak_files(rules.analyse_outbreaks.output.timing),
    output:
        **tables("immunity", "summary", "matrices", "series_timing"),
    log:
        "results/logs/score_immunity.log",
    benchmark:
        "results/benchmarks/score_immunity.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500),
        runtime=minutes(10),
    params:
        code=code("immunity/score_immunity"),
    script:
        "../scripts/immunity/score_immunity.py"


rule analyse_real_outbreaks:
    input:
        list(REAL_OUTBREAKS.values()),
    output:
        table("immunity", "real_series"),
    log:
        "results/logs/analyse_real_outbreaks.log",
    benchmark:
        "results/benchmarks/analyse_real_outbreaks.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(800),
        runtime=minutes(10),
    params:
        code=code("immunity/analyse_real_outbreaks"),
        files=REAL_OUTBREAKS,
        seed=settings.seed,
    script:
        "../scripts/immunity/analyse_real_outbreaks.py"


REPORTED["immunity"] = [
    *rules.score_immunity.output,
    *(rules.analyse_real_outbreaks.output if REAL_OUTBREAKS else []),
]
