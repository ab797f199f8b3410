# A unity build compiles each of these libraries in a few units. Most of a compiler's time goes to the standard
# headers and their templates, which it then meets seldom. CheckLayers.cmake keeps the folders inside apart.
function(whorl_library name)
  cmake_parse_arguments(PARSE_ARGV 1 own "" "" "FOLDERS;LINKS")
  list(TRANSFORM own_FOLDERS APPEND /*.cpp)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${own_FOLDERS})
  list(FILTER sources EXCLUDE REGEX "/(mpi_team|without_mpi).cpp$")
  add_library(whorl_${name} STATIC ${sources})
  target_link_libraries(whorl_${name} PUBLIC ${own_LINKS})
  # With more, a change of one file would take too long.
  set_target_properties(whorl_${name} PROPERTIES UNITY_BUILD_BATCH_SIZE 50)
  list(FILTER own_LINKS EXCLUDE REGEX "^whorl_")
  set_property(GLOBAL APPEND PROPERTY whorl_outside_libraries ${own_LINKS})
endfunction()

# For code that only passes work on, and is slow to optimise.
function(whorl_optimise_less target)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endfunction()

add_library(whorl_headers INTERFACE)
target_include_directories(whorl_headers INTERFACE include src .)
target_compile_definitions(whorl_headers INTERFACE WHORL_VERSION="${PROJECT_VERSION}")
target_link_libraries(whorl_headers INTERFACE fmt::fmt)

add_custom_target(whorl_find_commit BYPRODUCTS commit.cpp
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DOUTPUT=commit.cpp -P ${PROJECT_SOURCE_DIR}/cmake/Commit.cmake
  COMMENT "Noting the commit")
add_library(whorl_commit STATIC ${PROJECT_BINARY_DIR}/commit.cpp)
target_link_libraries(whorl_commit PRIVATE whorl_headers)
set_target_properties(whorl_commit PROPERTIES UNITY_BUILD OFF)

include(cmake/Embed.cmake)
file(GLOB_RECURSE whorl_embedded_files CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
  kernels/* assets/*.png web/*.js web/*.html web/*.css web/*.svg src/patterns/*.js)
list(APPEND whorl_embedded_files font.ttf=${WHORL_FONT})
whorl_embed(whorl_embedded ${whorl_embedded_files})

# All that whorl-stitch needs.
whorl_library(files FOLDERS src/base src/image src/codec src/job src/store src/deliver
  LINKS whorl_headers whorl_embedded whorl_commit fmt::fmt Threads::Threads Boost::headers Iconv::Iconv ZLIB::ZLIB
        PkgConfig::ISAL PkgConfig::DEFLATE JPEG::JPEG PNG::PNG TIFF::TIFF PkgConfig::CODECS HDF5::HDF5 hdf5::hdf5_hl ${toml_library}
        nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})
# These gain from -O3.
set_source_files_properties(src/codec/webp/macroblocks.cpp src/image/long_match_deflater.cpp src/image/picture_motion.cpp
  src/patterns/rotation/paint/spans/paged_texture.cpp src/patterns/rotation/prototile/texture.cpp
  src/patterns/stipple/blue_noise.cpp src/patterns/wang/minimum_cut.cpp PROPERTIES
  COMPILE_OPTIONS "$<$<CONFIG:Release>:-O3>;-fno-trapping-math;-fno-math-errno")
target_link_libraries(whorl_files PRIVATE whorl_optional_codecs)
# The fuzzers take only its object, and would wait for this library to be compiled too.
if(NOT WHORL_FUZZ)
  target_link_libraries(whorl_embedded PUBLIC whorl_files)
endif()
whorl_library(painting FOLDERS cluster src/device src/patterns/common src/patterns/rotation
  LINKS whorl_files OpenCL::OpenCL)

# Every other folder there is a family. The list is a library of its own, so that a test can replace it.
file(GLOB family_folders CONFIGURE_DEPENDS src/patterns/*/family.cpp)
list(TRANSFORM family_folders REPLACE "/family.cpp$" "")
list(FILTER family_folders EXCLUDE REGEX "/rotation$")
whorl_library(families FOLDERS ${family_folders} LINKS whorl_painting)
add_library(whorl_family_list STATIC src/patterns/family_list.cpp)
target_link_libraries(whorl_family_list PUBLIC whorl_families)

whorl_library(run FOLDERS src/run LINKS whorl_family_list)
target_sources(whorl_run PRIVATE src/patterns/families.cpp src/patterns/frame_planner.cpp src/patterns/planner.cpp)
whorl_optimise_less(whorl_run)

# The only code that sees MPI.
if(MPI_CXX_FOUND)
  add_library(whorl_mpi STATIC cluster/mpi_team.cpp)
  target_link_libraries(whorl_mpi PUBLIC whorl_painting PRIVATE MPI::MPI_CXX)
else()
  add_library(whorl_mpi STATIC cluster/without_mpi.cpp)
  target_link_libraries(whorl_mpi PUBLIC whorl_painting)
endif()

# Both the shared library and the Python module are made of these.
add_library(whorl_api OBJECT src/api/analysis.cpp src/api/whorl.cpp)
target_link_libraries(whorl_api PUBLIC whorl_run)
whorl_optimise_less(whorl_api)

add_library(whorl_library SHARED)
add_library(Whorl::whorl ALIAS whorl_library)
target_link_libraries(whorl_library PRIVATE whorl_api)
target_compile_features(whorl_library PUBLIC cxx_std_20)
target_include_directories(whorl_library INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
set_target_properties(whorl_library PROPERTIES
  OUTPUT_NAME whorl EXPORT_NAME whorl VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

file(GLOB_RECURSE layered_files CONFIGURE_DEPENDS src/*.?pp cluster/*.?pp tools/cli/*.?pp)
add_custom_command(OUTPUT layers.checked DEPENDS ${layered_files} cmake/CheckLayers.cmake
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -P ${PROJECT_SOURCE_DIR}/cmake/CheckLayers.cmake
  COMMAND ${CMAKE_COMMAND} -E touch layers.checked
  COMMENT "Checking that dependencies between folders run one way")
add_custom_target(whorl_layers DEPENDS layers.checked)
add_dependencies(whorl_files whorl_layers)
