#pragma once

#include <sys/types.h>

typedef __INTPTR_TYPE__ intptr_t;

#define STDIN_FILENO  0
#define STDOUT_FILENO 1
#define STDERR_FILENO 2

#define _SC_PAGESIZE         30
#define _SC_PAGE_SIZE        _SC_PAGESIZE
#define _SC_NPROCESSORS_CONF 83
#define _SC_NPROCESSORS_ONLN 84

unsigned sleep(unsigned);
int usleep(useconds_t);
int pause(void);

pid_t fork(void);
int execv(const char *, char *const[]);
int execvp(const char *, char *const[]);
void _exit(int) __attribute__((__noreturn__));
pid_t getpid(void);
pid_t gettid(void);

ssize_t read(int, void *, size_t);
ssize_t write(int, const void *, size_t);
int isatty(int);
long sysconf(int);

extern char *optarg;
extern int optind, opterr, optopt;
int getopt(int, char *const[], const char *);
