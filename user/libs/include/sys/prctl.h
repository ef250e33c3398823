#pragma once

#define PR_SET_PDEATHSIG 1
#define PR_SET_NAME      15
#define PR_GET_NAME      16

/* PR_SET_NAME names the calling thread, and PR_GET_NAME reads that back. Others give EINVAL. */
int prctl(int, ...);
