/* A program that declares `void main` leaves its exit status to chance. The build renames that
 * function and adds this one. */
void void_main(int argc, char **argv);

int main(int argc, char **argv)
{
    void_main(argc, argv);
    return 0;
}
