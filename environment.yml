# conda env create -f environment.yml && conda activate epflib && make
name: epflib
channels:
  - conda-forge
dependencies:
  - python>=3.11,<3.15
  - make
  - pip
  - pip:
      - -r requirements.lock
      - -e .
