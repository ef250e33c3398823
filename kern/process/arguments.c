#include <arguments.h>
#include <string.h>

void arguments_init(struct arguments *arguments)
{
    arguments->count = 0;
    arguments->length = 0;
    arguments->text[0] = '\0';
}

size_t arguments_room(const struct arguments *arguments)
{
    /* A pointer for each so far, one for the next, the final NULL, and padding. */
    size_t used = arguments->length + (arguments->count + 3) * sizeof(char *);

    return used < ARGUMENTS_SIZE ? ARGUMENTS_SIZE - used : 0;
}

int arguments_add(struct arguments *arguments, const char *word)
{
    size_t size = strlen(word) + 1;

    if (size > arguments_room(arguments))
        return -E_LIMIT;
    memmove(arguments->text + arguments->length, word, size);
    arguments->length += size;
    arguments->count++;
    return 0;
}

char **arguments_place(const struct arguments *arguments, char *top)
{
    char *text = top - ROUND_UP(arguments->length, sizeof(char *));
    char **argv = (char **)text - (arguments->count + 1);

    memcpy(text, arguments->text, arguments->length);
    for (int i = 0; i < arguments->count; i++, text += strlen(text) + 1)
        argv[i] = text;
    argv[arguments->count] = NULL;
    return argv;
}
