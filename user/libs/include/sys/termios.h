/* Another name that Linux has for this. */
#include <termios.h>
