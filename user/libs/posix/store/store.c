/* Coming into the store, waiting in it, and its members' births and deaths. */
#include <condition.h>
#include <explore_library.h>
#include <failure.h>
#include <posix/descriptors.h>
#include <posix/store/store.h>
#include <system_calls.h>

#define the_mutex ((mutex_t *)&store->mutex)

struct member *this_member;

void claim_append(struct claim **list, struct claim *claim)
{
    while (*list)
        list = &(*list)->next;
    *claim = (struct claim){.pid = this_member->pid};
    *list = claim;
}

void claim_remove(struct claim **list, struct claim *claim)
{
    while (*list != claim)
        list = &(*list)->next;
    *list = claim->next;
    record_free(claim);
}

static struct claim *claim_of(struct claim *list, pid_t pid)
{
    while (list && list->pid != pid)
        list = list->next;
    return list;
}

static void drop_claims(struct node *node, pid_t pid)
{
    for (struct claim *claim; (claim = claim_of(node->requests, pid));)
        claim_remove(&node->requests, claim);
    for (struct claim *claim; (claim = claim_of(node->undos, pid));) {
        const struct undo *undo = (struct undo *)claim;
        int *value = (int *)node->data + undo->index;

        *value = *value + undo->amount < 0 ? 0 : *value + undo->amount;
        claim_remove(&node->undos, claim);
        store_announce(&node->readable);
    }
}

static void member_remove(struct member *member)
{
    struct member **link = &store->members;

    while (member->descriptors)
        descriptor_close(member, member->descriptors->number);
    mappings_drop(member);
    for (struct node *node = store->nodes; node; node = node->next)
        drop_claims(node, member->pid);
    while (*link != member)
        link = &(*link)->next;
    *link = member->next;
    record_free(member);
}

static struct member *member_new(pid_t pid)
{
    struct member *member = record_new(sizeof *member);

    if (member) {
        *member = (struct member){.next = store->members, .pid = pid};
        store->members = member;
    }
    return member;
}

/* Returns whether any process had ended. */
static bool bury_the_dead(void)
{
    if (!sys_take_endings())
        return false;
    for (struct member *member = store->members, *next; member; member = next) {
        next = member->next;
        if (!sys_process_lives(member->pid))
            member_remove(member);
    }
    return true;
}

static NORETURN void no_room(void)
{
    fail(FAILURE_FAULT, "there is no memory left for files, pipes and shared memory");
}

static void join(void)
{
    pid_t pid = sys_getpid();
    struct member *member = store->members;

    while (member && member->pid != pid)
        member = member->next;
    if (member) {
        POKE(this_member, member);
        return;
    }
    if (store->used == 0) {
        store->used = sizeof *store;
        sync_set_name(the_mutex, "for files and pipes");
        given_files_add();
    }
    if (!(member = member_new(pid)))
        no_room();
    POKE(this_member, member);
    descriptors_open_standard();
}

/* A thread that thread_kill has killed can no longer wait, and must not go on without the mutex. */
static int unless_killed(int result)
{
    if (result == -E_KILLED)
        sys_thread_exit(result);
    return result;
}

int store_enter(void)
{
    signals_hold();
    if (!PEEK(this_member) && sys_share() < 0)
        no_room();
    if (PEEK(store->mutex.number) == 0) {
        explore_library_lock(1); /* if several get here at once, the kernel keeps the first one's */
        if (mutex_init(the_mutex, MUTEX_NO_INHERITANCE | MUTEX_PASSES_ON) < 0)
            no_room();
        explore_library_lock(-1);
    }
    unless_killed(mutex_lock(the_mutex));
    if (!this_member)
        join();
    bury_the_dead();
    explore_as_one_call(true);
    return 0;
}

void store_leave(const int *inside UNUSED)
{
    mutex_unlock(the_mutex);
    explore_as_one_call(false);
    signals_release();
}

int store_wait(struct store_condition *condition, const char *what, timeout_t timeout)
{
    condition_t *queue = (condition_t *)&condition->handle;

    if (condition->handle.number == 0) {
        if (condition_init(queue, CONDITION_PLAIN) < 0)
            return -ENOMEM;
        sync_set_name(queue, what);
    }
    condition->awaited = true;
    timeout.flags |= WAIT_ENDINGS;

    int result = unless_killed(condition_wait(queue, the_mutex, interruptible(timeout)));

    return bury_the_dead() && result == -E_SIGNAL ? 0 : answer_of(result);
}

static void wake(struct store_condition *condition)
{
    if (condition->awaited)
        condition_signal_all((condition_t *)&condition->handle);
    condition->awaited = false;
}

void store_announce(struct store_condition *condition)
{
    wake(condition);
    wake(&store->any_change);
}

/* The child cannot come in before we leave, and by then it is a member. */
int store_fork(int (*fork)(void))
{
    if (!PEEK(this_member))
        return fork();
    store_enter();

    int pid = fork();

    if (pid == 0) {
        this_member = NULL;
        signals_release();
        store_leave(&(int){store_enter()});
        return 0;
    }

    struct member *child = pid > 0 ? member_new(pid) : NULL;

    if (pid > 0 && (!child || descriptors_copy(child) < 0 || mappings_copy(child) < 0))
        no_room();
    store_leave(NULL);
    return pid;
}

void store_after_exec(void)
{
    INSIDE_STORE;

    mappings_drop(this_member);
    for (struct descriptor *at = this_member->descriptors, *next; at; at = next) {
        next = at->next;
        if (at->close_on_exec)
            descriptor_close(this_member, at->number);
    }
    descriptors_review();
}
