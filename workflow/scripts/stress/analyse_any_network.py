from sisnet.experiment.jobs.script import Job, run_job
from sisnet.experiment.stress.any_network import cases, score_case
from sisnet.experiment.stress.settings import AnyNetworkSettings
from sisnet.readers.networks.read import read_network
from sisnet.storage.tables import write_rows


def main(job: Job) -> None:
    params = job.params
    settings = AnyNetworkSettings(**params.settings, fresh_per_kind=params.batch[1])
    real = {name: read_network(path).graph for name, path in params.real.items()}
    rows = (
        row
        for case in cases(range(*params.batch), real, settings, params.hypercube)
        for row in score_case(
            case, job.input.atlas, settings, params.protocol, params.hypercube["seed"]
        )
    )
    write_rows(job.output[0], rows)


run_job(main)
