#include <assert.h>
#include <boot_info.h>
#include <format.h>
#include <layout.h>
#include <multiboot.h>
#include <string.h>

extern char kernel_end[];

LASTING struct boot_info boot;

static bool has_word(const char *line, const char *word)
{
    size_t length = strlen(word);

    for (const char *at = line; (at = strstr(at, word)); at++)
        if ((at == line || at[-1] == ' ') && (at[length] == ' ' || at[length] == '\0'))
            return true;
    return false;
}

static void add_module(const struct multiboot_module *given)
{
    struct module *module = &boot.modules[boot.module_count++];
    const char *space = strrchr(given->string, ' ');

    snprintf(module->name, sizeof module->name, "%s", space ? space + 1 : given->string);
    module->start = (uint8_t *)given->start;
    module->size = given->end - given->start;
    if (given->end > boot.free_start)
        boot.free_start = given->end;
}

void boot_info_init(const struct multiboot_info *info)
{
    const char *line = info->flags & HAS_COMMAND_LINE ? info->command_line : "";
    int modules = info->flags & HAS_MODULES ? info->module_count : 0;
    uint64_t end = UPPER_MEMORY + (uint64_t)info->upper_kilobytes * 1024;

    boot.has_host = has_word(line, "host");
    boot.input_is_terminal = has_word(line, "tty-in");
    boot.output_is_terminal = has_word(line, "tty-out");
    if (modules > MODULES_MAX)
        syncore_panic("%d modules, but the limit is %d", modules, MODULES_MAX);
    boot.free_start = (uintptr_t)kernel_end;
    for (int i = 0; i < modules; i++)
        add_module(&info->modules[i]);
    boot.free_start = ROUND_UP(boot.free_start, PAGE_SIZE);
    boot.memory_end = end < USER_START ? (uintptr_t)end : USER_START;
    boot.free_end = end < MEMORY_MAX ? ROUND_DOWN((uintptr_t)end, PAGE_SIZE) : MEMORY_MAX;
}

const struct module *module_find(const char *name)
{
    for (int i = 0; i < boot.module_count; i++)
        if (strcmp(boot.modules[i].name, name) == 0)
            return &boot.modules[i];
    return NULL;
}
