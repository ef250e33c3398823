"""Traces of a run (labcodes-docs/traces.md).

    tracer      the options, and the listener that acts on them
    recording   reads the kernel's events out of the machine's memory
    accesses    adds a replay's reads and writes, with their values
    history     works out from them who ran, waited and held, from when to when
    memory      and what the variables and the store buffers held
    steps       groups them into steps, and puts each into words
    clauses     finds the threads and lines that a report names
    about       what else the page is told
    outputs     writes what was asked for, by means of chrome, stats and page
    viewer/     the page's own code
"""
