#ifndef STOCK_H
#define STOCK_H
int take(void);
#endif
