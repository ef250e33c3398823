/* Two threads pay into one account. */
/* Built with: stage.c */
#include "account.h"

void scene(void)
{
    account_open(100);
    stage_start_with("ada", deposit, 10);
    stage_start_with("ben", deposit, 20);
    stage_join_all();
    assert(account_close() == 130);
}
