/* Scenes that are too long or too wide for the judge. They show deadlock and starvation. */
#include <explore_hints.h>
#include <scenes/team.h>
#include <thread.h>

static int come_once(void *argument)
{
    const struct player *player = argument;
    const struct spec *spec = player->team->subject->spec;
    struct request in = player_request(player, player->kind);
    struct request out =
        player_request(player, call_that_drops(spec, spec->calls[player->kind].takes));

    player_call(player, &in);
    player_call(player, &out);
    return 0;
}

static int come_for_ever(void *player)
{
    for (;;)
        come_once(player);
    return 0;
}

static void start_each(struct team *team, const struct act *act, int (*body)(void *))
{
    for (const struct move *move = act->moves; move < act->moves + act->count; move++) {
        struct player *player = &team->players[move->who];

        if (move->deed != CALL || player->id)
            SET_UP_FAULT("a scene that goes on for ever gives each thread one call");
        player->kind = move->kind;
        player_start(team, player, body);
    }
}

void team_play_for_ever(struct team *team, const struct act *regulars, const struct act *visitors)
{
    start_each(team, regulars, come_for_ever);
    start_each(team, visitors, come_once);
    explore_branch(true);
    thread_exit(0);
}

void team_rush(struct team *team, int kind)
{
    struct player *end = team->players + team->judge.model.threads;

    for (struct player *player = team->players; player < end; player++) {
        player->kind = kind;
        player_start(team, player, come_once);
    }
    explore_branch(true);
    for (struct player *player = team->players; player < end; player++) {
        thread_join(player->id, NULL);
        player->id = 0;
    }
    explore_branch(false);
}
