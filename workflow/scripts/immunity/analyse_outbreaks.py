from sisnet.experiment.immunity.trials import fresh_outbreak, score_outbreak
from sisnet.experiment.jobs.script import Job, run_job
from sisnet.networks.classes import PUBLISHED_CLASSES
from sisnet.storage.tables import write_rows


def main(job: Job) -> None:
    params = job.params
    hypercube = params.hypercube | {"population": int(job.wildcards.population)}
    outbreaks = (
        fresh_outbreak(name, number + 1, hypercube, params.r0, params.initial)
        for name in PUBLISHED_CLASSES
        for number in range(*params.batch)
    )
    rows = [row for one in outbreaks for row in score_outbreak(one, hypercube["design"])]
    write_rows(job.output.scores, rows, [name for name in rows[0] if name != "seconds"])
    write_rows(job.output.timing, rows, ["population", "recording", "seconds"])


run_job(main)
