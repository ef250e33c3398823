/* memcpy and memset move eight words a turn. An emulator runs such a loop several times as fast as
 * the `rep` instructions, which it interprets one element at a time. */
#include <defs.h>
#include <string.h>

/* x86 can load and store a word at any address. */
typedef uint32_t __attribute__((may_alias, aligned(1))) word_t;

enum { STRIDE_WORDS = 8, STRIDE = STRIDE_WORDS * sizeof(word_t) };

/* Works upwards, so the two may overlap if `to` is the lower. */
ALWAYS_INLINE void copy_upwards(char *to, const char *from, size_t size)
{
    for (; size >= STRIDE; size -= STRIDE, to += STRIDE, from += STRIDE) {
#pragma GCC unroll 8
        for (int i = 0; i < STRIDE_WORDS; i++)
            ((word_t *)to)[i] = ((const word_t *)from)[i];
    }
    for (; size >= sizeof(word_t); size -= sizeof(word_t)) {
        *(word_t *)to = *(const word_t *)from;
        to += sizeof(word_t);
        from += sizeof(word_t);
    }
    while (size--)
        *to++ = *from++;
}

void *memcpy(void *to, const void *from, size_t size)
{
    copy_upwards(to, from, size);
    return to;
}

void *memmove(void *to, const void *from, size_t size)
{
    if ((uintptr_t)to - (uintptr_t)from >= size) {
        copy_upwards(to, from, size);
        return to;
    }
    while (size >= sizeof(word_t)) {
        size -= sizeof(word_t);
        *(word_t *)((char *)to + size) = *(const word_t *)((const char *)from + size);
    }
    while (size--)
        ((char *)to)[size] = ((const char *)from)[size];
    return to;
}

void *memset(void *memory, int byte, size_t size)
{
    uint32_t word = (uint8_t)byte * 0x01010101U;
    char *to = memory;

    for (; size >= STRIDE; size -= STRIDE, to += STRIDE) {
#pragma GCC unroll 8
        for (int i = 0; i < STRIDE_WORDS; i++)
            ((word_t *)to)[i] = word;
    }
    for (; size >= sizeof(word_t); size -= sizeof(word_t), to += sizeof(word_t))
        *(word_t *)to = word;
    while (size--)
        *to++ = (char)byte;
    return memory;
}

int memcmp(const void *left, const void *right, size_t size)
{
    const uint8_t *a = left, *b = right;

    for (size_t i = 0; i < size; i++)
        if (a[i] != b[i])
            return a[i] - b[i];
    return 0;
}

void *memchr(const void *memory, int byte, size_t size)
{
    for (const uint8_t *at = memory; size > 0; size--, at++)
        if (*at == (uint8_t)byte)
            return (void *)at;
    return NULL;
}

size_t strlen(const char *text)
{
    return strnlen(text, SIZE_MAX);
}

size_t strnlen(const char *text, size_t limit)
{
    size_t length = 0;

    while (length < limit && text[length])
        length++;
    return length;
}

int strcmp(const char *left, const char *right)
{
    return strncmp(left, right, SIZE_MAX);
}

int strncmp(const char *left, const char *right, size_t limit)
{
    for (size_t i = 0; i < limit; i++)
        if (left[i] != right[i] || !left[i])
            return (uint8_t)left[i] - (uint8_t)right[i];
    return 0;
}

char *strcpy(char *to, const char *from)
{
    return memcpy(to, from, strlen(from) + 1);
}

char *strncpy(char *to, const char *from, size_t size)
{
    size_t length = strnlen(from, size);

    memset(to + length, 0, size - length);
    return memcpy(to, from, length);
}

size_t strlcpy(char *to, const char *from, size_t size)
{
    if (size > 0) {
        *to = '\0';
        strncat(to, from, size - 1);
    }
    return strlen(from);
}

char *strcat(char *to, const char *from)
{
    return strncat(to, from, SIZE_MAX);
}

char *strncat(char *to, const char *from, size_t limit)
{
    char *end = to + strlen(to);
    size_t length = strnlen(from, limit);

    memcpy(end, from, length);
    end[length] = '\0';
    return to;
}

char *strchr(const char *text, int character)
{
    for (; *text != (char)character; text++)
        if (!*text)
            return NULL;
    return (char *)text;
}

char *strrchr(const char *text, int character)
{
    for (size_t i = strlen(text) + 1; i-- > 0;)
        if (text[i] == (char)character)
            return (char *)text + i;
    return NULL;
}

char *strstr(const char *text, const char *part)
{
    size_t length = strlen(part);

    for (; strncmp(text, part, length) != 0; text++)
        if (!*text)
            return NULL;
    return (char *)text;
}
