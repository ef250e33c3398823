/* What library code that the explorer does not watch tells it about itself. In the other builds
 * these compile to nothing. */
#pragma once

#ifdef EXPLORE
/* A scheduling point. The caller uses hidden state, such as rand's, that `token` stands for, so the
 * order of the calls with this token matters. */
void explore_order(const void *token);

/* The caller is not spinning: its loop has moved on, in a way that the explorer cannot see. */
void explore_progress(void);
#else
#define explore_order(token) ((void)(token))
#define explore_progress()   ((void)0)
#endif

/* The run has used something that the explorer does not model. `sentence` says what. */
#define explore_caveat(sentence) ((void)(sentence))
