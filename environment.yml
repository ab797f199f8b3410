# All that building and testing need, for a machine without root. docs/building.md says how to use it.
name: whorl
channels:
  - conda-forge
  - nodefaults
dependencies:
  - cxx-compiler
  - c-compiler
  - binutils
  - cmake >=3.25
  - ninja
  - pkg-config
  # OpenCL. PoCL runs the kernels on the CPU, and ocl-icd-system finds the machine's own GPU drivers.
  - ocl-icd
  - ocl-icd-system
  - opencl-headers
  - clhpp
  - pocl-cpu >=6
  # Or mpich.
  - openmpi
  - hdf5
  - zlib
  - isa-l
  - libdeflate
  - libpng
  - libtiff >=4.5
  - libjpeg-turbo
  - libwebp
  - libexif
  - lcms2
  - libzip
  - pugixml
  - qpdf
  # These are loaded when a picture needs them. librsvg's headers need the three after it.
  - librsvg
  - glib
  - expat
  - libxml2-devel
  - libheif
  - libavif
  - libjxl
  - openexr
  - poppler
  - imagemagick
  # For letters as motifs.
  - harfbuzz
  - fribidi
  - font-ttf-dejavu
  - fmt
  - cli11
  - tomlplusplus
  - nlohmann_json
  - libboost-devel
  - cpp-httplib
  # For the Python package.
  - python
  - pip
  - pybind11
  - numpy
  # For the tests.
  - gtest
  - gmock
  - pytest
  - dask-core
  - distributed
  - matplotlib-base
  - scipy
  - pandas
  - ffmpeg
  - h5py
  - pillow
  - shapely
  - pexpect
  - libvips
  - zarr >=3
  - xarray
  - tensorstore
  - h5netcdf
  - tifffile
  - pip:
      - ome-zarr-models
      - vpype
