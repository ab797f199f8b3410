// Open MPI looks for its parts where it was installed. The portable archive links this into Open MPI's lowest
// library, so that every program which uses that finds them in the archive, whichever launcher has started
// it.

#include <dlfcn.h>

#include <cstdlib>
#include <filesystem>

namespace {

[[gnu::constructor]] void point_into_archive() {
  Dl_info own{};
  ::dladdr(reinterpret_cast<void*>(&point_into_archive), &own);
  const std::filesystem::path libraries = std::filesystem::canonical(own.dli_fname).parent_path();
  for (const char* variable : {"OPAL_DESTDIR", "PMIX_DESTDIR", "HWLOC_PLUGINS_PATH"})
    ::setenv(variable, (libraries / "openmpi").c_str(), 1);
  ::setenv("OMPI_MCA_orte_launch_agent", (libraries.parent_path() / "bin/orted").c_str(), 0);
  // Without ssh, mpirun would not even start ranks on its own node.
  ::setenv("OMPI_MCA_plm_rsh_agent", "ssh : rsh : false", 0);
  ::setenv("PATH", "/usr/bin:/bin", 0);
}

}  // namespace
