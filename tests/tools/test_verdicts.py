"""`failed` means that it can happen, and `exhausted` that it cannot: one program of each kind."""
import re

import pytest

from searching import FOLDER, Case, check, explore, report, wrong_and_mended

FREED = "fault race"
RELAXED = "exhausted caveat"  # the search of states says that it may miss such a race
UNCHECKED = f"rules={1 << 15}"  # as for a program whose variables are not followed
MISTAKES = [  # each is exhausted once mended, unless a fifth field says otherwise
    ("accesses.c", "struct_argument", "", "race"),
    ("accesses.c", "struct_result", "", "race"),
    ("in_the_library.c", "id_from_create", "", "race"),
    ("in_the_library.c", "result_from_join", "", "race"),
    ("accesses.c", "shared_expected", "", "race"),
    ("in_the_library.c", "moved_by_realloc", "", FREED),
    ("dead_frames.c", "returned_frame", "", FREED),
    ("in_the_library.c", "hidden_state_of_strtok", "", "race"),
    ("in_the_library.c", "written_by_sscanf", "", "race"),
    ("in_the_library.c", "read_by_strtol", "", "race"),
    ("in_the_library.c", "seed_of_rand_r", "", "race"),
    ("in_the_library.c", "written_by_the_clock", "", "race", "caveat"),
    ("in_assembly.c", "lock_in_assembly", "", "race"),
    ("in_assembly.c", "missing_lock_prefix", "", "race"),
    ("in_assembly.c", "missing_lock_prefix", "races=allow", "assertion caveat"),
    ("in_assembly.c", "bit_beyond_its_operand", "", "race"),
    ("in_assembly.c", "other_spellings", "", "race"),
    ("accesses.c", "name_like_a_section", "", "race"),
    ("in_the_library.c", "result_of_gmtime", "", "race"),
    ("in_the_library.c", "unlocked_output", "", "race"),
    ("in_the_library.c", "shared_jump_buffer", "", "race"),
    ("accesses.c", "bit_field_beside_a_byte", "", "race"),
    ("dead_frames.c", "frame_left_before_main_ends", "", FREED),
    ("dead_frames.c", "main_returns_meanwhile", "", "caveat"),
    ("dead_frames.c", "main_returns_first", "", "caveat"),
    ("accesses.c", "neighbouring_shorts", "", "race"),
    ("accesses.c", "torn_long_long", "races=allow", "assertion"),
    ("accesses.c", "torn_copy", "races=allow", "assertion"),
    ("objects.c", "initialized_by_each_thread", "", "misuse race"),
    ("objects.c", "initialized_for_each_round", "", "misuse race"),
    ("objects.c", "freed_semaphore", "", f"misuse {FREED}"),
    ("objects.c", "freed_mutex", "", f"misuse {FREED}"),
    ("objects.c", "freed_barrier", "", "fault"),
    ("objects.c", "barrier_in_a_returned_frame", "", "fault"),
    ("objects.c", "freed_condition", "", "fault"),
    ("objects.c", "condition_renewed_under_its_waiter", "", "misuse"),
    ("objects.c", "semaphore_by_value", "", "misuse race"),
    ("objects.c", "reader_ends_with_its_lock", "", "deadlock misuse"),
    ("objects.c", "nested_read_locks", "", "deadlock misuse"),
    ("objects.c", "signal_wakes_any_waiter", "", "deadlock"),
    ("objects.c", "signaller_can_barge", "", "assertion"),
    ("unlike_linux.c", "stream_lock_out_of_order", "", "deadlock"),
    ("unlike_linux.c", "pipe_of_odd_pieces", "", "caveat"),
    ("unlike_linux.c", "no_zombies", "", "caveat"),
    ("unlike_linux.c", "two_pipes_and_one_buffer", "", "race"),
    ("unlike_linux.c", "last_post_is_not_the_end", "", "assertion"),
    ("unlike_linux.c", "canceled_only_when_it_writes", "", "deadlock"),
    ("unlike_linux.c", "handler_after_the_last_thread", "", "race"),
    ("unlike_linux.c", "killed_between_stores", "", "caveat"),
    ("unlike_linux.c", "one_set_for_two_selects", "", "race"),
    ("unlike_linux.c", "end_of_a_scanned_string", "", "race"),
    ("memory.c", "field_never_set", "", "fault"),
    ("memory.c", "field_never_set", UNCHECKED, "caveat"),
    ("memory.c", "flag_beside_a_set_one", "", "fault"),
    ("memory.c", "flag_beside_a_set_one", UNCHECKED, "caveat"),
    ("memory.c", "unset_and_moved", "", "fault"),
    ("memory.c", "unset_and_moved", UNCHECKED, "caveat"),
    ("memory.c", "heap_too_small", "", "caveat"),
    ("memory.c", "mutex_never_initialized", "", "fault"),
    ("memory.c", "mutex_never_initialized", UNCHECKED, "caveat"),
    ("memory.c", "free_in_no_order", UNCHECKED, "caveat"),
    ("memory.c", "known_by_its_address", "", "caveat"),
    ("memory.c", "known_by_a_wide_key", "", "caveat"),
    ("memory.c", "exchanged_after_its_free", "", "caveat"),
    ("memory.c", "poisoned_pointer", "", "fault"),
    ("memory.c", "endless_recursion", "", "fault"),
    ("loops.c", "crossed_spin_locks", "", "deadlock livelock"),
    ("loops.c", "tries_in_vain", "", "livelock"),
    ("loops.c", "times_out_for_ever", "", "livelock"),
    ("loops.c", "polls_the_value", "", "livelock"),
    ("orders.c", "relaxed_index", "", "race"),
    ("orders.c", "neighbouring_flags", "", "race assertion"),
    ("orders.c", "last_holder_needs_a_fence", "", "race", RELAXED),
    ("orders.c", "broken_release_sequence", "", "race", RELAXED),
    ("orders.c", "weak_failure_proves_nothing", "", "assertion"),
    ("orders.c", "nobody_is_last", "", "deadlock"),
    ("orders.c", "buffered_store_before_a_lock", "", "race caveat"),
    ("orders.c", "no_fence_in_an_unlock", "", "caveat"),
    ("orders.c", "no_fence_in_once", "", "caveat"),
    ("orders.c", "no_fence_in_a_try", "", "caveat"),
    ("own_objects.c", "initialized_after_an_up", "", "misuse"),
    ("own_objects.c", "told_by_a_kill", "", "race"),
    ("orders.c", "presumed_dead", "leaps=1", "race", "caveat"),
]
OTHERS = [
    ("orders.c", "plain_store_before_a_lock", "races=allow memory=x86", "assertion"),
    ("in_assembly.c", "instruction_as_data", "", "caveat"),
    ("unlike_linux.c", "one_buffer_through_its_pipe", "", "exhausted"),
    *(("unlike_linux.c", f"unmodelled {way}", "", "caveat") for way in range(6)),
    ("accesses.c", "polled_struct", "", "exhausted"),
    ("memory.c", "filled_by_the_library", "", "exhausted"),
    ("memory.c", "large_local_array", "", "exhausted"),
    ("objects.c", "priority_from_the_start", "", "caveat"),
    ("loops.c", "counter_in_a_register", "", "exhausted"),
    ("loops.c", "counter_in_a_key", "", "exhausted"),
    ("loops.c", "cursor_on_the_heap", "", "exhausted"),
    ("loops.c", "cursor_in_the_library", "", "caveat"),
    ("orders.c", "nobody_is_last", "memory=sc", "caveat"),
]
CASES = [case._replace(keys=f"explore={search} {case.keys}".strip())
         for case in [*(case for row in MISTAKES for case in wrong_and_mended(*row)),
                      *(Case(*row) for row in OTHERS)]
         for search in ("complete", "states")]
