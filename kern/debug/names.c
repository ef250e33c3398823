/* How reports name an object. */
#include <monitor.h>
#include <object.h>
#include <report.h>
#include <stdio.h>
#include <string.h>

const sync_object_t *outermost(const sync_object_t *object)
{
    return object && object->whole ? object->whole : object;
}

static const char *type_name(const sync_object_t *object)
{
    return object->type ? object->type->name : "uninitialized object";
}

/* The words that go before a monitor's name to mean one of its pieces. */
static void describe_piece(const sync_object_t *object, char *text, size_t size)
{
    int index = (object->part - MONITOR_PART_CV) / 2;

    if (!object->whole || object->part == 0) { /* part 0 is a hold on a read/write lock */
        text[0] = '\0';
    } else if (object->part < MONITOR_PART_CV) {
        snprintf(text, size, "the %s of ",
                 object->part == MONITOR_PART_MUTEX ? "entry" : "urgent queue");
    } else {
        const char *name = ((const monitor_t *)object->whole)->cv[index].object.name;

        if (*name)
            snprintf(text, size, "condition %s of ", name);
        else
            snprintf(text, size, "condition %d of ", index);
    }
}

void sync_describe(const sync_object_t *object, char *text, size_t size)
{
    const sync_object_t *whole = outermost(object);
    char piece[NAME_SIZE + 16];

    describe_piece(object, piece, sizeof piece);
    if (strncmp(whole->name, "a ", 2) == 0) /* a name such as "a lock that it holds" says it all */
        snprintf(text, size, "%s%s", piece, whole->name);
    else
        snprintf(text, size, "%s%s%s%s", piece, type_name(whole), *whole->name ? " " : "",
                 whole->name);
}

void sync_print(const sync_object_t *object, const struct process *user)
{
    const sync_object_t *whole = outermost(object);
    char text[4 * NAME_SIZE];

    sync_describe(object, text, sizeof text);
    cprintf("%s", text);
    if (*whole->name)
        return;
    cprintf(" ");
    report_variable(user, whole->user_address ? whole->user_address : (uintptr_t)whole,
                    whole->type ? whole->type->size : sizeof *whole);
}
