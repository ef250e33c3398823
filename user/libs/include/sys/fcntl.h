/* Another name that Linux has for this. */
#include <fcntl.h>
