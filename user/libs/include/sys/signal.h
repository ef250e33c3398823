/* Another name that Linux has for this. */
#include <signal.h>
