// each thread counts a part of the file, and logs
#include <ctype.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <threads.h>
#include <unistd.h>
mtx_t lock;
cnd_t done;
int words, finished;
long size;
FILE *logfile;
thread_local int mine;
once_flag once = ONCE_FLAG_INIT;
void openlog(void)
{
    logfile = fopen("log.txt", "a+");
}
int count(void *arg)
{
    long id = (long)arg;
    FILE *f = fopen("./text.txt", "rb");
    call_once(&once, openlog);
    fseek(f, id * size / 4, SEEK_SET);
    while (ftell(f) < (id + 1) * size / 4)
        if (isspace(getc(f)))
            mine++;
    fclose(f);
    fprintf(logfile, "part done\n");
    mtx_lock(&lock);
    words += mine;
    finished++;
    cnd_signal(&done);
    mtx_unlock(&lock);
    return mine;
}
int main()
{
    int fd = open("text.txt", O_CREAT | O_WRONLY | O_TRUNC, 0644);
    for (int i = 0; i < 1500; i++)
        dprintf(fd, "w%d%c", i, i % 9 ? ' ' : '\n');
    close(fd);
    struct stat st;
    stat("text.txt", &st);
    size = st.st_size;
    mtx_init(&lock, mtx_plain);
    cnd_init(&done);
    thrd_t t[4];
    for (long i = 0; i < 4; i++)
        thrd_create(t + i, count, (void *)i);
    mtx_lock(&lock);
    while (finished < 4)
        cnd_wait(&done, &lock);
    mtx_unlock(&lock);
    for (int i = 0; i < 4; i++) {
        int r;
        thrd_join(t[i], &r);
        printf("%d ", r);
    }
    printf("= %d of %ld\n", words, size);
    rewind(logfile);
    char buf[80];
    while (!feof(logfile)) {
        fgets(buf, 80, logfile);
        fputs(buf, stdout);
    }
    char *p = mmap(NULL, size, PROT_READ, MAP_PRIVATE, open("text.txt", O_RDONLY), 0);
    printf("%.12s\n", p + size - 12);
    munmap(p, size);
    if (!fopen("missing.txt", "r"))
        printf("%m\n");
}
