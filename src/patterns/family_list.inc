// The one list of families. WHORL_FAMILY(FOLDER, NAME) stands for `Family whorl::FOLDER::NAME_family()`, which a
// file in that folder defines. The first one is the default.
WHORL_FAMILY(rotation, rotation)
WHORL_FAMILY(rotation, substitution)
WHORL_FAMILY(rotation, free_rule)
WHORL_FAMILY(dynamics, dynamics)
WHORL_FAMILY(wang, wang)
WHORL_FAMILY(scatter, scatter)
WHORL_FAMILY(stipple, stipple)
WHORL_FAMILY(fill, fill)
