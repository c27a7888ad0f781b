# All that the build and its tests need, from conda-forge, at its newest.
#   conda env create -f deploy/conda/environment.yml && conda activate readonce
name: readonce
channels:
  - conda-forge
dependencies:
  # The tools.
  - binutils
  - cmake >=3.25
  - gcc
  - gxx >=12
  - make
  - ninja
  - pkg-config
  # A later one makes programs that the oldest x86-64 processors cannot run.
  - sysroot_linux-64 <=2.28
  # The library.
  - eigen
  - libabseil
  - libboost-devel
  - libhwy
  - libprotobuf
  - libutf8proc
  - openssl
  # The daemon and the command line.
  - cairo
  - cli11
  - fonts-conda-forge
  - igraph
  - libgdal-core
  - libgrpc
  - prometheus-cpp
  - rapidjson
  - zlib
  # The Python package.
  - grpcio
  - numpy
  - pip
  - protobuf
  - python
  - python-build
  - setuptools
  # The tests.
  - gmock
  - gtest
  - networkx
  - pandas
  - pytest
  - pyyaml
  - rapidcheck
  - scipy
  - shapely
