"""The memory of whole allocations, for .ci/slurm, whose Slurm keeps no accounts. Linux only.

`watch FOLDER` records the peak of each Slurm job that works under the folder, until it is stopped.
`judge FOLDER` holds those peaks against squeue's lines of id, memory and name, on standard input.
"""

import re
import sys
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path

import psutil

MEBIBYTES = {"M": 1, "G": 1024}


def held_by_jobs(folder: Path) -> Counter[str]:
    """For each job, the sum of its live processes' own peaks in KiB, so that no spike is missed."""
    held: Counter[str] = Counter()
    for process in psutil.process_iter():
        with suppress(psutil.Error, OSError):
            if not Path(process.cwd()).is_relative_to(folder):
                continue
            # Between fork and exec, a child shows its parent's memory as its own.
            if process.cmdline() == psutil.Process(process.ppid()).cmdline():
                continue
            peak = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())
            if peak and (job := process.environ().get("SLURM_JOB_ID")):
                held[job] += int(peak[1])
    return held


def watch(folder: Path) -> None:
    peaks: Counter[str] = Counter()
    with (folder / "peaks").open("w", buffering=1) as record:
        while True:
            for job, held in held_by_jobs(folder).items():
                if held > peaks[job]:
                    peaks[job] = held
                    print(job, held, file=record)
            time.sleep(0.2)


def judge(folder: Path) -> None:
    peaks = dict(line.split() for line in (folder / "peaks").read_text().splitlines())
    shares = {}
    for line in sys.stdin:
        job, memory, name = line.strip().split(maxsplit=2)
        if job not in peaks:
            sys.exit(f"job {job}, {name}, was never measured")
        used, asked = int(peaks[job]) / 1024, float(memory[:-1]) * MEBIBYTES[memory[-1]]
        shares[job] = used / asked
        print(f"job {job:>3} used {used:4.0f} of {asked:4.0f} MiB: {name[:90]}")
    if not shares:
        sys.exit("no job was completed")
    if over := [job for job, share in shares.items() if share > 1]:
        sys.exit(f"these jobs passed the memory that they asked for: {', '.join(over)}")
    print(f"memory: ok; the fullest of {len(shares)} allocations used {max(shares.values()):.0%}")


if __name__ == "__main__":
    {"watch": watch, "judge": judge}[sys.argv[1]](Path(sys.argv[2]).resolve())