CASES += [
    Case("loops.c", "slow_path_after_spins", "explore=complete", "race unproved"),
    *wrong_and_mended("loops.c", "slow_path_after_spins", "explore=states", "race"),
    Case("loops.c", "long_way_round", "explore=bounded bound=1 schedules=4", "exhausted unproved"),
    *wrong_and_mended("loops.c", "tries_a_compound_lock", "explore=states", "livelock"),
    *wrong_and_mended("loops.c", "deadlock_beside_a_ticker", "explore=states", "deadlock"),
    Case("own_objects.c", "endless_belt", "explore=states", "exhausted"),
    Case("own_objects.c", "endless_belt", "explore=states starvation=1", "exhausted"),
    Case("own_objects.c", "watches_an_empty_belt", "explore=states", "caveat"),
    Case("orders.c", "dekkers_lock", "explore=states races=allow memory=sc", "caveat"),
    *wrong_and_mended("orders.c", "dekkers_lock", "explore=states races=allow memory=x86",
                      "assertion"),
]
KERNEL_CASES = [
    case for name, kind in [("interrupts_off_as_a_lock", "race"), ("lost_wake_up", "deadlock"),
                            ("two_spinlocks", "assertion")]
    for case in [Case("two_cpus.c", name, "explore=complete", "caveat"),
                 *wrong_and_mended("two_cpus.c", name, "explore=complete cpus=2", kind)]]
