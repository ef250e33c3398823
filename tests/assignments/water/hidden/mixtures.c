#include "../checks/atoms.h"

CHECK(two_molecules_at_once_do_not_mix, "explore bound=0 points=20")
{
    mix("H.H.H.H.OO");
}

CHECK(every_order_of_nine_atoms_makes_three_molecules, "cpus=1 points=10")
{
    enum { ATOMS = 9 };
    char script[] = "?.?.?.?.?.?.?.?.?";

    for (unsigned oxygens = 0; oxygens < 1 << ATOMS; oxygens++) {
        int count = 0;

        for (int i = 0; i < ATOMS; i++) {
            script[2 * i] = oxygens >> i & 1 ? 'O' : 'H';
            count += oxygens >> i & 1;
        }
        if (count == ATOMS / 3)
            mix(script);
    }
}

CHECK(flood_of_atoms_all_becomes_water, "cpus=1,4 points=10")
{
    mix("HHHHHHHHHHHHHHHH.OOOOOOOOOOOO.HHHHHHHH");
}
