#include <stdio.h>
#include <float.h>
#include <math.h>
float third(float x) { return x / 3; }
int main() {
    double a = 0.1, b = 0.2, big = 1e16, huge = 1e308, price = 0.29, sum = 0;
    float f = 0.1f, g = 16777216.0f, total = 0;
    int i;
    for (i = 1; i <= 1000; i++) { sum += 1.0 / i * (i % 7); total += f * i / 3; }
    printf("%d %d %d\n", a + b == 0.30000000000000004, (int)(price * 100), (int)((a + 0.7) * 10));
    printf("%g %g %g\n", big + 1 - big, g + 1.0f - g, huge * 10 / 10);
    printf("%.17g %.9g %d %d\n", sum, total, third(f) == f / 3, FLT_EVAL_METHOD);
    printf("%d %d %d\n", (int)pow(10, 2), (int)pow(5, 3), sqrt(b) * sqrt(b) == b);
    printf("%d %d\n", (int)(log(1000) / log(10)), (int)log10(1000));
}
