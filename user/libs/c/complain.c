/* The error messages of BSD's <err.h> and GNU's <error.h>. */
#define _GNU_SOURCE
#include <err.h>
#include <errno.h>
#include <error.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Prints "program: text: cause". Either of `format` and `cause` may be NULL. */
static void complain(const char *cause, const char *format, va_list arguments)
{
    fprintf(stderr, "%s: ", program_invocation_short_name);
    if (format)
        vfprintf(stderr, format, arguments);
    fprintf(stderr, "%s%s\n", format && cause ? ": " : "", cause ? cause : "");
}

void vwarn(const char *format, va_list arguments)
{
    complain(strerror(errno), format, arguments);
}

void vwarnx(const char *format, va_list arguments)
{
    complain(NULL, format, arguments);
}

void verr(int status, const char *format, va_list arguments)
{
    vwarn(format, arguments);
    exit(status);
}

void verrx(int status, const char *format, va_list arguments)
{
    vwarnx(format, arguments);
    exit(status);
}

/* Makes `call`, in which `arguments` stands for those that follow `format`. */
#define WITH_ARGUMENTS(call)                                                                       \
    va_list arguments;                                                                             \
    va_start(arguments, format);                                                                   \
    call;                                                                                          \
    va_end(arguments)

void warn(const char *format, ...)
{
    WITH_ARGUMENTS(vwarn(format, arguments));
}

void warnx(const char *format, ...)
{
    WITH_ARGUMENTS(vwarnx(format, arguments));
}

void err(int status, const char *format, ...)
{
    WITH_ARGUMENTS(verr(status, format, arguments));
}

void errx(int status, const char *format, ...)
{
    WITH_ARGUMENTS(verrx(status, format, arguments));
}

void error(int status, int number, const char *format, ...)
{
    WITH_ARGUMENTS(complain(number ? strerror(number) : NULL, format, arguments));
    if (status != 0)
        exit(status);
}
