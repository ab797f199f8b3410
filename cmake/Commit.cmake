# Writes the source of program_commit(), and touches it only when the commit has changed.
# Usage: cmake -DROOT=CHECKOUT -DOUTPUT=FILE -P Commit.cmake
cmake_minimum_required(VERSION 3.25)

set(commit "")
# Without this test, a copy of the source inside another project would take that project's commit.
if(EXISTS ${ROOT}/.git)
  execute_process(COMMAND git -C ${ROOT} describe --always --dirty --abbrev=7 --exclude=*
                  OUTPUT_VARIABLE commit OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
file(CONFIGURE OUTPUT ${OUTPUT} @ONLY CONTENT [[
#include "base/version.hpp"
std::string whorl::program_commit() {
  static const char* const volatile text = "@commit@";
  return text;
}
]])
