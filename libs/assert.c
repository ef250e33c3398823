#include <assert.h>
#include <failure.h>
#include <format.h>

void syncore_assertion_failed(const char *condition)
{
    fail(FAILURE_ASSERTION, "assertion failed: %s", condition);
}

void syncore_panic(const char *format, ...)
{
    char message[256];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    fail(FAILURE_ASSERTION, "panic: %s", message);
}
