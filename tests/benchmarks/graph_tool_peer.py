"""Calling graph-tool, where Debian's python3-graph-tool is installed."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

SYSTEM_PYTHON = Path("/usr/bin/python3")


def ask_graph_tool(task, **inputs):
    """The result of a function in graph_tool_tasks.py, or None without graph-tool."""
    probe = [SYSTEM_PYTHON, "-I", "-c", "import graph_tool"]
    if not SYSTEM_PYTHON.exists() or subprocess.run(probe, capture_output=True).returncode:
        print("graph-tool is left out; it needs python3-graph-tool.", file=sys.stderr)
        return None
    with tempfile.TemporaryDirectory() as folder:
        np.savez(path := Path(folder, "inputs.npz"), **inputs)
        script = Path(__file__).with_name("graph_tool_tasks.py")
        return json.loads(
            subprocess.check_output([SYSTEM_PYTHON, "-I", "-Wignore", script, task, path])
        )
