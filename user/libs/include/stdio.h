/* Standard input and output, on the console. There is no file system, and so no fopen. */
#pragma once

#include <stdarg.h>
#include <stddef.h>

typedef struct __stream FILE;

extern FILE *const stdin, *const stdout, *const stderr;

#define EOF    (-1)
#define BUFSIZ 1024
#define _IOFBF 0
#define _IOLBF 1
#define _IONBF 2

#define __FORMAT(style, at, first) __attribute__((__format__(style, at, first)))

int printf(const char *, ...) __FORMAT(__printf__, 1, 2);
int fprintf(FILE *, const char *, ...) __FORMAT(__printf__, 2, 3);
int sprintf(char *, const char *, ...) __FORMAT(__printf__, 2, 3);
int snprintf(char *, size_t, const char *, ...) __FORMAT(__printf__, 3, 4);
int vprintf(const char *, va_list);
int vfprintf(FILE *, const char *, va_list);
int vsprintf(char *, const char *, va_list);
int vsnprintf(char *, size_t, const char *, va_list);

/* ucore's names for printf and vprintf. */
int cprintf(const char *, ...) __FORMAT(__printf__, 1, 2);
int vcprintf(const char *, va_list);

int putchar(int);
int putc(int, FILE *);
int fputc(int, FILE *);
int puts(const char *);
int fputs(const char *, FILE *);
size_t fwrite(const void *, size_t, size_t, FILE *);
void perror(const char *);

int scanf(const char *, ...) __FORMAT(__scanf__, 1, 2);
int fscanf(FILE *, const char *, ...) __FORMAT(__scanf__, 2, 3);
int sscanf(const char *, const char *, ...) __FORMAT(__scanf__, 2, 3);
int vscanf(const char *, va_list);
int vfscanf(FILE *, const char *, va_list);
int vsscanf(const char *, const char *, va_list);

int getchar(void);
int getc(FILE *);
int fgetc(FILE *);
int ungetc(int, FILE *);
char *fgets(char *, int, FILE *);
size_t fread(void *, size_t, size_t, FILE *);

int fflush(FILE *);
int setvbuf(FILE *, char *, int, size_t);
void setbuf(FILE *, char *);
int fileno(FILE *);
int feof(FILE *);
int ferror(FILE *);
void clearerr(FILE *);
