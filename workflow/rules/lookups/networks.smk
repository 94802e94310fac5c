# Where each real network's file is.

import re

from sisnet.experiment.config.networks import SOURCES

NETWORK_IN_FILE = {source.file: name for name, source in SOURCES.items()}


def real_network(name):
    """The file of a real network, or None where the config offers no way to get it."""
    local = settings.real_networks.local_file(name)
    if local:
        return str(local)
    can_download = settings.real_networks.download and SOURCES[name].folder
    return f"results/networks/{SOURCES[name].file}" if can_download else None


def real_networks(names):
    """The files of those that the config offers a way to get, by name."""
    return {name: path for name in names if (path := real_network(name))}
