/* A reader waits for the main thread to finish writing. Another writer comes, and the main thread
 * comes back to write again. */
/* Built with: stage.c */
#include "library.h"

static _Atomic int readers_in, writers_in;

static void reader(void)
{
    start_read();
    readers_in++;
    assert(writers_in == 0);
    readers_in--;
    end_read();
}

static void writer(void)
{
    start_write();
    assert(++writers_in == 1 && readers_in == 0);
    writers_in--;
    end_write();
}

void scene(void)
{
    stage_monitor("library", SIGNAL_AND_CONTINUE);
    start_write();
    writers_in++;
    stage_start("reader", reader);
    thread_settle(); /* the reader is waiting now */
    writers_in--;
    stage_start("writer", writer);
    end_write();
    writer();
    stage_join_all();
    read_together();
}
