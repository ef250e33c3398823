/* The way another textbook's examples are written: one file wraps all of Unix. */
#include <stdio.h>
#include <stdlib.h>
#include <stdarg.h>
#include <unistd.h>
#include <string.h>
#include <ctype.h>
#include <setjmp.h>
#include <signal.h>
#include <dirent.h>
#include <sys/time.h>
#include <sys/types.h>
#include <sys/wait.h>
#include <sys/stat.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <errno.h>
#include <math.h>
#include <pthread.h>
#include <semaphore.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <sys/uio.h>
#include <sys/termios.h>
#include <sys/ioctl.h>
#include <sys/resource.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <arpa/inet.h>
#include <poll.h>
#include <pwd.h>
#include <grp.h>
#include <syslog.h>

#define FILE_MODE S_IRUSR|S_IWUSR|S_IRGRP|S_IWGRP|S_IROTH|S_IWOTH
typedef struct sockaddr SA;
typedef void handler_t(int);
extern int h_errno;
extern char **environ;

void die(char *what);
void gai_error(int code, char *what);
void Spawn(pthread_t *t, void *(*f)(void *), void *arg);
void Reap(pthread_t t);
void P(sem_t *s);
void V(sem_t *s);
int Listen_on(char *port);
