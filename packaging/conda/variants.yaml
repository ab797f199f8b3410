# conda-forge's own pinnings take the place of this file.
c_stdlib: [sysroot]
c_stdlib_version: ["2.28"]
mpi: [openmpi]
python: ["3.12"]
