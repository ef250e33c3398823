/* The program that `syncore doctor` runs. */
int main(void)
{
    return 0;
}
