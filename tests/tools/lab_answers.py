"""Answers to labs 1 to 3 that are right, and shaped unlike the reference solution.

Each file's entry has the bodies of its gaps by function, and under "" what goes before them."""
import re

LAB1 = {
    "libs/sync/spin_locks.c": {
        "": """
#define SEQ __ATOMIC_SEQ_CST
#define SWAP(word, old, new) __sync_bool_compare_and_swap(word, old, new)""",
        "cas_try_lock": "return SWAP(&lock->held, 0, 7);",
        "cas_lock": "while (__atomic_load_n(&lock->held, SEQ) || !cas_try_lock(lock)) cpu_relax();",
        "cas_unlock": "return __atomic_exchange_n(&lock->held, 0, SEQ) ? 0 : unlocked_twice(lock);",
        "ticket_try_lock": """
            unsigned next = __atomic_load_n(&lock->next, SEQ);
            return next == __atomic_load_n(&lock->serving, SEQ) &&
                   SWAP(&lock->next, next, next + 1);""",
        "ticket_lock": """
            unsigned mine = __atomic_add_fetch(&lock->next, 1, SEQ);
            while (mine - __atomic_load_n(&lock->serving, SEQ) > 1) cpu_relax();""",
        "ticket_unlock": """
            if (__atomic_load_n(&lock->serving, SEQ) == __atomic_load_n(&lock->next, SEQ))
                return unlocked_twice(lock);
            __atomic_fetch_add(&lock->serving, 1, SEQ);
            return 0;"""},
    "kern/sync/sem.c": {
        "down_locked": """
            if (sem->value == 0) {
                int error = wait_block(&sem->queue, &sem->lock, timeout);
                if (error) return error;
            } else {
                sem->value -= 1;
                spin_unlock(&sem->lock);
            }
            permit_taken(sem);
            return 0;""",
        "down_timed": "spin_lock(&sem->lock); return down_locked(sem, timeout);",
        # It counts the permit first, and takes it back on the waiter's behalf.
        "up": """
            spin_lock(&sem->lock);
            bool full = sem->value == SEM_VALUE_MAX;
            if (!full) {
                sem->value++;
                if (wait_queue_wake_first(&sem->queue)) sem->value--;
            }
            spin_unlock(&sem->lock);
            return full ? -E_OVERFLOW : 0;"""},
}

# The textbook's, with nothing but up and down.
LAB2 = {"kern/sync/hoare.c": {
    "hoare_enter": "down(&m->mutex); return 0;",
    "hoare_leave": "if (m->next_count > 0) up(&m->next); else up(&m->mutex); return 0;",
    "hoare_wait": "cv->count++; hoare_leave(cv->owner); down(&cv->sem); cv->count--; return 0;",
    "hoare_signal": """
        monitor_t *m = cv->owner;
        if (cv->count > 0) { m->next_count++; up(&cv->sem); down(&m->next); m->next_count--; }
        return 0;"""}}

# Here whoever passes the baton lowers the count, on behalf of the thread that gets it.
LAB2_GIVER_COUNTS = {"kern/sync/hoare.c": {
    "hoare_enter": "return down(&m->mutex);",
    "hoare_leave": """
        if (m->next_count == 0) return up(&m->mutex);
        m->next_count--;
        return up(&m->next);""",
    "hoare_wait": "cv->count++; hoare_leave(cv->owner); return down(&cv->sem);",
    "hoare_signal": """
        if (cv->count == 0) return 0;
        cv->count--; cv->owner->next_count++;
        up(&cv->sem);
        return down(&cv->owner->next);"""}}


def in_monitor(**bodies):
    return {name: f"monitor_enter(&m); {body} monitor_leave(&m);" for name, body in bodies.items()}


def hoare_monitor(variables, conditions, reset):
    """Each claims only Hoare's discipline, under which `if` is enough."""
    return {"": f"#undef UNDER_ANY\n#define UNDER_ANY UNDER(SIGNAL_URGENT)\n"
                f"static monitor_t m; static int {variables};",
            "init": f"monitor_init_as(&m, {conditions}, discipline); {reset}",
            "destroy": "sync_destroy(&m);"}


def hoare_room(reader_gives_way):
    return {**hoare_monitor("readers, writing", 2, "readers = writing = 0;"), **in_monitor(
        start_read=f"""
            if (writing || {reader_gives_way}) cond_wait(&m.cv[0]);
            readers++;
            cond_signal(&m.cv[0]);""",
        end_read="if (--readers == 0) cond_signal(&m.cv[1]);",
        start_write="if (writing || readers) { cond_wait(&m.cv[1]); } writing = 1;",
        end_write="writing = 0; cond_signal(&m.cv[!cond_has_waiters(&m.cv[0])]);")}


