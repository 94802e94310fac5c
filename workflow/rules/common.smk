# The functions that all studies' rules share.

import hashlib
from pathlib import Path

from sisnet.runtime.fingerprint import fingerprint

ROOT = Path(workflow.basedir)
ENVIRONMENT = ROOT / "envs" / "sisnet.yaml"

# Each study's rule file lists here the tables and figures of its section of the report.
REPORTED = {}


def code(script):
    """A param that changes with a script and the library code it imports, so that its rule reruns."""
    return fingerprint(ROOT / "workflow" / "scripts" / f"{script}.py")


def batch(size, total):
    """A param: the first scenario of a job, from its wildcard, and the one after its last."""
    return lambda wildcards: [int(wildcards.first), min(int(wildcards.first) + size, total)]


def table(study, name):
    return f"results/{study}/tables/{name}.tsv"


def figure(study, name):
    """A figure's file, with its caption in workflow/report/<study>/."""
    return report(
        f"results/{study}/figures/{name}.png",
        caption=str(ROOT / "workflow" / "report" / study / f"{name.split('.')[0]}.rst"),
        category=study,
    )


def tables(study, *names):
    return {name: table(study, name) for name in names}


def figures(study, *names):
    return {name: figure(study, name) for name in names}


def library_fingerprint():
    """One digest of all the code that the rules run."""
    scripts = sorted((ROOT / "workflow" / "scripts").rglob("*.py"))
    return hashlib.sha256("".join(map(fingerprint, scripts)).encode()).hexdigest()[:16]
