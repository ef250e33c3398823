/* What history_check says about a history that is not linearizable. */
#include <failure.h>
#include <format.h>
#include <linearize/history_search.h>
#include <memory.h>

enum { ROWS_MAX = 10, CALL_SIZE = 32, REPORT_SIZE = 1024 };

struct report {
    char text[REPORT_SIZE];
    size_t length;
};

__attribute__((format(printf, 2, 3))) static void say(struct report *report, const char *format,
                                                      ...)
{
    va_list arguments;

    if (report->length >= REPORT_SIZE)
        return;
    va_start(arguments, format);
    report->length +=
        vsnprintf(report->text + report->length, REPORT_SIZE - report->length, format, arguments);
    va_end(arguments);
}

static void say_result(struct report *report, intptr_t result)
{
    say(report, "%d", (int)result);
    if (result < 0 && result >= -E_DENIED)
        say(report, " (%s)", error_text(result));
}

/* Where the operation comes in the best order, counting from 1, or 0 if it is not in it. */
static int place_of(const struct history_verdict *verdict, int number)
{
    for (int i = 0; i < verdict->length; i++)
        if (verdict->order[i] == number)
            return i + 1;
    return 0;
}

static void say_operation(struct report *report, const struct history_verdict *verdict, int number)
{
    const struct history_operation *operation = &verdict->operations[number];
    char call[CALL_SIZE];
    int place = place_of(verdict, number);

    if (place)
        say(report, "  %5d", place);
    else
        say(report, "  %5s", number == verdict->stuck ? "->" : "");
    snprintf(call, sizeof call, verdict->specification->formats[operation->call.kind],
             (int)operation->call.first, (int)operation->call.second);
    say(report, "  %6d  %6d", operation->thread, operation->called);
    if (operation->returned == HISTORY_PENDING) {
        say(report, "  %8s  %s\n", "not yet", call);
        return;
    }
    say(report, "  %8d  %s = ", operation->returned, call);
    say_result(report, operation->result);
    say(report, "\n");
}

/* Shows the operation that could not be explained, and the latest others that began before it
 * returned. Those that began later cannot be to blame. */
static void say_history(struct report *report, const struct history_verdict *verdict)
{
    int end = verdict->count;

    while (verdict->operations[end - 1].called > verdict->operations[verdict->stuck].returned)
        end--;
    int first = end > ROWS_MAX ? end - ROWS_MAX : 0;

    say(report, "  order  thread  called  returned\n");
    if (verdict->stuck < first)
        say_operation(report, verdict, verdict->stuck);
    if (first > 0)
        say(report, "    ...\n");
    for (int i = first; i < end; i++)
        say_operation(report, verdict, i);
}

static NORETURN void report_failure(const struct history_verdict *verdict)
{
    static struct report report; /* a run fails only once, and kernel stacks are small */

    report.length = 0;
    say(&report, "not linearizable: no order of these calls is right for a %s\n",
        verdict->specification->name);
    say_history(&report, verdict);
    say(&report, "the order shown gets furthest, but then the call at -> would ");
    if (verdict->expected == WOULD_BLOCK) {
        say(&report, "block");
    } else {
        say(&report, "return ");
        say_result(&report, verdict->expected);
    }
    fail(FAILURE_LINEARIZABILITY, "%s", report.text);
}

void history_check(history_t *history)
{
    struct history_verdict *verdict = history_search(history);

    if (!verdict->linearizable)
        report_failure(verdict);
    memory_free(verdict);
}
