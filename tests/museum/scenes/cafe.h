/* An automatic monitor, built on a Mesa one. Its users never signal. */
#pragma once

#include "stage.h"

void enter(void);
void leave(void);

/* Called inside: lets others in until the guard holds. Idle waiters do not keep waking. */
void await(bool (*guard)(void));
