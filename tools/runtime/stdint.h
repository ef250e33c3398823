/* Programs are compiled as hosted C, so that main may fall off its end. gcc's <stdint.h> then asks
 * for the system's own, which is this one. */
#include <stdint-gcc.h>
