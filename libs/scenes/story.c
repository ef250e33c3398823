/* Tells what happened in a scene, a line for each act, for the report of a failure. */
#include <failure.h>
#include <format.h>
#include <scenes/judge.h>

enum { ACTS_SHOWN = 10, EVENTS_SHOWN = 40, LINE_WIDTH = 88, TEXT_SIZE = 1900, WORDS_SIZE = 96 };

struct text {
    size_t length, line_start;
    char letters[TEXT_SIZE];
};

const char *story_name(const struct spec *spec, int who, char *text)
{
    if (spec->seated) {
        snprintf(text, NAME_LENGTH, "P%d", who);
    } else {
        text[0] = (char)('A' + who);
        text[1] = '\0';
    }
    return text;
}

const char *story_result(int result, char *text, size_t size)
{
    static const char *const errors[] = {[E_TIMEOUT] = "-E_TIMEOUT",
                                         [E_INTR] = "-E_INTR",
                                         [E_KILLED] = "-E_KILLED",
                                         [E_CLOSED] = "-E_CLOSED"};

    if (result < 0 && result > -(int)ARRAY_SIZE(errors) && errors[-result])
        snprintf(text, size, "%s", errors[-result]);
    else
        snprintf(text, size, "%d", result);
    return text;
}

static void say_list(struct text *text, const char *format, va_list arguments)
{
    if (text->length < TEXT_SIZE)
        text->length +=
            vsnprintf(text->letters + text->length, TEXT_SIZE - text->length, format, arguments);
}

__attribute__((format(printf, 2, 3))) static void say(struct text *text, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    say_list(text, format, arguments);
    va_end(arguments);
}

static void describe_call(const struct spec *spec, const struct story_event *event, char *words)
{
    static const char *const manners[] = {[PATIENT] = "", [TRY] = " (a try)", [TIMED] = " (timed)"};
    const struct call_kind *kind = &spec->calls[event->kind];

    if (kind->flags & NEW_ITEM)
        snprintf(words, WORDS_SIZE, "%s(%d)%s", kind->name, event->value, manners[event->manner]);
    else
        snprintf(words, WORDS_SIZE, "%s%s", kind->name, manners[event->manner]);
}

static void say_result(struct text *text, const struct spec *spec, const struct story_event *event)
{
    char result[WORDS_SIZE];

    if (event->value != 0 || (spec->calls[event->kind].flags & OBSERVES))
        say(text, " %s", story_result(event->value, result, sizeof result));
}

/* Returns how many events it has told: a call that returns at once is told as one. */
static int say_event(struct text *text, struct judge *judge, int number, int until)
{
    const struct spec *spec = judge->model.spec;
    const struct story_event *event = judge_event(judge, number);
    const struct story_event *next = judge_event(judge, number + 1);
    char name[NAME_LENGTH], call[WORDS_SIZE];

    story_name(spec, event->who, name);
    if (event->happening == CALLS) {
        describe_call(spec, event, call);
        say(text, "%s calls %s", name, call);
        if (number < until && next->happening == ALL_AT_REST)
            say(text, " and waits");
        if (number == until || next->happening != RETURNS || next->who != event->who)
            return 1;
        say(text, ", which returns");
        say_result(text, spec, next);
        return 2;
    }
    if (event->happening == RETURNS) {
        say(text, "%s's %s returns", name, spec->calls[event->kind].name);
        say_result(text, spec, event);
    } else if (event->happening == TIME_PASSES) {
        say(text, "%s's deadline passes", name);
    } else {
        say(text, "%s is %s", name, event->happening == IS_KILLED ? "killed" : "interrupted");
    }
    return 1;
}

static int first_shown(struct judge *judge, int until)
{
    int oldest = judge->events > STORY_MAX ? judge->events - STORY_MAX : 0;
    int first = until;

    for (int acts = 0; first > oldest && first > until - EVENTS_SHOWN; first--)
        if (judge_event(judge, first - 1)->happening == ALL_AT_REST && ++acts == ACTS_SHOWN)
            break;
    return first;
}

void story_fail(struct judge *judge, int until, const char *format, ...)
{
    struct text *text = model_allocate(sizeof *text);
    int number = first_shown(judge, until);
    bool new_act = true;
    va_list arguments;

    va_start(arguments, format);
    say_list(text, format, arguments);
    va_end(arguments);
    say(text, "\nwhat happened (at each dash, every thread had come to rest):%s",
        number > 0 ? "\n  ..." : "");
    while (number <= until) {
        if (judge_event(judge, number)->happening == ALL_AT_REST) {
            new_act = true;
            number++;
            continue;
        }
        if (new_act || text->length - text->line_start > LINE_WIDTH - WORDS_SIZE / 3) {
            say(text, new_act ? "\n  - " : ";\n    ");
            text->line_start = text->length;
        } else {
            say(text, "; ");
        }
        new_act = false;
        number += say_event(text, judge, number, until);
    }
    fail(FAILURE_LINEARIZABILITY, "%s", text->letters);
}
