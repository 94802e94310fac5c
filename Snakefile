# sisnet's experiment. config.yaml sets its size; results/report.html shows what it found.

from snakemake.utils import min_version

min_version("9.27")


include: "workflow/rules/common.smk"
include: "workflow/rules/settings.smk"
include: "workflow/rules/jobs.smk"
include: "workflow/rules/networks.smk"
include: "workflow/rules/classification.smk"
include: "workflow/rules/lookups/models.smk"
include: "workflow/rules/forecasting.smk"
include: "workflow/rules/atlas.smk"
include: "workflow/rules/atlas_study.smk"
include: "workflow/rules/observation.smk"
include: "workflow/rules/stress.smk"
include: "workflow/rules/immunity.smk"
include: "workflow/rules/datasets.smk"
include: "workflow/rules/reconstruction.smk"
include: "workflow/rules/rewiring.smk"
include: "workflow/rules/report.smk"


rule all:
    default_target: True
    input:
        "results/report.html",
        "results/summary.txt",


onsuccess:
    print_new_summary()
