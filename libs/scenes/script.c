/* Reads and writes scenes, in the form that scenes.h describes. */
#include <failure.h>
#include <scenes/judge.h>
#include <scenes/moves.h>
#include <string.h>

static const char *const deeds[] = {[INTERRUPT] = "interrupt", [KILL] = "kill"};
static const char *const manners[] = {[PATIENT] = "", [TRY] = ":try", [TIMED] = ":timed"};

void script_print_act(const struct spec *spec, const struct act *act)
{
    for (int i = 0; i < act->count; i++) {
        const struct move *move = &act->moves[i];
        char name[NAME_LENGTH], joint = i == 0 ? ' ' : '+';

        story_name(spec, move->who, name);
        if (move->deed == CALL)
            cprintf("%c%s:%s%s", joint, name, spec->calls[move->kind].name, manners[move->manner]);
        else if (move->deed == TIME)
            cprintf("%ctime", joint);
        else
            cprintf("%c%s:%s", joint, deeds[move->deed], name);
    }
}

void script_tell(const struct spec *spec, const struct request *request, const char *deed)
{
    char name[NAME_LENGTH];

    cprintf("\nscene: %s %s %s\n", story_name(spec, request->who, name), deed,
            spec->calls[request->kind].name);
}

static NORETURN void reject(const char *text, const char *expected)
{
    SET_UP_FAULT("expected %s in the scene, at \"%s\"", expected, text);
}

static bool read_letter(const char **text, char letter)
{
    bool found = **text == letter;

    *text += found;
    return found;
}

static void skip_spaces(const char **text)
{
    while (read_letter(text, ' '))
        continue;
}

bool script_read_word(const char **text, const char *word)
{
    const char *at = *text;

    while (*word && *at == *word) {
        at++;
        word++;
    }
    if (*word || (*at && !strchr(" :+=", *at)))
        return false;
    *text = at;
    skip_spaces(text);
    return true;
}

static int read_digits(const char **text)
{
    int number = 0;

    if (**text < '0' || **text > '9')
        reject(*text, "a number");
    for (; **text >= '0' && **text <= '9'; (*text)++) {
        number = 10 * number + (**text - '0');
        if (number > INT16_MAX)
            reject(*text, "a smaller number");
    }
    return number;
}

bool script_read_number(const char **text, const char *name, int *number)
{
    skip_spaces(text);
    if (!script_read_word(text, name))
        return false;
    if (!read_letter(text, '='))
        reject(*text, "=");
    *number = read_digits(text);
    skip_spaces(text);
    return true;
}

static int read_thread(const struct model *model, const char **text)
{
    const char *start = *text;
    int who = NOBODY;

    if (model->spec->seated && read_letter(text, 'P'))
        who = read_digits(text);
    else if (!model->spec->seated && **text)
        who = *(*text)++ - 'A';
    if (who < 0 || who >= model->threads)
        reject(start, "the name of one of its threads");
    return who;
}

static int read_kind(const struct spec *spec, const char **text)
{
    for (int kind = 0; spec->calls[kind].name && kind < KINDS_MAX - 1; kind++)
        if (script_read_word(text, spec->calls[kind].name))
            return kind;
    reject(*text, "the name of a call");
}

uint32_t kinds_named(const struct spec *spec, const char *names)
{
    uint32_t kinds = 0;

    for (int kind = 0; !names && spec->calls[kind].name && kind < KINDS_MAX - 1; kind++)
        kinds |= 1U << kind;
    while (names && *names)
        kinds |= 1U << read_kind(spec, &names);
    return kinds;
}

static struct move read_move(const struct model *model, const char **text)
{
    if (script_read_word(text, "time"))
        return (struct move){.deed = TIME};
    for (int deed = INTERRUPT; deed <= KILL; deed++)
        if (script_read_word(text, deeds[deed]) && read_letter(text, ':'))
            return (struct move){.deed = deed, .who = read_thread(model, text)};

    struct move move = {.deed = CALL, .who = read_thread(model, text)};
    if (!read_letter(text, ':'))
        reject(*text, "a colon");
    move.kind = read_kind(model->spec, text);
    int flags = model->spec->calls[move.kind].flags;
    if ((flags & CAN_TRY) && script_read_word(text, manners[TRY]))
        move.manner = TRY;
    else if ((flags & CAN_GIVE_UP) && script_read_word(text, manners[TIMED]))
        move.manner = TIMED;
    return move;
}

void script_read_act(const struct model *model, const char **text, struct act *act)
{
    act->count = 0;
    do {
        if (act->count == ACT_MAX)
            reject(*text, "the end of the act");
        act->moves[act->count++] = read_move(model, text);
    } while (read_letter(text, '+'));
    skip_spaces(text);
}
