/* Another name that Linux has for this. */
#include <poll.h>
