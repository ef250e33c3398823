/* Another name that Linux has for this. */
#include <sys/syscall.h>
