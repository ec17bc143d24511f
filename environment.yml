name: pidlab
channels:
  - conda-forge
dependencies:
  # Binder reads only an exact Python. pip installs the rest, which may be ahead of conda-forge.
  - python=3.11
  - pip
  - pip:
      - .
