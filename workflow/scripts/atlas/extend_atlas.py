from dataclasses import replace

from sisnet.experiment.jobs.models import read_sheets
from sisnet.experiment.jobs.script import Job, run_job
from sisnet.storage.models import read_atlas, read_family, write_atlas
from sisnet.storage.tables import write_rows


def main(job: Job) -> None:
    atlas = read_atlas(job.input.atlas)
    atlas = replace(atlas, classes={**atlas.classes, **read_sheets(job.params.sheets)})
    write_atlas(job.output.atlas, atlas, read_family(job.input.atlas))
    rows = (
        {"network_class": name}
        | {
            key: ", ".join(f"{value:g}" for value in getattr(sheets, key))
            for key in ("populations", "degrees")
        }
        for name, sheets in atlas.classes.items()
    )
    write_rows(job.output.contents, rows)


run_job(main)
