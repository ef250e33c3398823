/* Another name that Linux has for this. */
#include <unistd.h>
