#include <defs.h>
#include <error.h>

static const char *const texts[] = {
    [0] = "no error",
    [E_TIMEOUT] = "timed out",
    [E_INTR] = "interrupted",
    [E_KILLED] = "killed",
    [E_OWNER_DEAD] = "its holder died",
    [E_CLOSED] = "closed",
    [E_NOT_OWNER] = "not the holder",
    [E_DEADLOCK] = "would wait for itself",
    [E_BUSY] = "in use",
    [E_OVERFLOW] = "count overflow",
    [E_INVAL] = "invalid argument",
    [E_NOT_FOUND] = "not found",
    [E_BAD_PROC] = "no such thread or process",
    [E_BAD_HANDLE] = "bad handle",
    [E_BAD_ELF] = "not a valid program",
    [E_FAULT] = "bad pointer",
    [E_NO_MEM] = "out of memory",
    [E_LIMIT] = "limit reached",
    [E_DENIED] = "not permitted",
    [E_SIGNAL] = "ended by a signal",
};

const char *error_text(int code)
{
    unsigned index = code < 0 ? -(unsigned)code : (unsigned)code;

    return index < ARRAY_SIZE(texts) ? texts[index] : "unknown error";
}
