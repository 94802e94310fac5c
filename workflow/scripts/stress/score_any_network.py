from sisnet.experiment.jobs.script import Job, run_job
from sisnet.experiment.stress.figures import degree_cvs
from sisnet.experiment.stress.scores import by_kind, by_recording
from sisnet.plots.style import save_figure
from sisnet.storage.tables import read_tables, write_table


def main(job: Job) -> None:
    rows = read_tables(job.input)
    write_table(job.output.any_network, by_kind(rows))
    write_table(job.output.any_recording, by_recording(rows))
    save_figure(job.output.degree_cvs, degree_cvs(rows))


run_job(main)
