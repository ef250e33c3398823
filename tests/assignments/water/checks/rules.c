/* atoms.h says how to read the strings. */
#include "atoms.h"

CHECK(atoms_wait_for_their_partners, "cpus=1 points=15")
{
    mix("H.H.O");
    mix("H.O.H");
    mix("O.H.H");
}

CHECK(three_atoms_make_a_molecule_in_any_schedule, "explore bound=1 points=15")
{
    mix("HOH");
}

CHECK(spare_hydrogen_waits_for_the_next_molecule, "explore bound=1 points=15")
{
    mix("H.H.H.O.H.O");
}

CHECK(spare_oxygen_waits_for_the_next_molecule, "explore bound=1 points=15")
{
    mix("O.O.H.H.H.H");
}
