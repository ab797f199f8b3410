schema_version: 1

package:
  name: whorl
  version: 0.3.0

source:
  # For conda-forge, the url and the sha256 of a published archive take the place of this.
  path: ../..

build:
  number: 0
  skip: not linux
  script:
    - >-
      cmake --preset release -B build-conda ${CMAKE_ARGS} -DCMAKE_INSTALL_PREFIX=$PREFIX -DCMAKE_INSTALL_LIBDIR=lib
      -DWHORL_PYTHON=ON -DPython_EXECUTABLE=$PYTHON -DWHORL_FONT=$PREFIX/fonts/DejaVuSansMono.ttf
    - cmake --build build-conda --parallel $CPU_COUNT
    - cmake --install build-conda
    - cmake --install build-conda --component python --prefix $SP_DIR

requirements:
  build:
    - ${{ compiler('c') }}
    - ${{ compiler('cxx') }}
    - ${{ stdlib('c') }}
    - cmake >=3.25
    - ninja
    - pkg-config
  host:
    - ${{ mpi }}
    - cli11
    - clhpp
    - cpp-httplib
    - expat
    # Here too, so that libraries are chosen which it can share.
    - ffmpeg >=5.1
    - fmt
    - font-ttf-dejavu
    - fribidi
    - glib
    - harfbuzz
    - hdf5
    - imagemagick
    - isa-l
    - lcms2
    - libavif
    - libboost-devel
    - libdeflate
    - libexif
    - libheif
    - libjpeg-turbo
    - libjxl
    - libpng
    - librsvg
    - libtiff
    - libwebp-base
    - libxml2-devel
    - libzip
    - nlohmann_json
    - ocl-icd
    - opencl-headers
    - openexr
    # Here too, so that an MPI is chosen which shares its hwloc.
    - pocl-cpu >=6
    - poppler
    - pugixml
    - pybind11
    - python
    - qpdf
    - tomlplusplus
    - zlib
  run:
    - ffmpeg >=5.1
    - imagemagick
    - numpy >=1.24
    - ocl-icd-system
    - pocl-cpu >=6
    - python
  ignore_run_exports:
    from_package:
      - ffmpeg
      - libboost-devel

tests:
  - python:
      imports: [whorl]
      pip_check: false
  - script:
      - whorl render --size 300x200 -o a.whorl
      - whorl-stitch a.whorl -o a.png

about:
  summary: Very large non-repeating patterns by Hofstetter Kurt's Inductive Rotation
  description: Whorl draws any window of such a pattern up to iteration 60, with OpenCL, MPI and HDF5.
  # LICENCE: the project's owner has not chosen one. conda-forge needs license and license_file here, and also a
  # homepage and extra.recipe-maintainers.
