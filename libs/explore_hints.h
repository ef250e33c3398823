/* What a library tells the explorer about itself. In the other builds these compile to nothing. */
#pragma once

#ifdef EXPLORE
/* A scheduling point. The caller uses hidden state, such as rand's, that `token` stands for, so the
 * order of the calls with this token matters. */
void explore_order(const void *token);

/* The caller is not spinning: its loop has moved on, in a way that the explorer cannot see. */
void explore_progress(void);

/* While this is off, only the natural choice is made. For a test that sets a scene up, and wants
 * only what follows to be searched. A run starts with it on. */
void explore_branch(int on);

/* The run has used something that the explorer does not model. `sentence` says what. */
void explore_caveat(const char *sentence);
#else
#define explore_order(token)     ((void)(token))
#define explore_progress()       ((void)0)
#define explore_branch(on)       ((void)(on))
#define explore_caveat(sentence) ((void)(sentence))
#endif
