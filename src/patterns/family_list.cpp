#include "patterns/families.hpp"

namespace whorl {

#define WHORL_FAMILY(folder, name) \
  namespace folder {               \
  Family name##_family();          \
  }
#include "family_list.inc"
#undef WHORL_FAMILY

const std::vector<Family>& families() {
  static const std::vector<Family> all = {
#define WHORL_FAMILY(folder, name) folder::name##_family(),
#include "family_list.inc"
#undef WHORL_FAMILY
  };
  return all;
}

}  // namespace whorl
