/* The four other disciplines, against the monitor's specification. */
#include "monitor_subject.h"

static const struct subject subject = {&monitor_spec, create, call, destroy, .has_twin = true};

#define ONE_CONDITION  "enter leave wait0 signal0 signal_and_return0"
#define TWO_CONDITIONS ONE_CONDITION " wait1 signal1 signal_and_return1"

#define IN_TURN(discipline)                                                                        \
    SCENES(&subject, ONE_CONDITION, discipline, .threads = 4, .length = 8, .together = 1)
#define RACING(discipline)                                                                         \
    SCENES(&subject, ONE_CONDITION, discipline, .threads = 3, .length = 7, .together = 2)
#define GIVING_UP(discipline)                                                                      \
    SCENES(&subject, ONE_CONDITION, discipline, .threads = 2, .length = 4, .together = 2,          \
           .impatient = 1)
#define KILLS(discipline)                                                                          \
    SCENES(&subject, "enter leave wait0 signal0", discipline, .threads = 6, .length = 5,           \
           .together = 1, .impatient = 1, .kills = true, .walks = 60, .crowd = 8)
#define WALKS(discipline)                                                                          \
    SCENES(&subject, TWO_CONDITIONS " broadcast0", discipline, .threads = 4, .impatient = 1,       \
           .walks = 24, .crowd = 8)

CHECK(discipline_stack_one_call_at_a_time, "scenes bound=0")
{
    IN_TURN(SIGNAL_URGENT_STACK);
}

CHECK(discipline_stack_when_calls_race, "scenes bound=1")
{
    RACING(SIGNAL_URGENT_STACK);
}

CHECK(discipline_stack_when_waiters_give_up, "scenes bound=1")
{
    GIVING_UP(SIGNAL_URGENT_STACK);
}

CHECK(discipline_stack_on_long_walks, "scenes")
{
    WALKS(SIGNAL_URGENT_STACK);
}

CHECK(discipline_stack_when_waiters_are_killed, "scenes")
{
    KILLS(SIGNAL_URGENT_STACK);
}

CHECK(discipline_wait_one_call_at_a_time, "scenes bound=0")
{
    IN_TURN(SIGNAL_AND_WAIT);
}

CHECK(discipline_wait_when_calls_race, "scenes bound=1")
{
    RACING(SIGNAL_AND_WAIT);
}

CHECK(discipline_wait_when_waiters_give_up, "scenes bound=1")
{
    GIVING_UP(SIGNAL_AND_WAIT);
}

CHECK(discipline_wait_on_long_walks, "scenes")
{
    WALKS(SIGNAL_AND_WAIT);
}

CHECK(discipline_wait_when_waiters_are_killed, "scenes")
{
    KILLS(SIGNAL_AND_WAIT);
}

CHECK(discipline_return_one_call_at_a_time, "scenes bound=0")
{
    IN_TURN(SIGNAL_AND_RETURN);
}

CHECK(discipline_return_when_calls_race, "scenes bound=1")
{
    RACING(SIGNAL_AND_RETURN);
}

CHECK(discipline_return_when_waiters_give_up, "scenes bound=1")
{
    GIVING_UP(SIGNAL_AND_RETURN);
}

CHECK(discipline_return_on_long_walks, "scenes")
{
    WALKS(SIGNAL_AND_RETURN);
}

CHECK(discipline_return_when_waiters_are_killed, "scenes")
{
    SCENES(&subject, TWO_CONDITIONS " broadcast0", SIGNAL_AND_RETURN, .threads = 4, .impatient = 1,
           .kills = true, .walks = 24, .crowd = 8);
}

CHECK(discipline_mesa_one_call_at_a_time, "scenes bound=0 underlies=mesa_room")
{
    IN_TURN(SIGNAL_AND_CONTINUE);
}

CHECK(discipline_mesa_when_calls_race, "scenes bound=1")
{
    RACING(SIGNAL_AND_CONTINUE);
}

CHECK(discipline_mesa_when_waiters_give_up, "scenes bound=1")
{
    GIVING_UP(SIGNAL_AND_CONTINUE);
}

CHECK(discipline_mesa_on_long_walks, "scenes")
{
    WALKS(SIGNAL_AND_CONTINUE);
}

CHECK(discipline_mesa_when_waiters_are_killed, "scenes bound=1")
{
    SCENES(&subject, ONE_CONDITION " broadcast0", SIGNAL_AND_CONTINUE, .threads = 3, .length = 8,
           .together = 2, .impatient = 1, .kills = true, .walks = 24);
}

CHECK(discipline_mesa_broadcast_moves_all_who_wait_now, "scenes bound=0")
{
    SCENES(&subject, "enter leave wait0 broadcast0", SIGNAL_AND_CONTINUE, .threads = 4, .length = 9,
           .together = 1, .walks = 4, .crowd = 20);
}

CHECK(discipline_mesa_signal_outlives_two_kills, "scenes bound=0")
{
    SCENES(&subject, ONE_CONDITION, SIGNAL_AND_CONTINUE, .threads = 4, .length = 10, .together = 1,
           .impatient = 2, .fewest_impatient = 2, .kills = true);
}
