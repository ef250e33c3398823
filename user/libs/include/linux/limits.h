/* Another name that Linux has for this. */
#include <limits.h>
