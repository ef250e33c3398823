#include <explore_hooks.h>
#include <string.h>
#include <user_memory.h>

int user_copy_in(void *to, uintptr_t from, size_t size)
{
    int result = user_readable(from, size);

    if (result == 0) {
        explore_user_access(from, size, false);
        memcpy(to, (const void *)from, size);
    }
    return result;
}

int user_copy_out(uintptr_t to, const void *from, size_t size)
{
    int result = user_writable(to, size);

    if (result == 0) {
        explore_user_access(to, size, true);
        memcpy((void *)to, from, size);
    }
    return result;
}

int user_string(uintptr_t address, char *buffer, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        int result = user_copy_in(&buffer[i], address + i, 1);

        if (result != 0 || buffer[i] == '\0')
            return result;
    }
    if (size > 0)
        buffer[size - 1] = '\0';
    return 1;
}

int user_arguments(uintptr_t argv, struct arguments *arguments)
{
    arguments_init(arguments);
    for (uintptr_t word;; argv += sizeof word) {
        char *place = arguments->text + arguments->length;
        int result = user_copy_in(&word, argv, sizeof word);

        if (result != 0 || word == 0)
            return result;
        result = user_string(word, place, arguments_room(arguments));
        if (result != 0)
            return result < 0 ? result : -E_LIMIT;
        arguments_add(arguments, place);
    }
}
