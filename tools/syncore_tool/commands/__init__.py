"""The commands. Each is a module of this package, imported only when it is used, which has

- a docstring, shown by `syncore NAME --help`;
- `add_arguments(parser)`;
- `main(options)`, which returns the exit status. `options.rest` holds the words after `--`.
"""

COMMANDS = {
    "run": "run one program",
    "build": "build the kernel and the bundled programs",
}
