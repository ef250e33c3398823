/* Error codes. A call that fails returns one of them negated, as in -E_TIMEOUT. */
#pragma once

enum {
    E_TIMEOUT = 1, /* the deadline passed, or a try would have had to wait */
    E_INTR,        /* the wait was interrupted */
    E_KILLED,      /* the caller has been killed */
    E_OWNER_DEAD,  /* the holder of the mutex or monitor ended without releasing it */
    E_CLOSED,      /* the object has been closed */
    E_NOT_OWNER,   /* the caller does not hold the mutex, or is not in the monitor */
    E_DEADLOCK,    /* the caller would wait for itself */
    E_BUSY,        /* the object is in use */
    E_OVERFLOW,    /* a count is at its maximum */
    E_INVAL,       /* an argument is out of range */
    E_NOT_FOUND,   /* no such key, entry or program */
    E_BAD_PROC,    /* no such thread or process */
    E_BAD_HANDLE,  /* the handle is not open, or is of another type */
    E_BAD_ELF,     /* the file is not a program for this system */
    E_FAULT,       /* a pointer leads outside the caller's memory */
    E_NO_MEM,      /* out of memory */
    E_LIMIT,       /* too many threads, processes or handles */
    E_DENIED,      /* the caller may not do this */
    E_SIGNAL,      /* a signal ended the wait */
};

/* Describes an error code, negated or not, in a few words. */
const char *error_text(int code);
