/* ucore's kernel starts lab 7 by calling check_sync. The build adds this file to a program that has
 * that function and no main. */
void check_sync(void);

int main(void)
{
    check_sync();
    return 0;
}
