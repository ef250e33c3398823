#pragma once

#include <sys/modes.h>
#include <sys/timespec.h>

#define S_ISFIFO(mode) ((S_IFMT & (mode)) == S_IFIFO)
#define S_ISCHR(mode)  ((S_IFMT & (mode)) == S_IFCHR)
#define S_ISDIR(mode)  ((S_IFMT & (mode)) == S_IFDIR)
#define S_ISBLK(mode)  ((S_IFMT & (mode)) == S_IFBLK)
#define S_ISREG(mode)  ((S_IFMT & (mode)) == S_IFREG)
#define S_ISLNK(mode)  ((S_IFMT & (mode)) == S_IFLNK)
#define S_ISSOCK(mode) ((S_IFMT & (mode)) == S_IFSOCK)

#define ACCESSPERMS 0777
#define ALLPERMS    07777
#define DEFFILEMODE 0666

struct stat {
    dev_t st_dev, st_rdev;
    ino_t st_ino;
    mode_t st_mode;
    nlink_t st_nlink;
    uid_t st_uid;
    gid_t st_gid;
    off_t st_size;
    blksize_t st_blksize;
    blkcnt_t st_blocks;
    struct timespec st_atim, st_mtim, st_ctim;
};

#define st_atime st_atim.tv_sec
#define st_mtime st_mtim.tv_sec
#define st_ctime st_ctim.tv_sec

int stat(const char *, struct stat *);
int lstat(const char *, struct stat *);
int fstat(int, struct stat *);
int fstatat(int, const char *, struct stat *, int);
int chmod(const char *, mode_t);
int fchmod(int, mode_t);
mode_t umask(mode_t);
int mkdir(const char *, mode_t);
int mkfifo(const char *, mode_t);
int mknod(const char *, mode_t, dev_t);
