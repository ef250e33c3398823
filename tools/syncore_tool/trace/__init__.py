"""Traces of a run (labcodes-docs/traces.md).

    tracer      the options, and the listener that acts on them
    recording   reads the kernel's events out of the machine's memory
    history     works out from them who ran, waited and held, from when to when
    steps       groups them into steps, and puts each into words
    outputs     writes what was asked for, by means of chrome, stats and page
    viewer/     the page's own code
"""
