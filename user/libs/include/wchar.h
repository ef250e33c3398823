/* Wide characters. Declared only. */
#pragma once

#include <stddef.h>

typedef __WINT_TYPE__ wint_t;

#define WEOF 0xffffffffU

size_t wcslen(const wchar_t *);
int wcscmp(const wchar_t *, const wchar_t *);
wchar_t *wcscpy(wchar_t *, const wchar_t *);
int wprintf(const wchar_t *, ...);
int swprintf(wchar_t *, size_t, const wchar_t *, ...);
wint_t putwchar(wchar_t);
