add_executable(whorl-rates rates.cpp)
target_link_libraries(whorl-rates PRIVATE whorl_command_line whorl_run whorl_mpi)

add_executable(whorl-scalar-dynamics scalar_dynamics.cpp)
target_link_libraries(whorl-scalar-dynamics PRIVATE whorl_files)
target_compile_options(whorl-scalar-dynamics PRIVATE -O2)

pkg_check_modules(OSMESA IMPORTED_TARGET osmesa)
if(OSMESA_FOUND)
  add_executable(whorl-baseline baseline.cpp)
  target_link_libraries(whorl-baseline PRIVATE whorl_command_line whorl_painting PkgConfig::OSMESA)
endif()
