/* Shared libraries. Declared only. */
#pragma once

enum { RTLD_LOCAL, RTLD_LAZY, RTLD_NOW, RTLD_GLOBAL = 0x100 };
#define RTLD_DEFAULT ((void *)0)
#define RTLD_NEXT    ((void *)-1)

void *dlopen(const char *, int);
void *dlsym(void *, const char *);
char *dlerror(void);
int dlclose(void *);
