#include "stock.h"
int main(void) { return take() == 0; }
