"""Traces of a run (labcodes-docs/traces.md).

    tracer      the options, and the listener that writes what they ask for
    recording   reads the kernel's events out of the machine's memory
    history     works out from them who ran, waited and held, from when to when
    steps       groups them into steps, and puts each into words
    chrome, stats, page     the three outputs; viewer/ is the page's own code
"""
