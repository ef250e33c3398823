/* Built with: ../common */
#include "harness.h"

int main(int argc, char **argv)
{
    return classic_main(&readers_writers, argc, argv);
}
