/* The system's log. Declared only. */
#pragma once

#include <stdarg.h>

enum { LOG_EMERG, LOG_ALERT, LOG_CRIT, LOG_ERR, LOG_WARNING, LOG_NOTICE, LOG_INFO, LOG_DEBUG };
enum {
    LOG_PID = 1,
    LOG_CONS = 2,
    LOG_ODELAY = 4,
    LOG_NDELAY = 8,
    LOG_NOWAIT = 16,
    LOG_PERROR = 32
};
enum { LOG_KERN, LOG_USER = 8, LOG_DAEMON = 24, LOG_AUTH = 32, LOG_LPR = 48, LOG_LOCAL0 = 128 };
#define LOG_MASK(priority) (1 << (priority))
#define LOG_UPTO(priority) ((2 << (priority)) - 1)

void openlog(const char *, int, int);
void syslog(int, const char *, ...);
void vsyslog(int, const char *, va_list);
int setlogmask(int);
void closelog(void);
