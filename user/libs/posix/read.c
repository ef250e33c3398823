/* read has a file to itself, so that the host can tell whether a program may want input. */
#include <posix/descriptors.h>
#include <unistd.h>

ssize_t read(int number, void *buffer, size_t size)
{
    return or_errno(BLOCKING(HANDLER_WITHOUT_RESTART, descriptor_read(number, buffer, size)));
}
