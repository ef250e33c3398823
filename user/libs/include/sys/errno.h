/* Another name that Linux has for this. */
#include <errno.h>
