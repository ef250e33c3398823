"""Programs are written for x86-64 Linux, and should get the answer that they would get there."""
HEADERS = "".join(f"#include <{name}.h>\n" for name in """
    inttypes pthread semaphore signal stdarg stdio stdlib time unistd""".split())

IN_A_HANDLER = HEADERS + """
pthread_barrier_t barrier;
sem_t in_handler, may_return;
void dawdle(int number) { sem_post(&in_handler); sem_wait(&may_return); }
void *arrive(void *outcome) { *(int *)outcome = pthread_barrier_wait(&barrier); return 0; }
int main(void) {
    pthread_t first;
    int outcome;
    signal(SIGUSR1, dawdle);
    pthread_barrier_init(&barrier, NULL, 2);
    pthread_create(&first, NULL, arrive, &outcome);
    sleep(1); /* virtual time passes only once the other thread waits */
    pthread_kill(first, SIGUSR1);
    sem_wait(&in_handler);
    int own = pthread_barrier_wait(&barrier);
    sem_post(&may_return);
    pthread_join(first, NULL);
    return own + outcome != PTHREAD_BARRIER_SERIAL_THREAD;
}
"""


def test_a_thread_in_a_handler_still_counts_at_a_barrier(syncore, c_file):
    done = syncore("run", c_file(IN_A_HANDLER))
    assert done.returncode == 0, done.stdout + done.stderr
