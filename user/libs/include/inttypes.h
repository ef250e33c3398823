/* printf and scanf formats for the types of <stdint.h>. */
#pragma once

#include <stdint.h>

#define PRId8   "hhd"
#define PRId16  "hd"
#define PRId32  "d"
#define PRId64  "lld"
#define PRIdMAX "jd"
#define PRIdPTR "td"

#define PRIi8   "hhi"
#define PRIi16  "hi"
#define PRIi32  "i"
#define PRIi64  "lli"
#define PRIiMAX "ji"
#define PRIiPTR "ti"

#define PRIu8   "hhu"
#define PRIu16  "hu"
#define PRIu32  "u"
#define PRIu64  "llu"
#define PRIuMAX "ju"
#define PRIuPTR "tu"

#define PRIo8   "hho"
#define PRIo16  "ho"
#define PRIo32  "o"
#define PRIo64  "llo"
#define PRIoMAX "jo"
#define PRIoPTR "to"

#define PRIx8   "hhx"
#define PRIx16  "hx"
#define PRIx32  "x"
#define PRIx64  "llx"
#define PRIxMAX "jx"
#define PRIxPTR "tx"

#define PRIX8   "hhX"
#define PRIX16  "hX"
#define PRIX32  "X"
#define PRIX64  "llX"
#define PRIXMAX "jX"
#define PRIXPTR "tX"

#define SCNd8   "hhd"
#define SCNd16  "hd"
#define SCNd32  "d"
#define SCNd64  "lld"
#define SCNdMAX "jd"
#define SCNdPTR "td"

#define SCNu8   "hhu"
#define SCNu16  "hu"
#define SCNu32  "u"
#define SCNu64  "llu"
#define SCNuMAX "ju"
#define SCNuPTR "tu"

#define SCNx8   "hhx"
#define SCNx16  "hx"
#define SCNx32  "x"
#define SCNx64  "llx"
#define SCNxMAX "jx"
#define SCNxPTR "tx"

intmax_t strtoimax(const char *, char **, int);
uintmax_t strtoumax(const char *, char **, int);
