/* What user programs have beyond the <string.h> that they share with the kernel. */
#pragma once

#include "../../../libs/string.h"

#include <strings.h>

char *strdup(const char *);
char *strndup(const char *, size_t);
size_t strspn(const char *, const char *);
size_t strcspn(const char *, const char *);
char *strpbrk(const char *, const char *);
char *strtok(char *, const char *);
char *strtok_r(char *, const char *, char **);
char *strsep(char **, const char *);
char *strerror(int);
