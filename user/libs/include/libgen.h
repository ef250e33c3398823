/* The parts of a path. Both may write into it. */
#pragma once

char *basename(char *);
char *dirname(char *);
