/* Hoare's disk-head scheduler. Like a lift, the head serves every request in its direction of
 * travel, nearest first, and then turns round. Ranked waits do all the sorting. */
#include <assert.h>
#include <monitor.h>
#include <stdio.h>
#include <thread.h>

/* Each direction is also a condition: the disk is free, and the head is sweeping that way. */
enum direction { UPWARD, DOWNWARD, DIRECTIONS };

/* Invariant: those who wait for UPWARD want a cylinder >= head, and the others one <= head. */
struct disk {
    monitor_t monitor; /* guards the fields below */
    int head;
    enum direction direction;
    bool busy;
};

/* Sleeps until the head is at `cylinder` and the disk is the caller's. */
static void disk_request(struct disk *disk, int cylinder)
{
    monitor_enter(&disk->monitor);
    if (disk->busy) {
        /* A request for the present cylinder waits for the way back, or a run of them could keep
         * the head here for ever. */
        if (cylinder > disk->head || (cylinder == disk->head && disk->direction == DOWNWARD))
            cond_wait_ranked(&disk->monitor.cv[UPWARD], cylinder, FOREVER);
        else
            cond_wait_ranked(&disk->monitor.cv[DOWNWARD], -cylinder, FOREVER);
    }
    disk->busy = true;
    disk->head = cylinder;
    monitor_leave(&disk->monitor);
}

static void disk_release(struct disk *disk)
{
    monitor_enter(&disk->monitor);
    disk->busy = false;
    if (!cond_has_waiters(&disk->monitor.cv[disk->direction]))
        disk->direction = disk->direction == UPWARD ? DOWNWARD : UPWARD;
    cond_signal(&disk->monitor.cv[disk->direction]);
    monitor_leave(&disk->monitor);
}

/* The trial: requests pile up while the head is busy in the middle of the disk. */

enum { START = 50, REQUESTS = 8 };

static const int arrivals[REQUESTS] = {90, 10, 60, START, 95, 20, 70, 40};
static const int sweep[REQUESTS] = {60, 70, 90, 95, START, 40, 20, 10};

static struct disk drive;
static int served[REQUESTS], served_count; /* guarded by having the disk */

static int transfer(void *cylinder)
{
    disk_request(&drive, (intptr_t)cylinder);
    served[served_count++] = (intptr_t)cylinder;
    disk_release(&drive);
    return 0;
}

static void show_route(const char *title, const int *route)
{
    int head = START, travel = 0;

    cprintf("%-20s", title);
    for (int i = 0; i < REQUESTS; i++) {
        cprintf(" %d", route[i]);
        travel += route[i] > head ? route[i] - head : head - route[i];
        head = route[i];
    }
    cprintf(": %d cylinders of travel\n", travel);
}

int main(void)
{
    int ids[REQUESTS];

    assert(monitor_init(&drive.monitor, DIRECTIONS) == 0);
    disk_request(&drive, START);
    for (int i = 0; i < REQUESTS; i++)
        ids[i] = thread_create(transfer, (void *)(intptr_t)arrivals[i]);
    thread_settle();
    disk_release(&drive);
    for (int i = 0; i < REQUESTS; i++)
        assert(thread_join(ids[i], NULL) == 0);
    show_route("in order of arrival", arrivals);
    show_route("as scheduled", served);
    for (int i = 0; i < REQUESTS; i++)
        assert(served[i] == sweep[i]);
    return sync_destroy(&drive);
}
