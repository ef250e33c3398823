"""Checks the explorer against judges that share no code with it.

language.py     small pthread programs, each as C and as steps for the interpreter
generator.py    makes one from a seed
litmus.py       the standard shapes that tell memory models apart
semantics.py    what each step does, by the rules of C11, POSIX and x86
interpreter.py  tries every execution, with no reduction
sanitizer.py    runs the C on the host, under ThreadSanitizer
comparison.py   runs the explorer, and says where it disagrees with them
reductions.py   does so for programs that leave the explorer more to reduce
"""
