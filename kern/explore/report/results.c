/* What a user program leaves behind, for a checker on the host. With the plan's key `results=1`,
 * each different set of files that a run ends with is sent once. tools/runtime/captured_output.c
 * makes the standard output one of those files; a replay prints that one at its end. */
#include <console.h>
#include <plan.h>
#include <posix_calls.h>
#include <process.h>
#include <search.h>
#include <space.h>
#include <stdio.h>
#include <string.h>

enum { BYTES_MAX = 1 << 18, FILES_MAX = 4096, PATH_SIZE = 256, PIECE = 256, KNOWN = 1 << 16 };

/* The start of a node of user/libs/posix/store/store.h, and where the list of them begins. */
struct file {
    uintptr_t next, kind, name, data;
    size_t size, capacity;
};
enum { PLAIN_FILE = 1, FIRST_NODE = SHARED_LIBRARY + USER_OBJECT_SIZE };

typedef void file_visitor_t(const char *name, const struct file *file);

static LASTING bool is_asked;
static LASTING uint64_t *known, generation, hash;
static LASTING size_t bytes;

/* The program can write what it likes there, so any address may be given. */
static void copy_shared(void *to, uintptr_t address, size_t size)
{
    for (size_t part; size > 0; to = (char *)to + part, address += part, size -= part) {
        const void *from = is_shared((void *)address) ? space_locate(run.job->shared, address) : 0;

        part = PAGE_SIZE - address % PAGE_SIZE < size ? PAGE_SIZE - address % PAGE_SIZE : size;
        if (from)
            memcpy(to, from, part);
        else
            memset(to, 0, part);
    }
}

/* Those that the program has made or changed. */
static void for_each_file(file_visitor_t *visit)
{
    struct file file;
    char name[PATH_SIZE] = "";

    copy_shared(&file.next, FIRST_NODE, sizeof file.next);
    for (int count = 0; file.next && count < FILES_MAX; count++) {
        copy_shared(&file, file.next, sizeof file);
        copy_shared(name, file.name, sizeof name - 1);
        if (file.kind == PLAIN_FILE && name[0] && (file.capacity || !file.size) &&
            strncmp(name, "/dev/", strlen("/dev/")) != 0)
            visit(name, &file);
    }
}

static void for_each_piece(const struct file *file, void (*visit)(const uint8_t *, size_t))
{
    uint8_t piece[PIECE];

    for (size_t done = 0; done < file->size && done <= BYTES_MAX; done += PIECE) {
        size_t size = file->size - done < PIECE ? file->size - done : PIECE;

        copy_shared(piece, file->data + done, size);
        visit(piece, size);
    }
}

static void hash_piece(const uint8_t *piece, size_t size)
{
    for (size_t i = 0; i < size; i++)
        hash = hash64(hash, piece[i]);
    bytes += size;
}

static void hash_file(const char *name, const struct file *file)
{
    hash_piece((const uint8_t *)name, strlen(name) + 1);
    if (bytes <= BYTES_MAX)
        for_each_piece(file, hash_piece);
    hash = hash64(hash, file->size);
}

/* Each byte becomes the character with its number. */
static void send(const char *mark_name, const uint8_t *piece, size_t size)
{
    static LASTING char text[PIECE * sizeof "\\u00ff"];
    size_t length = 0;

    for (size_t i = 0; i < size; i++) {
        if (piece[i] > '~' || piece[i] == '"' || piece[i] == '\\' ||
            (piece[i] < ' ' && piece[i] != '\n'))
            length += snprintf(text + length, sizeof text - length, "\\u%04x", piece[i]);
        else
            text[length++] = (char)piece[i];
    }
    text[length] = '\0';
    mark(mark_name, "\"text\":\"%s\"", text);
}

static void send_piece(const uint8_t *piece, size_t size)
{
    send("bytes", piece, size);
}

static void send_file(const char *name, const struct file *file)
{
    send("file", (const uint8_t *)name, strlen(name));
    for_each_piece(file, send_piece);
}

/* A result that has been forgotten is only sent again. */
static void send_if_new(const struct act *act)
{
    (void)act;
    hash = generation;
    bytes = 0;
    if (run.job->shared)
        for_each_file(hash_file);
    if (known[(hash >> 32) % KNOWN] == hash)
        return;
    known[(hash >> 32) % KNOWN] = hash;
    if (run.job->shared && bytes <= BYTES_MAX)
        for_each_file(send_file);
    mark("result", "\"schedule\":%d,\"too_large\":%d", coverage.schedules, bytes > BYTES_MAX);
}

static bool wants_results(void)
{
    return is_asked;
}
ON(ACT_EXITS, send_if_new, .is_wanted = wants_results);

static void show_piece(const uint8_t *piece, size_t size)
{
    console_write((const char *)piece, size);
}

static void show_if_output(const char *name, const struct file *file)
{
    if (strcmp(name, ".output") == 0)
        for_each_piece(file, show_piece);
}

static void show_output(const struct act *act)
{
    (void)act;
    if (run.job->shared)
        for_each_file(show_if_output);
}

static bool is_replay(void)
{
    return steering.is_replay;
}
ON(ACT_EXITS, show_output, .is_wanted = is_replay);
ON(ACT_REPORTS, show_output, .is_wanted = is_replay);

static void begin_job(const struct act *act)
{
    is_asked = plan_number(act->job, "results", 0);
    generation = hash64(generation, 1);
    if (is_asked)
        explore_reserve(&known, KNOWN * sizeof *known);
}
ON(ACT_JOB, begin_job);
