/* Every header that the author has ever needed, pasted from the last assignment. */
#define _GNU_SOURCE
#define _REENTRANT
#include<stdio.h>
#include<stdlib.h>
#include<sys/types.h>
#include<sys/syscall.h>
#include<sys/resource.h>
#include<sys/time.h>
#include<sys/times.h>
#include<sys/timeb.h>
#include<sys/param.h>
#include<sys/queue.h>
#include<sys/sysinfo.h>
#include<sys/utsname.h>
#include<sys/ioctl.h>
#include<sys/select.h>
#include<sys/errno.h>
#include<sys/file.h>
#include<sys/prctl.h>
#include<linux/limits.h>
#include<linux/futex.h>
#include<linux/unistd.h>
#include<memory.h>
#include<malloc.h>
#include<termios.h>
#include<locale.h>
#include<libgen.h>
#include<getopt.h>
#include<err.h>
#include<error.h>
#include<sysexits.h>
#include<syslog.h>
#include<wchar.h>
#include<values.h>
#include<float.h>
#include<unistd.h>
#include<string.h>
#include<math.h>
#include<pthread.h>

struct job { u_int64_t id; u_char kind; ushort cost; TAILQ_ENTRY(job) link; };
TAILQ_HEAD(jobs, job) waiting = TAILQ_HEAD_INITIALIZER(waiting);
pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
pid_t tids[2];
ulong total;
int read_count, index_of, y2;

void *work(void *me) {
  tids[*(int*)me] = syscall(SYS_gettid);
  for (;;) {
    pthread_mutex_lock(&m);
    struct job *j = TAILQ_FIRST(&waiting);
    if (j) { TAILQ_REMOVE(&waiting, j, link); total += MAX(j->cost, 3); }
    pthread_mutex_unlock(&m);
    if (!j) pthread_exit(0);
    free(j);
  }
}

int main(int argc, char **argv) {
  char path[PATH_MAX] = "/home/me/os/hw3.c", *text, list[] = "a,b,,c", *rest = list, *word;
  struct rusage ru; struct tms tms; struct timeb tb; struct timeval a = {5, 100}, b = {2, 200}, d;
  pthread_t t[2]; int ids[2] = {0, 1}, i;
  setlocale(LC_ALL, "");
  for (i = 0; i < 6; i++) {
    struct job *j = calloc(1, sizeof *j);
    if (!j) err(EX_OSERR, "calloc");
    j->cost = i;
    TAILQ_INSERT_TAIL(&waiting, j, link);
  }
  for (i = 0; i < 2; i++) if (pthread_create(t + i, 0, work, ids + i)) error(1, 0, "no thread");
  for (i = 0; i < 2; i++) pthread_join(t[i], 0);
  printf("%lu %d %s\n", total, tids[0] != tids[1], basename(path));
  printf("%s\n", dirname(path));
  asprintf(&text, "%d cpus", get_nprocs() > 0); puts(text);
  while ((word = strsep(&rest, ","))) printf("[%s]", word);
  timersub(&a, &b, &d);
  printf(" %ld.%06ld %d\n", d.tv_sec, d.tv_usec, timercmp(&a, &b, >));
  printf("%d %d %d\n", getrusage(RUSAGE_SELF, &ru), times(&tms) != -1, ftime(&tb));
  printf("%d\n", select(0, NULL, NULL, NULL, &b));
  printf("%s %d\n", getenv("NO_SUCH_THING") ? "set" : "unset", setenv("N", "4", 1) + atoi(getenv("N")));
  srand48(7); srandom(7);
  printf("%d %d\n", -log(1 - drand48()) >= 0, arc4random_uniform(6) < 6);
  printf("%.3f %.3f %.1f %d\n", tanh(0.5), cbrt(27), fmax(roundf(2.5f), 1), isnan(NAN) != 0);
  return EX_OK;
}
