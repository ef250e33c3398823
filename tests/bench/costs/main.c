#include "costs.h"

int main(void)
{
    measure_operations();
#ifdef KERNEL /* the structures that grow are all in the kernel */
    for (int size = 10; size <= HELPERS_MAX; size *= 10)
        measure_growth(size);
#endif
    return 0;
}
