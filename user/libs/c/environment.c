/* The environment and the locale. As elsewhere, nothing guards them: change them before threads
 * start. */
#include <defs.h>
#include <errno.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static char *nothing[] = {NULL};

char **environ = nothing;

/* The entry for `name`, which ends at a NUL or an equals sign; or else the NULL after the last. */
static char **find(const char *name)
{
    size_t length = strcspn(name, "=");
    char **entry = environ ? environ : nothing;

    while (*entry && (strncmp(*entry, name, length) != 0 || (*entry)[length] != '='))
        entry++;
    return entry;
}

static bool check_name(const char *name)
{
    if (name && *name && !strchr(name, '='))
        return true;
    errno = EINVAL;
    return false;
}

char *getenv(const char *name)
{
    char *entry = *find(name);

    return entry ? strchr(entry, '=') + 1 : NULL;
}

int unsetenv(const char *name)
{
    if (!check_name(name))
        return -1;
    for (char **entry = find(name); *entry; entry++)
        entry[0] = entry[1];
    return 0;
}

int putenv(char *setting)
{
    static char **allocated; /* the program may have pointed environ at a list of its own */
    char **entry = find(setting);

    if (!strchr(setting, '='))
        return unsetenv(setting);
    if (*entry) {
        *entry = setting;
        return 0;
    }

    size_t count = environ ? entry - environ : 0;
    char **longer = calloc(count + 2, sizeof *longer);

    if (!longer)
        return -1;
    memcpy(longer, entry - count, count * sizeof *longer);
    longer[count] = setting;
    free(allocated);
    environ = allocated = longer;
    return 0;
}

/* The old text is never freed, since getenv may have handed it out. */
int setenv(const char *name, const char *value, int overwrite)
{
    if (!check_name(name))
        return -1;
    if (!overwrite && *find(name))
        return 0;

    char *setting = malloc(strlen(name) + strlen(value) + sizeof "=");

    if (!setting)
        return -1;
    sprintf(setting, "%s=%s", name, value);
    return putenv(setting);
}

int clearenv(void)
{
    environ = nothing;
    return 0;
}

char *setlocale(int category __attribute__((unused)), const char *name)
{
    return !name || !*name || strcmp(name, "C") == 0 || strcmp(name, "POSIX") == 0 ? "C" : NULL;
}
