/* See README.md. You may rename this file, and add others. */
#include <unwritten.h>

int main(int argc, char **argv)
{
    NOT_WRITTEN_YET(argc, argv);
}
