# The conda packages: the library, the programs, and the Python and R packages.
#   rattler-build build --recipe deploy/conda/recipe --output-dir FOLDER
context:
  version: 0.4.0

recipe:
  name: readonce
  version: ${{ version }}

source:
  path: ../../..

outputs:
  # One build, whose files the next two packages share out.
  - staging:
      name: everything
    requirements:
      build:
        - ${{ compiler('c') }}
        - ${{ compiler('cxx') }}
        - ${{ stdlib('c') }}
        - cmake >=3.25
        - ninja
        - pkg-config
      host:
        - cairo
        - cli11
        - eigen
        - igraph
        - libabseil
        - libboost-devel
        - libgdal-core
        - libgrpc
        - libhwy
        - libiconv
        - libprotobuf
        - libutf8proc
        - openssl
        - prometheus-cpp
        - rapidjson
        - zlib
    build:
      script:
        - cmake -S . -B staged -G Ninja $CMAKE_ARGS -DCMAKE_PREFIX_PATH=$PREFIX -DREADONCE_TESTS=OFF
        - cmake --build staged -j $CPU_COUNT
        - cmake --install staged

  - package:
      name: libreadonce
    inherit: everything
    build:
      files: [include/**, lib/cmake/**, lib/libreadonce*, lib/pkgconfig/**]
    requirements:
      build:
        - ${{ stdlib('c') }}
      # Only the programs need these.
      ignore_run_exports:
        by_name: [cairo, igraph, libgdal-core, libgrpc, libiconv, libzlib, prometheus-cpp]
      run_exports:
        - ${{ pin_subpackage('libreadonce', upper_bound=None) }}
    tests:
      - script:
          - $CC docs/left_panel.c $(pkg-config --cflags --libs readonce) $LDFLAGS -o left_panel
          - ./left_panel | grep -c circle
        files:
          source: [docs/left_panel.c]
        requirements:
          run:
            - ${{ compiler('c') }}
            - pkg-config

  - package:
      name: readonce
    inherit: everything
    build:
      files: [bin/**, etc/**, lib/systemd/**, lib/sysusers.d/**, lib/udev/**, share/**]
    requirements:
      build:
        - ${{ stdlib('c') }}
      run: [fonts-conda-forge]
    tests:
      - script:
          - readonced --check-config --config $PREFIX/etc/readonce/readonced.textproto
          - python tests/known_answers/answers.py check $PREFIX/bin/readonce
        files:
          source: [tests/known_answers/]
        requirements:
          run: [python]

  # Each of these two takes libreadonce from its package, in place of a copy of its own.
  - package:
      name: readonce-python
    build:
      python:
        version_independent: true
      script:
        - READONCE_BUILD=$PREFIX $PYTHON -m pip install --no-deps --no-build-isolation .
        - rm -r $SP_DIR/readonce/lib
    requirements:
      build:
        - ${{ compiler('c') }}
        - ${{ stdlib('c') }}
      host:
        - ${{ pin_subpackage('libreadonce', exact=True) }}
        - pip
        - python 3.11.*
        - python-abi3 3.11.*
        - setuptools
      run: [grpcio >=1.51, numpy >=1.21, protobuf >=3.20, python >=3.11]
    tests:
      - script:
          - python -c "import readonce; assert len(next(readonce.Sampler().hardcore(points=9, radius=0.1))) == 9"

  - package:
      name: r-readonce
    build:
      script:
        - READONCE_BUILD=$PREFIX R CMD INSTALL client/r
        - rm -r $PREFIX/lib/R/library/readonce/lib
      dynamic_linking:
        rpaths: [lib/, lib/R/lib/]
    requirements:
      build:
        - ${{ compiler('c') }}
        - ${{ stdlib('c') }}
        - make
      host:
        - ${{ pin_subpackage('libreadonce', exact=True) }}
        - r-base
        - r-matrix
        - r-polyclip
        - r-spatstat.geom
        - r-spatstat.random
      run: [r-matrix, r-polyclip, r-spatstat.geom, r-spatstat.random]
    tests:
      - script:
          - Rscript -e "library(readonce); stopifnot(npoints(rHardcore(100, 0.05)) > 9)"

about:
  summary: Exact samples from hardware entropy
