/* Readers and writers, in a monitor that must work under Mesa's discipline.
 * Readers may be in together. A writer is in alone. */
#pragma once

#include "stage.h"

void start_read(void);
void end_read(void);
void start_write(void);
void end_write(void);

/* For the end of a scene: sleeps for ever unless two readers can be in together. */
static inline void read_together(void)
{
    start_read();
    start_read();
    end_read();
    end_read();
}
