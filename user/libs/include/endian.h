/* The x86 stores the low byte first. */
#pragma once

#define __LITTLE_ENDIAN 1234
#define __BIG_ENDIAN    4321
#define __BYTE_ORDER    __LITTLE_ENDIAN
#define LITTLE_ENDIAN   __LITTLE_ENDIAN
#define BIG_ENDIAN      __BIG_ENDIAN
#define BYTE_ORDER      __BYTE_ORDER

#define htobe16(number) __builtin_bswap16(number)
#define htobe32(number) __builtin_bswap32(number)
#define htobe64(number) __builtin_bswap64(number)
#define be16toh(number) htobe16(number)
#define be32toh(number) htobe32(number)
#define be64toh(number) htobe64(number)
#define htole16(number) ((__UINT16_TYPE__)(number))
#define htole32(number) ((__UINT32_TYPE__)(number))
#define htole64(number) ((__UINT64_TYPE__)(number))
#define le16toh(number) htole16(number)
#define le32toh(number) htole32(number)
#define le64toh(number) htole64(number)
