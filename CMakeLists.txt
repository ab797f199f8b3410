cmake_minimum_required(VERSION 3.25)
project(Whorl VERSION 0.3.0 LANGUAGES C CXX
        DESCRIPTION "Very large non-repeating patterns by Inductive Rotation")

option(WHORL_MPI "Use MPI if it is installed" ON)
option(WHORL_STUDIO "Build the studio if cpp-httplib is installed" ON)
option(WHORL_PYTHON "Build the Python package, as pip and the tests do" OFF)
option(WHORL_WERROR "Take warnings for errors, as CI does" OFF)
option(WHORL_TESTS "Build the tests" OFF)
option(WHORL_BENCHMARKS "Build the benchmark programs" OFF)
option(WHORL_FUZZ "Build the fuzzers, with Clang" OFF)
option(WHORL_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

# Fused multiply-adds would make the tables that hosts give their devices depend on the processor.
add_compile_options(-Wall -Wextra -ffp-contract=off $<$<BOOL:${WHORL_WERROR}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # GCC 12 sees overlaps that cannot happen inside std::string (its bug 105329).
  add_compile_options(-Wno-restrict)
endif()
# -O3 is slower to compile, so only its vectors are taken. Libraries.cmake names the file that needs all of it.
add_compile_options("$<$<AND:$<CONFIG:Release>,$<COMPILE_LANG_AND_ID:CXX,GNU>>:-O2;-ftree-vectorize;-fvect-cost-model=dynamic>")
add_link_options(LINKER:--as-needed)
if(WHORL_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  # With them, GCC sees uninitialised values inside std::regex. The release build keeps the warning.
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
  add_link_options(-fsanitize=address,undefined)
endif()

if(WHORL_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
  # Clang 14 and GCC give one function of fmt 9 different symbols, so its compiled library will not link.
  add_compile_definitions(FMT_HEADER_ONLY)
endif()

include(cmake/Dependencies.cmake)
include(cmake/Libraries.cmake)

add_library(whorl_command_line STATIC
  tools/cli/command_line.cpp tools/cli/completion.cpp tools/cli/help.cpp tools/cli/man_pages.cpp
  tools/cli/process.cpp)
target_link_libraries(whorl_command_line PUBLIC whorl_files PRIVATE CLI11::CLI11)
whorl_optimise_less(whorl_command_line)
add_library(whorl_commands STATIC tools/cli/commands.cpp tools/cli/device_report.cpp tools/cli/reports.cpp)
target_link_libraries(whorl_commands PUBLIC whorl_command_line whorl_run ${http_library})
target_compile_definitions(whorl_commands PUBLIC WHORL_STUDIO=$<BOOL:${http_library}>)
whorl_optimise_less(whorl_commands)
if(http_library)
  file(GLOB studio_sources CONFIGURE_DEPENDS src/studio/*.cpp)
  target_sources(whorl_commands PRIVATE ${studio_sources})
endif()

add_executable(whorl tools/cli/whorl.cpp)
target_link_libraries(whorl PRIVATE whorl_commands whorl_mpi)

add_executable(whorl-stitch tools/cli/whorl_stitch.cpp)
target_link_libraries(whorl-stitch PRIVATE whorl_command_line)

add_executable(whorl-manuals tools/cli/write_manuals.cpp)
target_link_libraries(whorl-manuals PRIVATE whorl_commands)
add_custom_command(OUTPUT share/man/man1/whorl.1 COMMAND whorl-manuals share DEPENDS whorl-manuals
  COMMENT "Writing the man pages and the completion scripts")
add_custom_target(whorl_manuals ALL DEPENDS share/man/man1/whorl.1)

include(cmake/Install.cmake)

if(WHORL_TESTS OR WHORL_BENCHMARKS)
  # Debian's packages belong to its own Python.
  find_program(Python_EXECUTABLE python3 PATHS $ENV{CONDA_PREFIX}/bin /usr/bin NO_DEFAULT_PATH)
endif()
if(WHORL_PYTHON OR WHORL_TESTS OR WHORL_BENCHMARKS)
  add_subdirectory(python)
endif()
if(WHORL_TESTS)
  # It is preloaded, so the sanitizers' runtime stays out of it.
  add_library(pretend_gpu MODULE tools/gpu/pretend_gpu.cpp)
  target_link_libraries(pretend_gpu PRIVATE OpenCL::OpenCL)
  set_target_properties(pretend_gpu PROPERTIES COMPILE_OPTIONS "-Wall;-Wextra;$<$<BOOL:${WHORL_WERROR}>:-Werror>" LINK_OPTIONS "")
endif()
if(WHORL_BENCHMARKS)
  add_subdirectory(tools/benchmark)
endif()
if((WHORL_TESTS OR WHORL_FUZZ) AND NOT (http_library AND MPI_CXX_FOUND))
  message(FATAL_ERROR "The tests cover all of Whorl, so they need MPI and cpp-httplib")
endif()
if(WHORL_TESTS OR WHORL_FUZZ)
  add_subdirectory(tools/fuzz)
endif()
if(WHORL_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
