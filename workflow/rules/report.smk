# One page with a section for each study that the config asks for.


include: "lookups/report.smk"


rule record_provenance:
    output:
        "results/provenance.json",
    log:
        "results/logs/record_provenance.log",
    benchmark:
        "results/benchmarks/record_provenance.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(200),
        runtime=minutes(5),
    params:
        code=code("report/record_provenance"),
        # A function, since Snakemake would read the braces in text as wildcards.
        settings=lambda wildcards: settings.model_dump_json(),
        library=library_fingerprint(),
    script:
        "../scripts/report/record_provenance.py"


rule report:
    input:
        sections=[path for paths in SECTIONS.values() for path in paths],
        provenance=rules.record_provenance.output[0],
        templates=sorted((ROOT / "workflow" / "report").rglob("*.*")),
    output:
        page="results/report.html",
        summary="results/summary.txt",
    log:
        "results/logs/report.log",
    benchmark:
        "results/benchmarks/report.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500),
        runtime=minutes(5),
    params:
        code=code("report/render_report"),
        sections=SECTIONS,
    script:
        "../scripts/report/render_report.py"
