# Makes a library that defines embedded_file() for the given files of the source tree. NAME=FILE gives a file
# another name.
function(whorl_embed target)
  set(data "")
  set(entries "")
  set(paths "")
  foreach(file IN LISTS ARGN)
    string(REGEX REPLACE "^[^=]*=" "" path ${file})
    cmake_path(ABSOLUTE_PATH path BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
    string(REGEX REPLACE "=.*" "" file ${file})
    string(MAKE_C_IDENTIFIER "whorl_${file}" name)
    list(APPEND paths ${path})
    string(APPEND data
      "asm(R\"(.pushsection .rodata\n${name}: .incbin \"${path}\"\n${name}_end:\n.popsection)\");\n"
      "extern \"C\" [[gnu::visibility(\"hidden\")]] const std::uint8_t ${name}[], ${name}_end[];\n")
    string(APPEND entries "  if (path == \"${file}\") return {${name}, ${name}_end};\n")
  endforeach()

  set(source ${PROJECT_BINARY_DIR}/${target}.cpp)
  configure_file(${PROJECT_SOURCE_DIR}/cmake/embedded.cpp.in ${source} @ONLY)
  set_source_files_properties(${source} PROPERTIES OBJECT_DEPENDS "${paths}")
  add_library(${target} STATIC ${source})
  target_link_libraries(${target} PUBLIC whorl_headers)
  # Neither a compiler cache nor a unity build sees what the assembler includes.
  set_target_properties(${target} PROPERTIES CXX_COMPILER_LAUNCHER "" UNITY_BUILD OFF)
endfunction()
