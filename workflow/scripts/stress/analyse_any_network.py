from dataclasses import replace

from sisnet.experiment.evaluation.public import fit_method, public_method
from sisnet.experiment.jobs.answering import answer_datasets
from sisnet.experiment.jobs.script import Job, run_job
from sisnet.experiment.stress.settings import FULL_COUNTS
from sisnet.networks.classes import NETWORKS


def main(job: Job) -> None:
    default, wider = (
        public_method(name, networks=name, model=job.input.atlas) for name in NETWORKS
    )
    default, doubting = (
        replace(one, sees=lambda case: case if case.labels["recording"] == FULL_COUNTS else None)
        for one in (default, fit_method())
    )
    answer_datasets(job, [default, wider, doubting])


run_job(main)
