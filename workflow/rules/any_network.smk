# The stress study's second part: the intervals of `--networks any`, beside the default's.

ANY_NETWORK = settings.stress.any_network
ANY_NETWORK_FILES = real_networks(ANY_NETWORK.real)
ANY_NETWORK_PER_JOB = 5


rule analyse_any_network:
    input:
        atlas=MODELS["atlas"],
        networks=list(ANY_NETWORK_FILES.values()),
    output:
        "results/stress/any_network/{first}.tsv",
    log:
        "results/logs/analyse_any_network/{first}.log",
    benchmark:
        "results/benchmarks/analyse_any_network/{first}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(800),
        runtime=minutes(20),
    params:
        code=code("stress/analyse_any_network"),
        real=ANY_NETWORK_FILES,
        settings=ANY_NETWORK.model_dump(exclude={"fresh_per_kind"}),
        batch=batch(ANY_NETWORK_PER_JOB, ANY_NETWORK.fresh_per_kind),
        hypercube=HYPERCUBE,
        protocol=PROTOCOL,
    script:
        "../scripts/stress/analyse_any_network.py"


rule score_any_network:
    input:
        expand(
            rules.analyse_any_network.output,
            first=range(0, ANY_NETWORK.fresh_per_kind, ANY_NETWORK_PER_JOB),
        ),
    output:
        **tables("stress", "any_network", "any_recording"),
        **figures("stress", "degree_cvs"),
    log:
        "results/logs/score_any_network.log",
    benchmark:
        "results/benchmarks/score_any_network.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500),
        runtime=minutes(10),
    params:
        code=code("stress/score_any_network"),
    script:
        "../scripts/stress/score_any_network.py"


REPORTED["stress"] += rules.score_any_network.output
