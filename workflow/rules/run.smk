# What happens round a run: the clearing up after one that was killed, and the record of this one.

import gc
import os
import sys
from pathlib import Path

from sisnet.experiment.jobs.locks import clear_stale_locks
from sisnet.experiment.jobs.provenance import PROVENANCE, run_name, save_run, write_provenance
from sisnet.experiment.jobs.records import RUN_VARIABLE

# Snakemake makes many lasting objects, and would spend a tenth of its time in searching them.
gc.set_threshold(50_000)
RUN = {"code_digest": library_fingerprint(), "config": settings.model_dump(mode="json")}
os.environ[RUN_VARIABLE] = run_name(RUN)

if not workflow.is_main_process:
    # A cluster's job reads the config for itself, and someone may have edited it since the start.
    save_run(RUN)
elif lock_note := clear_stale_locks(Path.cwd(), dry_run=workflow.output_settings.dryrun):
    print(f"sisnet: {lock_note}.", file=sys.stderr)


def record_start():
    save_run(RUN)
    if PROVENANCE.exists():
        write_provenance(RUN, is_running=True)


AT_START.append(record_start)


onsuccess:
    write_provenance(RUN)
    print_new_summary()


onerror:
    write_provenance(RUN)
