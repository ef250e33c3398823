"""Exit statuses, and the one exception that the user sees as a message."""

PASSED = 0
FAILED = 1
UNUSABLE = 2


class ToolError(Exception):
    """Wrong usage, a build error or a missing tool."""


class BuildError(ToolError):
    """The compiler or the linker refused."""
