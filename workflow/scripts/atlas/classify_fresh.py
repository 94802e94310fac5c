from sisnet.experiment.atlas.scores import classify_fresh
from sisnet.experiment.jobs.script import Job, run_job
from sisnet.experiment.scenarios.archive import read_observed
from sisnet.storage.models import load_family, load_model
from sisnet.storage.tables import write_rows


def main(job: Job) -> None:
    model, observed = (
        load_model(job.wildcards.method, job.input.model),
        read_observed(job.input.epidemics),
    )
    family = load_family(job.input.model) if job.wildcards.method == "atlas" else None
    rows = list(classify_fresh(observed, model, job.params.seed, job.params.design, family))
    timing = [
        {key: row[key] for key in ("population", "method")} | {"seconds": row.pop("seconds")}
        for row in rows
    ]
    write_rows(job.output.posteriors, rows)
    write_rows(job.output.timing, timing)


run_job(main)
