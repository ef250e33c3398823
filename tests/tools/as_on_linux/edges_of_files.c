#include "show.h"
#include <poll.h>
#include <sys/file.h>
#include <sys/select.h>

static char text[70000];

static void descriptors(void)
{
    struct stat facts;
    int file = open("a", O_RDWR | O_CREAT | O_EXCL, 0600), copy = dup(file);

    SHOW(open("./a", O_RDWR | O_CREAT | O_EXCL, 0600));
    SHOW(open("", O_RDONLY));
    SHOW(write(file, "hello", 5));
    SHOW(lseek(copy, 3, SEEK_CUR));
    SHOW(write(file, "x", 1));
    SHOW(pread(file, text, 20, 4));
    SHOW(text[0] + text[1] + text[4]);
    SHOW(lseek(file, -20, SEEK_END));
    SHOW(ftruncate(file, 2) + ftruncate(file, 6));
    SHOW(pread(file, text, 20, 0) + text[3]);
    SHOW(write(open("a", O_RDONLY), "y", 1));
    SHOW(read(open("a", O_WRONLY), text, 1));
    SHOW(write(open("a", O_WRONLY | O_APPEND), "end", 3));
    IN_CHILD(lseek(file, 7, SEEK_SET));
    SHOW(read(file, text, 20));
    SHOW(rename("a", "b") + access("b", R_OK));
    SHOW(access("a", F_OK));
    SHOW(unlink("b") + fstat(file, &facts) + facts.st_size + 100 * facts.st_nlink);
    SHOW(unlink("b"));
    SHOW(dup2(file, 40) + dup2(40, 40) + fcntl(file, F_DUPFD, 40));
    SHOW(dup2(99, 40));
    SHOW(close(copy));
    SHOW(close(copy));
    SHOW(dup(file) == copy);
    SHOW(isatty(file));
    SHOW(mkdir("d", 0700));
    SHOW(mkdir("d", 0700));
    SHOW(stat("d", &facts) + S_ISDIR(facts.st_mode) + (creat("d/f", 0600) >= 0));
    SHOW(creat("d", 0600));
    SHOW(read(open("/dev/null", O_RDONLY), text, 9) + read(open("/dev/zero", O_RDONLY), text, 9));
}

static void streams(void)
{
    FILE *file = fopen("s", "w+");
    struct stat facts;
    char *line = NULL;
    size_t room;
    int number;

    SHOW(fprintf(file, "12 %300s\nlast", "wide") + ftell(file));
    SHOW(stat("s", &facts) + facts.st_size);
    IN_CHILD();
    IN_CHILD(_exit(0));
    SHOW(fflush(NULL) + stat("s", &facts) + facts.st_size);
    rewind(file);
    SHOW(fscanf(file, "%d", &number) + number);
    SHOW(ftell(file));
    SHOW(ungetc('q', file));
    SHOW(ftell(file));
    SHOW(getline(&line, &room, file));
    SHOW(line[0]);
    SHOW(fseek(file, 0, SEEK_CUR) + fputc('L', file));
    SHOW(fseek(file, -4, SEEK_END));
    SHOW(fread(text, 3, 5, file));
    SHOW(feof(file));
    SHOW(fclose(file));
    file = fopen("s", "r");
    SHOW(fputc('x', file));
    SHOW(ferror(file));
    SHOW(fclose(file));
    file = fopen("s", "a");
    SHOW(ftell(file));
    SHOW(fwrite(text, 1000, 9, file));
    SHOW(ftell(file));
    SHOW(fclose(file));
    SHOW(fopen("s", "wx") ? 0 : -1);
    SHOW(fopen("s", "q") ? 0 : -1);
    SHOW(fdopen(open("s", O_RDONLY), "w") ? 0 : -1);
    file = tmpfile();
    SHOW(fputs("7", file) >= 0 && fseek(file, 0, SEEK_SET) == 0 && getc(file) == '7');
}

