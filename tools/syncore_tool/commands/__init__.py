"""The commands. Each is a module of this package, imported only when it is used, which has

- a docstring, shown by `syncore NAME --help`;
- `add_arguments(parser)`;
- `main(options)`, which returns the exit status. `options.rest` holds the words after `--`.

A command whose parser has a default for `gcc_flags` finds there the flags that are meant for gcc.
"""

COMMANDS = {
    "run": "run one program",
    "debug": "step through a program in GDB",
    "explore": "search a program's schedules for one that fails",
    "replay": "run one schedule again",
    "play": "be the scheduler, and try to break a program",
    "cc": "take gcc's place in a Makefile",
    "grade": "run the graded checks",
    "mutants": "grade the grader, by breaking the code one line at a time",
    "bench": "measure what operations cost",
    "assignment": "start an assignment of your own",
    "handout": "write a student's tree for a lab or an assignment",
    "handin": "pack your files, to hand them in",
    "batch": "grade a folder of submissions",
    "gradescope": "write an autograder for Gradescope",
    "torture": "run every primitive at once, on truly parallel CPUs",
    "doctor": "check this machine's tools, or install them",
    "qemu": "boot in this terminal: the demos, and then a shell",
    "image": "write a bootable disk image",
    "build": "build the kernel and the bundled programs",
    "lint": "run the linters",
    "test": "run everything that CI runs",
    "dist": "write a source archive",
    "install": "install the syncore command",
}