def baton_room(reader_gives_way):
    """Split binary semaphores: whoever is let in is handed `entry` too."""
    return {
        "": "static semaphore_t entry, r, w; static int readers, writing, r_waiting, w_waiting;",
        "init": """
            (void)discipline;
            sem_init(&entry, 1); sem_init(&r, 0); sem_init(&w, 0);
            readers = writing = r_waiting = w_waiting = 0;""",
        "start_read": f"""
            down(&entry);
            if (writing || {reader_gives_way}) {{ r_waiting++; up(&entry); down(&r); r_waiting--; }}
            readers++;
            up(r_waiting ? &r : &entry);""",
        "end_read": "down(&entry); up(--readers == 0 && w_waiting ? &w : &entry);",
        "start_write": """
            down(&entry);
            if (writing || readers) { w_waiting++; up(&entry); down(&w); w_waiting--; }
            writing = 1;
            up(&entry);""",
        "end_write": "down(&entry); writing = 0; up(r_waiting ? &r : w_waiting ? &w : &entry);",
        "destroy": "sync_destroy(&entry); sync_destroy(&r); sync_destroy(&w);"}


LAB3 = {f"user/classics/{name}.c": gaps for name, gaps in {
    "philosophers/with_semaphores": {  # a semaphore for each philosopher, and none for the forks
        "": """
            static semaphore_t lock, go[SEATS_MAX];
            static int n, wants[SEATS_MAX], eats[SEATS_MAX];
            static void offer(int i) {
                if (wants[i] && !eats[(i + 1) % n] && !eats[(i + n - 1) % n]) {
                    wants[i] = 0; eats[i] = 1; up(&go[i]);
                }
            }""",
        "init": """
            (void)discipline; n = count; sem_init(&lock, 1);
            for (int i = 0; i < n; i++) sem_init(&go[i], 0);""",
        "pick_up": "down(&lock); wants[seat] = 1; offer(seat); up(&lock); down(&go[seat]);",
        "put_down": """
            down(&lock); eats[seat] = 0; offer((seat + 1) % n); offer((seat + n - 1) % n);
            up(&lock);""",
        "destroy": "sync_destroy(&lock); for (int i = 0; i < n; i++) sync_destroy(&go[i]);"},
    "philosophers/with_monitor": {  # it keeps track of the forks, and not of the philosophers
        **hoare_monitor("n, taken[SEATS_MAX]", "count", "n = count;"), **in_monitor(
            pick_up="""
                while (taken[seat] || taken[(seat + 1) % n]) cond_wait(&m.cv[seat]);
                taken[seat] = taken[(seat + 1) % n] = 1;""",
            put_down="""
                taken[seat] = taken[(seat + 1) % n] = 0;
                cond_signal(&m.cv[(seat + 1) % n]); cond_signal(&m.cv[(seat + n - 1) % n]);""")},
    "producer_consumer/with_semaphores": {  # a lock for each end, taken first
        "": "static semaphore_t s[4];\nenum { ROOM, ITEMS, IN, OUT };",
        "init": """
            (void)discipline;
            for (int i = 0; i < 4; i++) sem_init(&s[i], i == ROOM ? slots : i != ITEMS);""",
        "put": "down(&s[IN]); down(&s[ROOM]); ring_store(item); up(&s[ITEMS]); up(&s[IN]);",
        "take": """
            down(&s[OUT]); down(&s[ITEMS]);
            int item = ring_fetch();
            up(&s[ROOM]); up(&s[OUT]);
            return item;""",
        "destroy": "for (int i = 0; i < 4; i++) sync_destroy(&s[i]);"},
    "producer_consumer/with_monitor": {  # it signals only when it may matter
        **hoare_monitor("room, items", 2, "room = slots; items = 0;"), **in_monitor(put="""
            if (!room) cond_wait(&m.cv[0]);
            ring_store(item); room--;
            if (++items == 1) cond_signal(&m.cv[1]);"""),
        "take": """
            monitor_enter(&m);
            if (!items) cond_wait(&m.cv[1]);
            int item = ring_fetch(); items--;
            if (++room == 1) cond_signal(&m.cv[0]);
            monitor_leave(&m);
            return item;"""},
    "readers_writers/with_semaphores": baton_room("0"),
    "readers_writers/fair_with_semaphores": baton_room("w_waiting"),
    "readers_writers/with_monitor": hoare_room("0"),
    "readers_writers/fair_with_monitor": hoare_room("cond_has_waiters(&m.cv[1])"),
}.items()}


def fill(text, gaps):
    """A handout's file, with its gaps filled in."""
    text = text.replace("#include <unwritten.h>", "#include <unwritten.h>\n" + gaps.get("", ""))
    for name in gaps.keys() - {""}:
        text, count = re.subn(rf"(?s)(\b{name}\([^;{{]*\)\n{{\n.*?)NOT_WRITTEN_YET[^\n]*",
                              lambda gap: gap[1] + gaps[name], text, count=1)
        assert count == 1, name
    return text


def changed(answer, file, **gaps):
    """The answer, but for these gaps of the file whose name ends like this."""
    return {name: {**old, **gaps} if name.endswith(file) else old for name, old in answer.items()}