static void pipes(void)
{
    int ends[2];
    fd_set set;

    pipe2(ends, O_NONBLOCK);
    struct pollfd both[] = {{ends[0], POLLIN}, {ends[1], POLLOUT}, {77, POLLIN}};

    SHOW(read(ends[0], text, 1));
    SHOW(lseek(ends[0], 0, SEEK_SET));
    SHOW(poll(both, 3, -1));
    SHOW(write(ends[1], text, sizeof text));
    SHOW(write(ends[1], text, 1));
    SHOW(poll(both + 1, 1, 5));
    SHOW(read(ends[0], text, sizeof text));
    if (fork() == 0)
        _exit(write(ends[1], "late", 4));
    FD_ZERO(&set);
    FD_SET(ends[0], &set);
    SHOW(select(ends[0] + 1, &set, NULL, NULL, NULL) + FD_ISSET(ends[0], &set));
    wait(NULL);
    close(ends[1]);
    SHOW(poll(both, 1, 0) + both[0].revents);
    SHOW(read(ends[0], text, 9));
    SHOW(read(ends[0], text, 9));
    pipe(ends);
    close(ends[0]);
    IN_CHILD(write(ends[1], "x", 1));
    IN_CHILD(signal(SIGPIPE, SIG_IGN); SHOW(write(ends[1], "x", 1)));

    pipe(ends);
    if (fork() == 0)
        raise(SIGKILL);
    close(ends[1]);
    SHOW(read(ends[0], text, 9));
    wait(NULL);
    mkfifo("fifo", 0600);
    SHOW(open("fifo", O_WRONLY | O_NONBLOCK));
    if (fork() == 0)
        _exit(write(open("fifo", O_WRONLY), "brief", 5));
    SHOW(read(open("fifo", O_RDONLY), text, 9));
    wait(NULL);
}

static int lock(int file, int command, short type, off_t start, off_t length)
{
    struct flock range = {.l_type = type, .l_start = start, .l_len = length};

    return fcntl(file, command, &range) ?: range.l_type + 10 * range.l_start + 1000 * range.l_len;
}

static void locks(void)
{
    int file = open("l", O_RDWR | O_CREAT, 0600);

    SHOW(lock(file, F_SETLK, F_WRLCK, 0, 30));
    SHOW(lock(file, F_SETLK, F_UNLCK, 10, 10));
    IN_CHILD(SHOW(lock(file, F_SETLK, F_RDLCK, 5, 10)); SHOW(lock(file, F_SETLK, F_WRLCK, 10, 10));
             SHOW(lock(file, F_GETLK, F_RDLCK, 15, 0)));
    SHOW(lock(file, F_SETLKW, F_WRLCK, 0, 0));
    close(dup(file));
    IN_CHILD(SHOW(lockf(file, F_TLOCK, 0)));
    SHOW(flock(file, LOCK_SH));
    IN_CHILD(SHOW(flock(open("l", O_RDWR), LOCK_EX | LOCK_NB)); SHOW(flock(file, LOCK_EX)));
    SHOW(flock(open("l", O_RDWR), LOCK_SH | LOCK_NB));
}

static void mappings(void)
{
    int file = open("m", O_RDWR | O_CREAT, 0600), both = PROT_READ | PROT_WRITE;

    ftruncate(file, 8192);
    char *shared = mmap(NULL, 8192, both, MAP_SHARED, file, 0);
    char *second = mmap(NULL, 10, PROT_READ, MAP_SHARED, file, 4096);
    char *own = mmap(NULL, 8192, both, MAP_PRIVATE, file, 0);

    IN_CHILD(shared[4096] = 5; own[0] = 6);
    SHOW(second[0] + own[0]);
    SHOW(pwrite(file, "\3", 1, 1) + msync(shared, 8192, MS_SYNC));
    SHOW(shared[1]);
    SHOW(ftruncate(file, 100000));
    SHOW(munmap(shared, 4096) + munmap(own, 8192));
    SHOW(shared[4096]);
    SHOW(mmap(NULL, 0, both, MAP_SHARED | MAP_ANONYMOUS, -1, 0));
    SHOW(mmap(NULL, 9, both, MAP_SHARED, open("m", O_RDONLY), 0));
    SHOW(mmap(NULL, 9, both, MAP_SHARED, file, 1));
    IN_CHILD(signal(SIGSEGV, _exit); *(volatile char *)shared = 1);
    IN_CHILD(signal(SIGSEGV, _exit); *(volatile char *)second = 1);
}

int main(void)
{
    descriptors();
    streams();
    pipes();
    locks();
    mappings();
}
