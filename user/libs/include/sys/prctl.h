#pragma once

#define PR_SET_PDEATHSIG 1
#define PR_SET_NAME      15
#define PR_GET_NAME      16

/* Only the three operations above. Others give EINVAL. */
int prctl(int, ...);
