# Written by `make envs` from pyproject.toml.
name: sisnet
channels: [conda-forge, bioconda, nodefaults]
dependencies:
  - python>=3.11
  - pip
  - charset-normalizer>=3.3
  - epiweeks>=2.3
  - jinja2>=3.1
  - llvmlite>=0.44
  - markupsafe>=2.1
  - matplotlib>=3.9
  - networkx>=3.3
  - numba>=0.61
  - numpy>=2.0
  - pandas>=2.2.3
  - platformdirs>=4.2
  - psutil>=5.9.4
  - pydantic>=2.11
  - python-calamine>=0.3
  - pyyaml>=6.0
  - rich>=13.7
  - scikit-learn>=1.5
  - scipy>=1.17
  - snakemake>=9.27
  - snakemake-executor-plugin-cluster-generic>=1.0.9
  - snakemake-executor-plugin-slurm>=2.4
