/* The string functions that the kernel does without. */
#include <ctype.h>
#include <defs.h>
#include <explore_hints.h>
#include <stdlib.h>
#include <string.h>

char *strndup(const char *text, size_t limit)
{
    size_t length = strnlen(text, limit);
    char *copy = calloc(1, length + 1);

    return copy ? memcpy(copy, text, length) : NULL;
}

char *strdup(const char *text)
{
    return strndup(text, SIZE_MAX);
}

/* How many characters at the start of the text are in the set, or are outside it. */
static size_t span(const char *text, const char *set, bool inside)
{
    size_t length = 0;

    while (text[length] && (strchr(set, text[length]) != NULL) == inside)
        length++;
    return length;
}

size_t strspn(const char *text, const char *set)
{
    return span(text, set, true);
}

size_t strcspn(const char *text, const char *set)
{
    return span(text, set, false);
}

char *strpbrk(const char *text, const char *set)
{
    text += strcspn(text, set);
    return *text ? (char *)text : NULL;
}

char *strsep(char **rest, const char *separators)
{
    char *token = *rest;

    if (token) {
        *rest = strpbrk(token, separators);
        if (*rest)
            *(*rest)++ = '\0';
    }
    return token;
}

char *strtok_r(char *text, const char *separators, char **rest)
{
    char *token;

    if (text)
        *rest = text;
    do
        token = strsep(rest, separators);
    while (token && !*token);
    return token;
}

/* One position for all threads, as elsewhere: a program that works here should work there. */
char *strtok(char *text, const char *separators)
{
    static char *rest;

    explore_order(&rest);
    return strtok_r(text, separators, &rest);
}

int strncasecmp(const char *left, const char *right, size_t limit)
{
    for (size_t i = 0; i < limit; i++) {
        int difference = tolower((uint8_t)left[i]) - tolower((uint8_t)right[i]);

        if (difference != 0 || !left[i])
            return difference;
    }
    return 0;
}

int strcasecmp(const char *left, const char *right)
{
    return strncasecmp(left, right, SIZE_MAX);
}

void bzero(void *memory, size_t size)
{
    memset(memory, 0, size);
}

void bcopy(const void *from, void *to, size_t size)
{
    memmove(to, from, size);
}

int bcmp(const void *left, const void *right, size_t size)
{
    return memcmp(left, right, size);
}

int ffs(int bits)
{
    return __builtin_ffs(bits);
}

/* No header declares index and rindex, so that a program can have a variable called `index`. */
char *index(const char *text, int character)
{
    return strchr(text, character);
}

char *rindex(const char *text, int character)
{
    return strrchr(text, character);
}

int strcoll(const char *left, const char *right)
{
    return strcmp(left, right);
}

char *stpcpy(char *to, const char *from)
{
    size_t length = strlen(from);

    return (char *)memcpy(to, from, length + 1) + length;
}

void *memccpy(void *to, const void *from, int last, size_t size)
{
    const char *found = memchr(from, last, size);
    size_t length = found ? (size_t)(found - (const char *)from) + 1 : size;

    memcpy(to, from, length);
    return found ? (char *)to + length : NULL;
}

char *strcasestr(const char *text, const char *part)
{
    for (size_t length = strlen(part); strncasecmp(text, part, length) != 0; text++)
        if (!*text)
            return NULL;
    return (char *)text;
}

char *strchrnul(const char *text, int character)
{
    return (char *)text + strcspn(text, (char[]){(char)character, '\0'});
}
