CC = gcc
CFLAGS = -Wall -Wextra -Werror -pedantic -std=c99 -D_POSIX_C_SOURCE=200809L -O2 -g -Iinclude -MMD -MP
LDLIBS = -L. -lstock -lpthread -lrt -lm

shop: src/main.o libstock.a
	$(CC) $(CFLAGS) -pthread -o $@ $< $(LDLIBS)

libstock.a: src/stock.o src/selftest.o
	ar rcs $@ $^

src/stock.o: CFLAGS += -DSHELF=2 $(EXTRA)

-include src/*.d
