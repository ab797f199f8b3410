find_package(GTest REQUIRED)
include(GoogleTest)

# It takes longest to compile, so it comes first.
file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *_test.cpp)
add_executable(whorl-tests ${test_sources})
target_link_libraries(whorl-tests PRIVATE whorl_test_support whorl_commands nlohmann_json::nlohmann_json GTest::gmock_main)
# The tests' own code is mostly assertions, which are slow to optimise.
target_compile_options(whorl-tests PRIVATE -O0)

# Preloaded into a rank, between it and OpenCL or the C library. The sanitizers' runtime stays out of them.
foreach(module failing_opencl interrupted_open kept_buffers killing_open remembered_absence)
  add_library(${module} MODULE support/${module}.cpp)
  set_target_properties(${module} PROPERTIES COMPILE_OPTIONS "-Wall;-Wextra;$<$<BOOL:${WHORL_WERROR}>:-Werror>" LINK_OPTIONS "")
endforeach()

set(python ${Python_EXECUTABLE})
set(in_conda 1)
if(python STREQUAL /usr/bin/python3 OR python STREQUAL /bin/python3)
  set(in_conda 0)
endif()
execute_process(COMMAND ${MPIEXEC_EXECUTABLE} --version OUTPUT_VARIABLE launcher_version)
set(mpirun mpirun)
if(NOT launcher_version MATCHES HYDRA)
  set(mpirun "mpirun --allow-run-as-root --oversubscribe --bind-to none --mca btl self,vader --mca osc sm --mca coll basic,libnbc,self,tuned")
endif()

add_library(whorl_test_support STATIC support/images.cpp support/plain_pattern.cpp support/true_colours.cpp support/workspace.cpp)
target_link_libraries(whorl_test_support PUBLIC whorl_run GTest::gmock)
# The plain painters take many samples, and run only where they are built.
target_compile_options(whorl_test_support PRIVATE -march=native -Wno-psabi -fno-math-errno)
target_compile_definitions(whorl_test_support PUBLIC
  WHORL_SOURCE_DIR="${PROJECT_SOURCE_DIR}" WHORL_BUILD_DIR="${PROJECT_BINARY_DIR}"
  WHORL_FONT="${WHORL_FONT}" WHORL_PYTHON="${python}" WHORL_MPIRUN="${mpirun}" WHORL_IN_CONDA=${in_conda} WHORL_SANITIZE=$<BOOL:${WHORL_SANITIZE}>)

# `whorl` with the family of docs/adding-a-family.md. Its list and its kernels take the place of the usual ones.
configure_file(../src/patterns/family_list.cpp example/family_list.cpp COPYONLY)
file(CONFIGURE OUTPUT example/family_list.inc CONTENT "#include \"patterns/family_list.inc\"\nWHORL_FAMILY(ripples, ripples)\n")
whorl_embed(whorl_embedded_example ${whorl_embedded_files} kernels/patterns/ripples/paint.cl=examples/family/paint.cl)
add_executable(whorl-with-example ../tools/cli/whorl.cpp ../examples/family/family.cpp
  ${CMAKE_CURRENT_BINARY_DIR}/example/family_list.cpp $<TARGET_OBJECTS:whorl_embedded_example>)
target_link_libraries(whorl-with-example PRIVATE whorl_commands whorl_mpi)

# Loading Mesa's and Intel's drivers takes a tenth of a small job, so only the tests of devices see them.
set(drivers OCL_ICD_VENDORS=set:/etc/OpenCL/vendors/pocl.icd)
if(in_conda)
  set(drivers OCL_ICD_VENDORS=reset:)
endif()
# Most tests start many short processes, which spend less time on fresh pages this way.
set(heap GLIBC_TUNABLES=glibc.malloc.hugetlb=1:glibc.malloc.top_pad=8388608:glibc.malloc.mmap_threshold=33554432)
set(of_devices Containers.*:DeviceEncoder.*:Devices.*:Gpus.*:Llvmpipe.*)
set(long Gallery.*:Jobs/Snapped.*:Method/ZoomedOut.*)
set(discovery whorl-tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES)
set(usual TIMEOUT 600 ENVIRONMENT ${heap})
gtest_discover_tests(${discovery} TEST_FILTER -${of_devices}:${long}:*.Rusticl* PROPERTIES ${usual} ENVIRONMENT_MODIFICATION ${drivers})
# A cost starts a long test early, so that none is left to run alone at the end.
gtest_discover_tests(${discovery} TEST_FILTER ${long} PROPERTIES ${usual} COST 5 ENVIRONMENT_MODIFICATION ${drivers})
gtest_discover_tests(${discovery} TEST_FILTER ${of_devices}-*.Rusticl* PROPERTIES ${usual} COST 10)
# One at a time, so that each finds in Mesa's cache what another has built.
gtest_discover_tests(${discovery} TEST_FILTER *.Rusticl* PROPERTIES ${usual} COST 20 RESOURCE_LOCK mesa
  ENVIRONMENT_MODIFICATION GALLIVM_PERF=set:nopt)

file(GLOB browser_tests CONFIGURE_DEPENDS studio/*_test.py)
foreach(file ${browser_tests})
  cmake_path(GET file STEM name)
  add_test(NAME Browser.${name} COMMAND ${python} -B -m unittest ${name}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/studio)
  # They often wait, so only one runs beside the other tests.
  set_tests_properties(Browser.${name} PROPERTIES TIMEOUT 600 COST 30 RESOURCE_LOCK browser
                       ENVIRONMENT "PYTHONPATH=${PROJECT_SOURCE_DIR}/tools/benchmark;${heap}"
                       ENVIRONMENT_MODIFICATION "PATH=path_list_prepend:${PROJECT_BINARY_DIR}/bin;${drivers}")
  if(in_conda)
    set_tests_properties(Browser.${name} PROPERTIES SKIP_REGULAR_EXPRESSION "No module named")
  endif()
endforeach()

# Python cannot load a module that was built with the sanitizers.
file(GLOB python_tests CONFIGURE_DEPENDS python/*_test.py)
foreach(file ${python_tests})
  cmake_path(GET file STEM name)
  add_test(NAME Python.${name} COMMAND ${python} -B -m pytest -q -p no:cacheprovider ${file})
  set_tests_properties(Python.${name} PROPERTIES TIMEOUT 600 COST 10 DISABLED ${WHORL_SANITIZE}
                       ENVIRONMENT "PYTHONPATH=${PROJECT_BINARY_DIR}/python;${heap}"
                       ENVIRONMENT_MODIFICATION "PATH=path_list_prepend:${PROJECT_BINARY_DIR}/bin;${drivers}")
endforeach()
