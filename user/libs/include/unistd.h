#pragma once

#include <sys/types.h>

typedef __INTPTR_TYPE__ intptr_t;

#define STDIN_FILENO  0
#define STDOUT_FILENO 1
#define STDERR_FILENO 2

#define SEEK_SET 0
#define SEEK_CUR 1
#define SEEK_END 2
#define F_OK     0
#define X_OK     1
#define W_OK     2
#define R_OK     4
#define F_ULOCK  0
#define F_LOCK   1
#define F_TLOCK  2
#define F_TEST   3

/* The options of POSIX that the library has. sysconf gives the same answers. */
#define _POSIX_VERSION                    200809L
#define _POSIX_BARRIERS                   _POSIX_VERSION
#define _POSIX_CLOCK_SELECTION            _POSIX_VERSION
#define _POSIX_MAPPED_FILES               _POSIX_VERSION
#define _POSIX_MESSAGE_PASSING            _POSIX_VERSION
#define _POSIX_MONOTONIC_CLOCK            _POSIX_VERSION
#define _POSIX_READER_WRITER_LOCKS        _POSIX_VERSION
#define _POSIX_REALTIME_SIGNALS           _POSIX_VERSION
#define _POSIX_SEMAPHORES                 _POSIX_VERSION
#define _POSIX_SHARED_MEMORY_OBJECTS      _POSIX_VERSION
#define _POSIX_SPIN_LOCKS                 _POSIX_VERSION
#define _POSIX_THREADS                    _POSIX_VERSION
#define _POSIX_THREAD_ATTR_STACKSIZE      _POSIX_VERSION
#define _POSIX_THREAD_PRIORITY_SCHEDULING _POSIX_VERSION
#define _POSIX_THREAD_PRIO_INHERIT        _POSIX_VERSION
#define _POSIX_THREAD_PRIO_PROTECT        _POSIX_VERSION
#define _POSIX_THREAD_PROCESS_SHARED      _POSIX_VERSION
#define _POSIX_THREAD_SAFE_FUNCTIONS      _POSIX_VERSION
#define _POSIX_TIMEOUTS                   _POSIX_VERSION
#define _POSIX_TIMERS                     _POSIX_VERSION

#define _SC_ARG_MAX                      0
#define _SC_CHILD_MAX                    1
#define _SC_CLK_TCK                      2
#define _SC_OPEN_MAX                     4
#define _SC_REALTIME_SIGNALS             9
#define _SC_PRIORITY_SCHEDULING          10
#define _SC_TIMERS                       11
#define _SC_MAPPED_FILES                 16
#define _SC_MESSAGE_PASSING              20
#define _SC_SEMAPHORES                   21
#define _SC_SHARED_MEMORY_OBJECTS        22
#define _SC_MQ_PRIO_MAX                  28
#define _SC_VERSION                      29
#define _SC_PAGESIZE                     30
#define _SC_PAGE_SIZE                    _SC_PAGESIZE
#define _SC_SEM_NSEMS_MAX                32
#define _SC_SEM_VALUE_MAX                33
#define _SC_THREADS                      67
#define _SC_THREAD_SAFE_FUNCTIONS        68
#define _SC_THREAD_DESTRUCTOR_ITERATIONS 73
#define _SC_THREAD_KEYS_MAX              74
#define _SC_THREAD_STACK_MIN             75
#define _SC_THREAD_THREADS_MAX           76
#define _SC_THREAD_ATTR_STACKADDR        77
#define _SC_THREAD_ATTR_STACKSIZE        78
#define _SC_THREAD_PRIORITY_SCHEDULING   79
#define _SC_THREAD_PRIO_INHERIT          80
#define _SC_THREAD_PRIO_PROTECT          81
#define _SC_THREAD_PROCESS_SHARED        82
#define _SC_NPROCESSORS_CONF             83
#define _SC_NPROCESSORS_ONLN             84
#define _SC_PHYS_PAGES                   85
#define _SC_AVPHYS_PAGES                 86
#define _SC_BARRIERS                     133
#define _SC_CLOCK_SELECTION              137
#define _SC_MONOTONIC_CLOCK              149
#define _SC_READER_WRITER_LOCKS          153
#define _SC_SPIN_LOCKS                   154
#define _SC_TIMEOUTS                     164
#define _SC_HOST_NAME_MAX                180
#define _SC_LEVEL1_DCACHE_LINESIZE       190
#define _PC_NAME_MAX                     3
#define _PC_PATH_MAX                     4
#define _PC_PIPE_BUF                     5

long sysconf(int);
long pathconf(const char *, int);
long fpathconf(int, int);
int getpagesize(void);
int gethostname(char *, size_t);

/* Time. */

unsigned sleep(unsigned);
int usleep(useconds_t);
int pause(void);
unsigned alarm(unsigned);
useconds_t ualarm(useconds_t, useconds_t);

/* Processes. */

pid_t fork(void);
pid_t vfork(void);
int execv(const char *, char *const[]);
int execvp(const char *, char *const[]);
int execve(const char *, char *const[], char *const[]);
int execl(const char *, const char *, ...);
int execlp(const char *, const char *, ...);
int execle(const char *, const char *, ...);
void _exit(int) __attribute__((__noreturn__));
pid_t getpid(void);
pid_t getppid(void);
pid_t getpgrp(void);
pid_t getpgid(pid_t);
int setpgid(pid_t, pid_t);
pid_t getsid(pid_t);
pid_t setsid(void);
pid_t tcgetpgrp(int);
int tcsetpgrp(int, pid_t);
uid_t getuid(void);
uid_t geteuid(void);
gid_t getgid(void);
gid_t getegid(void);
int setuid(uid_t);
int setgid(gid_t);
char *getlogin(void);

/* Descriptors. */

ssize_t read(int, void *, size_t);
ssize_t write(int, const void *, size_t);
ssize_t pread(int, void *, size_t, off_t);
ssize_t pwrite(int, const void *, size_t, off_t);
off_t lseek(int, off_t, int);
int close(int);
int dup(int);
int dup2(int, int);
int pipe(int[2]);
int ftruncate(int, off_t);
int fsync(int);
int fdatasync(int);
int lockf(int, int, off_t);
int isatty(int);
char *ttyname(int);

/* Files by name. */

int access(const char *, int);
int unlink(const char *);
int truncate(const char *, off_t);
int link(const char *, const char *);
int symlink(const char *, const char *);
ssize_t readlink(const char *, char *, size_t);
int chown(const char *, uid_t, gid_t);
int chdir(const char *);
int rmdir(const char *);
char *getcwd(char *, size_t);

extern char *optarg;
extern int optind, opterr, optopt;
int getopt(int, char *const[], const char *);

#ifdef __USE_MISC
long syscall(long, ...);
int setpgrp(void);
int nice(int);
int daemon(int, int);
void *sbrk(intptr_t);
int brk(void *);
#endif

#if defined(__USE_GNU) || defined(__USE_GETTID) /* see gettid_flags, in build/allowances.py */
pid_t gettid(void);
#endif

#ifdef __USE_GNU
extern char **environ;
int pipe2(int[2], int);
int dup3(int, int, int);

#define TEMP_FAILURE_RETRY(call)                                                                   \
    __extension__({                                                                                \
        long __result;                                                                             \
        while ((__result = (long)(call)) == -1 && errno == EINTR)                                  \
            continue;                                                                              \
        __result;                                                                                  \
    })
#endif
