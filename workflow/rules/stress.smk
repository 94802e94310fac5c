# Both methods on networks outside the three classes (Di Lauro et al. 2020, figures 7 to 9).

STRESS_FILES = real_networks(["euroroad", "bio-grid-mouse", "fb-messages"])


rule stress_test:
    input:
        **MODELS,
        networks=list(STRESS_FILES.values()),
    output:
        **tables("stress", "degrees", "posteriors", "verdicts"),
    log:
        "results/logs/stress_test.log",
    benchmark:
        "results/benchmarks/stress_test.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500),
        runtime=minutes(10),
    params:
        code=code("stress/stress_test"),
        real=STRESS_FILES,
        epidemics=settings.stress.epidemics,
        seed=settings.seed,
    script:
        "../scripts/stress/stress_test.py"


rule plot_stress:
    input:
        **tables("stress", "degrees", "posteriors"),
    output:
        **figures("stress", "degrees", "posteriors"),
    log:
        "results/logs/plot_stress.log",
    benchmark:
        "results/benchmarks/plot_stress.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500),
        runtime=minutes(10),
    params:
        code=code("stress/plot_stress"),
    script:
        "../scripts/stress/plot_stress.py"


REPORTED["stress"] = [rules.stress_test.output.verdicts, *rules.plot_stress.output]

if settings.stress.any_network:

    include: "any_network.smk"
