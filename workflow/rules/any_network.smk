# The stress study's second part: the intervals of `--networks any`, beside the default's.

ANY_NETWORK = settings.stress.any_network
ANY_NETWORK_FILES = real_networks(ANY_NETWORK.real)
ANY_NETWORK_PER_JOB = 5


rule simulate_any_network:
    """Simulate and save a batch of epidemics on each kind of network, with their futures."""
    input:
        list(ANY_NETWORK_FILES.values()),
    output:
        "results/stress/datasets/any_network-{first}.json",
    log:
        "results/logs/simulate_any_network/{first}.log",
    benchmark:
        "results/benchmarks/simulate_any_network/{first}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(800),
        runtime=minutes(20),
    params:
        code=code("stress/simulate_any_network"),
        real=list(ANY_NETWORK_FILES),
        settings=ANY_NETWORK.model_dump(exclude={"fresh_per_kind"}),
        batch=batch(ANY_NETWORK_PER_JOB, ANY_NETWORK.fresh_per_kind),
        hypercube=HYPERCUBE,
        protocol=PROTOCOL,
    script:
        "../scripts/stress/simulate_any_network.py"


rule analyse_any_network:
    """Classify and forecast a batch with `--networks any`, and its full counts with the default and `fit`."""
    input:
        atlas=MODELS["atlas"],
        fit_atlas=FIT_ATLAS,
        datasets=rules.simulate_any_network.output[0],
    output:
        answers="results/stress/answers/any_network-{first}.tsv",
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
        seed=settings.seed,
    script:
        "../scripts/stress/analyse_any_network.py"


rule score_any_network:
    """Summarise the coverage of the default and of `any` by the kind of network, and by the way of recording."""
    input:
        table("stress", "answers"),
    output:
        **tables("stress", "any_network", "any_recording", "differences"),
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


STRESS_ANSWERS += expand(
    rules.analyse_any_network.output,
    first=range(0, ANY_NETWORK.fresh_per_kind, ANY_NETWORK_PER_JOB),
)
REPORTED["stress"] += rules.score_any_network.output
