/* Regular expressions. Declared only. */
#pragma once

#include <sys/types.h>

typedef int regoff_t;

typedef struct {
    size_t re_nsub;
} regex_t;

typedef struct {
    regoff_t rm_so, rm_eo;
} regmatch_t;

enum { REG_EXTENDED = 1, REG_ICASE = 2, REG_NEWLINE = 4, REG_NOSUB = 8 };
enum { REG_NOTBOL = 1, REG_NOTEOL = 2, REG_NOMATCH = 1 };

int regcomp(regex_t *, const char *, int);
int regexec(const regex_t *, const char *, size_t, regmatch_t[], int);
size_t regerror(int, const regex_t *, char *, size_t);
void regfree(regex_t *);