KERNEL_CASES += [
    case for name, kind in [("initialized_under_a_waiter", "misuse"), ("copied_by_value", "misuse"),
                            ("initialized_while_held", "misuse"), ("freed_too_soon", "fault")]
    for case in wrong_and_mended("own_objects.c", name, "explore=complete", kind)]
KERNEL_CASES += [Case("own_objects.c", "endless_belt", "explore=states cpus=2 starvation=1",
                      "exhausted caveat")]

# What the message must say, beyond its kind.
NAMED = {
    "initialized_by_each_thread": "initializ",
    "initialized_for_each_round": "initializ",
    "freed_semaphore": "free",
    "freed_mutex": "free",
    "moved_by_realloc": "free",
    "returned_frame": "return",
    "semaphore_by_value": "cop(y|ie)",
    "initialized_under_a_waiter": "initializes semaphore bell",
    "initialized_while_held": "initializes mutex door",
    "copied_by_value": "copy of a semaphore",
    "freed_too_soon": "synchronization object .* freed",
    "crossed_spin_locks": r"(?s)thread-1 .*latches\[1\].*thread-2 .*latches\[0\]",
}


@pytest.mark.parametrize("case", CASES, ids=str)
def test_verdict(case):
    result = check(case, CASES)
    assert re.search(NAMED.get(case.arguments, ""), result.message), result.message


@pytest.mark.parametrize("case", KERNEL_CASES, ids=str)
def test_verdict_on_kernel_threads(case):
    result = check(case, KERNEL_CASES, in_kernel=True)
    assert re.search(NAMED.get(case.arguments, ""), result.message), result.message


def test_allowed_races_pass_only_with_a_word_on_store_buffers():
    done = explore("orders.c", "dekkers_lock", "--races", "allow", "--schedules", 2000)
    assert done.returncode == 0 and "--memory x86" in done.stdout


def test_program_s_own_rand_is_called_though_only_a_sleep_has_its_value(tmp_path):
    (tmp_path / "dice.c").write_text("int seed; int rand(void) { return seed = seed * 5 + 1; }")
    (tmp_path / "nap.c").write_text(f"""#include "{FOLDER}/cases.h"
        void *nap(void *unused) {{ sleep(rand() % 3); return NULL; }}
        int main(void) {{ together(2, nap); }}""")
    assert report(tmp_path / "nap.c", "", tmp_path / "dice.c").get("kind") == "race"


def test_racing_accesses_are_told_where_they_came(c_file):
    source = c_file(f"""#include "{FOLDER}/cases.h"
        int n;
        void *add(void *unused) {{
            n++;
            return (void *)(long)pthread_cond_signal(&changed);
        }}
        int main(void) {{ together(2, add); }}""")
    table = " ".join(explore(source, "").stdout.partition("step ")[2].split())
    assert re.search(r":4 writes n .*:5 signals .* ends.*:4 reads n, FAILS", table), table


def test_input_reaches_every_schedule():
    assert report("homework.c", "asks_how_many", input="2\n").get("kind") == "race"


def test_program_that_starts_no_thread_is_told_so_with_its_output():
    done = explore("homework.c", "wants_an_option")
    assert re.search("no (second|other) thread", done.stdout, re.I), done.stdout
    assert "usage: poll VOTERS" in done.stdout


@pytest.mark.parametrize("name, advice", [("polls_a_volatile", "--races allow"),
                                          ("waits_with_if", "`while`")])
def test_common_mistake_comes_with_advice(name, advice):
    done = explore("homework.c", name)
    assert done.returncode == 1 and advice in done.stdout, done.stdout
