"""A new detector is one file, and so is a new search. Nothing else in the tree need be changed."""
from searching import Snippets

from syncore_tool.build import flavours
from syncore_tool.build.builder import KERNEL, Build
from syncore_tool.build.programs import find_program
from syncore_tool.machine.plan import Job
from syncore_tool.machine.session import Session

NEW_FILES = {"kern/explore/detect/greed.c": """
/* A program that asks for a large block. */
#include <report.h>
#include <runtime.h>
#include <stdio.h>

static void check(const struct act *act)
{
    if (act->size < 5000)
        return;
    report_begin(FAILURE_MISUSE);
    cprintf("misuse: %u bytes are too many\\n", act->size);
    report_end_and_halt();
}
ON(ACT_ALLOCATES, check);
""", "kern/explore/search/contrary.c": """
/* One run, which always takes the last option. */
#include <search.h>

static void start(const struct job *job) { (void)job; }
static int choose(void) { return option_count - 1; }
static bool next_run(enum stop why) { return why == STOP_RESTART; }

SEARCH(contrary, .start = start, .choose = choose, .next_run = next_run);
"""}


class Extended(Build):
    """The tree, with the files under `extra` laid over it. All else is built already."""

    def __init__(self, extra):
        super().__init__("explore")
        self.extra = extra

    def plan_kernel(self, programs=()):
        script, *objects = self.steps.pop(str(super().plan_kernel(programs))).inputs
        for source in Build("explore", self.extra).sources("kern"):
            path, flags = self.extra / source, flavours.watched_as(flavours.system_mode(source))
            objects.append(self.add(self.compile_step(str(path), f"{path}.o", [
                *self.flags(KERNEL), *flavours.SYSTEM, *flavours.WARNINGS, *flags])))
        return self.plan_executable(f"{self.extra}/kernel.elf", script, objects)


def test_a_detector_and_a_search_are_each_one_file(tmp_path, c_file):
    for name, text in NEW_FILES.items():
        c_file(text, name)
    made = Snippets(tmp_path / "made.c", "atomic_int size; void *grow(void *_) { size = 6000; }", {
        "greedy": "pthread_t id = start(grow, NULL); free(malloc(size + 1)); join(id)"})
    program = find_program([str(made.path)])
    natural, contrary = Session(Extended(tmp_path).image([program])).run(
        [Job(program.name, ["greedy"], keys={"explore": name}) for name in ("replay", "contrary")])
    assert natural.passed
    assert contrary.kind == "misuse" and "6001 bytes are too many" in contrary.diagnostic
