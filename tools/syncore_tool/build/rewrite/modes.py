"""How much of a file the explorer sees."""

PROGRAM = "program"  # its accesses are its own
FOLLOWED = "followed"  # and its values and variables are followed too: see followed.py
LIBRARY = "library"  # they count as those of the line that called it; its atomics order nothing
OBJECTS = "objects"  # the same, less its reads: they are of the object, and the call counts as one
UNWATCHED = "unwatched"  # they are not seen, but those of the library functions that it calls are
HIDDEN = "hidden"  # nor are those
FORMAT_1 = "format-1"  # gcc's own hooks stay, whose calls a token of that format counts
