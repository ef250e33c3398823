/* What user programs have beyond the <string.h> that they share with the kernel. */
#pragma once

#include "../../../libs/string.h"

#include <features.h>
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
int strcoll(const char *, const char *);

#ifdef __USE_MISC
char *stpcpy(char *, const char *);
void *memccpy(void *, const void *, int, size_t);
char *strsignal(int);

/* GNU's strerror_r returns the text, and POSIX's an error number. */
#ifdef __USE_GNU
char *strerror_r(int, char *, size_t) __asm__("gnu_strerror_r");
#else
int strerror_r(int, char *, size_t);
#endif
#endif

#ifdef __USE_GNU
char *strcasestr(const char *, const char *);
char *strchrnul(const char *, int);
#endif
