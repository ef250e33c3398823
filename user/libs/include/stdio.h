/* Streams: on the console, on pipes, and on files that are kept in memory. */
#pragma once

#include <features.h>
#include <stdarg.h>
#include <stddef.h>

typedef struct __stream FILE;

extern FILE *const stdin, *const stdout, *const stderr;

#define EOF    (-1)
#define BUFSIZ 1024
#define _IOFBF 0
#define _IOLBF 1
#define _IONBF 2

#define SEEK_SET     0
#define SEEK_CUR     1
#define SEEK_END     2
#define FOPEN_MAX    16
#define FILENAME_MAX 4096
#define L_tmpnam     20

typedef struct {
    long __offset;
} fpos_t;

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

FILE *fopen(const char *, const char *);
FILE *freopen(const char *, const char *, FILE *);
FILE *tmpfile(void);
char *tmpnam(char *);
int fclose(FILE *);
int fseek(FILE *, long, int);
long ftell(FILE *);
void rewind(FILE *);
int fgetpos(FILE *, fpos_t *);
int fsetpos(FILE *, const fpos_t *);
int remove(const char *);
int rename(const char *, const char *);

#ifdef __USE_MISC
__extension__ typedef int ssize_t;
__extension__ typedef long off_t;

FILE *fdopen(int, const char *);
FILE *popen(const char *, const char *);
int pclose(FILE *);
FILE *fmemopen(void *, size_t, const char *);
FILE *open_memstream(char **, size_t *);
int fseeko(FILE *, off_t, int);
off_t ftello(FILE *);
void setlinebuf(FILE *);

int dprintf(int, const char *, ...) __FORMAT(__printf__, 2, 3);
int asprintf(char **, const char *, ...) __FORMAT(__printf__, 2, 3);
int vdprintf(int, const char *, va_list);
int vasprintf(char **, const char *, va_list);
ssize_t getline(char **, size_t *, FILE *);
ssize_t getdelim(char **, size_t *, int, FILE *);

void flockfile(FILE *);
int ftrylockfile(FILE *);
void funlockfile(FILE *);
int getc_unlocked(FILE *);
int getchar_unlocked(void);
int putc_unlocked(int, FILE *);
int putchar_unlocked(int);
#endif
