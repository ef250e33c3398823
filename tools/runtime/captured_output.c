/* Built with a program whose output a checker judges. It sends the standard output to a file, a
 * line at a time as to a terminal. Threads must then take turns to print, so the explorer tries
 * each order in which they could. */
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

__attribute__((constructor(101))) static void capture_output(void)
{
    int file = open(".output", O_WRONLY | O_CREAT | O_APPEND, 0600);

    dup2(file, STDOUT_FILENO);
    close(file);
    setvbuf(stdout, NULL, _IOLBF, BUFSIZ);
}
