# A static library for each folder. Each links only to those above it here.

function(whorl_library name folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/mpi_team.cpp$")
  add_library(whorl_${name} STATIC ${sources})
  target_link_libraries(whorl_${name} PUBLIC ${ARGN})
endfunction()

whorl_library(base src/base fmt::fmt Threads::Threads PkgConfig::ISAL Boost::headers)
target_include_directories(whorl_base PUBLIC include src .)
target_compile_definitions(whorl_base PUBLIC WHORL_VERSION="${PROJECT_VERSION}")

include(cmake/Embed.cmake)
file(GLOB_RECURSE embedded CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} kernels/* assets/*.png web/*.js web/*.html web/*.css web/*.svg)
whorl_embed(whorl_embedded ${embedded})

whorl_library(geometry src/geometry whorl_base)
whorl_library(expression src/expression whorl_base)
whorl_library(image src/image whorl_base ZLIB::ZLIB)
whorl_library(codec src/codec whorl_image JPEG::JPEG PNG::PNG TIFF::TIFF PkgConfig::CODECS)
whorl_library(job src/job whorl_image PkgConfig::TOML)
whorl_library(store src/store whorl_job HDF5::HDF5 nlohmann_json::nlohmann_json)
whorl_library(stitch src/stitch whorl_store whorl_codec whorl_embedded)
whorl_library(device src/device whorl_job whorl_embedded OpenCL::OpenCL)
whorl_library(scene src/scene whorl_job whorl_codec whorl_geometry whorl_embedded)
whorl_library(rotation src/rotation whorl_device whorl_scene)
whorl_library(free src/free whorl_device whorl_scene whorl_expression)
whorl_library(plane src/plane whorl_device whorl_scene)
whorl_library(dynamics src/dynamics whorl_plane whorl_expression)
whorl_library(tiling src/tiling whorl_plane)
whorl_library(analysis src/analysis whorl_scene whorl_store)
whorl_library(mesh src/mesh whorl_scene)
whorl_library(tiles src/tiles whorl_device whorl_geometry whorl_store)
whorl_library(cluster cluster whorl_base)
whorl_library(run src/run whorl_cluster whorl_rotation whorl_free whorl_dynamics whorl_tiling whorl_analysis whorl_tiles whorl_stitch)
whorl_library(studio src/studio whorl_run PkgConfig::HTTPLIB)

# The only code that sees MPI.
add_library(whorl_mpi STATIC cluster/mpi_team.cpp)
target_link_libraries(whorl_mpi PUBLIC whorl_cluster PRIVATE MPI::MPI_CXX)

add_library(whorl_library SHARED src/api/whorl.cpp)
add_library(Whorl::whorl ALIAS whorl_library)
target_link_libraries(whorl_library PRIVATE whorl_run)
target_compile_features(whorl_library PUBLIC cxx_std_20)
target_include_directories(whorl_library INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
set_target_properties(whorl_library PROPERTIES
  OUTPUT_NAME whorl EXPORT_NAME whorl VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
