/* Holds what threads did against a specification, one act of a scene at a time. */
#pragma once

#include <scenes/model.h>

enum { STORY_MAX = 256 /* the latest events that are kept; no act has more */ };

enum happening { CALLS, RETURNS, IS_INTERRUPTED, IS_KILLED, TIME_PASSES, ALL_AT_REST };

struct story_event {
    int value; /* a call's argument, or its result */
    uint8_t happening, who, kind, manner;
    uint8_t due;  /* of a call: what has entitled it to give up, by the end of the act */
    uint8_t move; /* of a call: which of its act's it is */
};

struct world_set {
    char *worlds;
    uint32_t *hashes;
    int count, room;
};

struct judge {
    struct model model;
    struct world_set possible; /* every world that explains the story so far */
    struct world_set reached;
    struct world *scratch, *origin;
    int events, judged;
    struct story_event story[STORY_MAX];
};

void judge_init(struct judge *judge, const struct model *model);
void judge_free(struct judge *judge);

static inline struct story_event *judge_event(struct judge *judge, int number)
{
    return &judge->story[number % STORY_MAX];
}

static inline struct world *judge_world(const struct judge *judge, int number)
{
    return (struct world *)(judge->possible.worlds + number * judge->model.bytes);
}

/* Any thread may add to the story. That is no scheduling point and orders no memory, so it adds no
 * schedules and hides no race. It needs the explorer, which runs one thread at a time. */
void judge_record(struct judge *judge, struct story_event event);

/* A call from an earlier act has become entitled to give up. */
void judge_entitle(struct judge *judge, int who, int due);

/* Every thread has come to rest. Fails the run unless the specification explains the story. */
void judge_act(struct judge *judge);

/* story.c: fails the run with that complaint, and the story as far as event number `until`. */
NORETURN void story_fail(struct judge *judge, int until, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Names are A, B, C and so on, or P0, P1, P2 for seats. `text` has room for NAME_LENGTH. */
enum { NAME_LENGTH = 8, LETTERS = 26 };
const char *story_name(const struct spec *spec, int who, char *text);
const char *story_result(int result, char *text, size_t size);
