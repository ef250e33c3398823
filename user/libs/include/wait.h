/* Another name that Linux has for this. */
#include <sys/wait.h>
