find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 REQUIRED CONFIG)

file(GLOB binding_sources CONFIGURE_DEPENDS binding/*.cpp)
Python_add_library(whorl_python MODULE WITH_SOABI ${binding_sources})
target_link_libraries(whorl_python PRIVATE whorl_api pybind11::headers)
whorl_optimise_less(whorl_python)
set(package ${PROJECT_BINARY_DIR}/python/whorl)
set_target_properties(whorl_python PROPERTIES OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY ${package})
install(TARGETS whorl_python DESTINATION whorl COMPONENT python EXCLUDE_FROM_ALL)

if(SKBUILD)
  install(TARGETS whorl whorl-stitch DESTINATION whorl/bin COMPONENT python EXCLUDE_FROM_ALL)
else()
  install(DIRECTORY whorl DESTINATION . COMPONENT python EXCLUDE_FROM_ALL PATTERN __pycache__ EXCLUDE)
endif()

# So that the build folder's python/ can go on PYTHONPATH.
file(GLOB package_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/whorl whorl/*.py*)
file(MAKE_DIRECTORY ${package})
foreach(file IN LISTS package_files)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/whorl/${file} ${package}/${file} SYMBOLIC)
endforeach()
