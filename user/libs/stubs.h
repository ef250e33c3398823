/* Declares the stub of every system call, those that the library wraps included. */
#pragma once

#include <calls.h>

#define PARAMETER(index, kind)       KIND_TYPE kind argument##index
#define CALL_AS(stub, function, ...) int stub(EACH_ARGUMENT(PARAMETER, void, ##__VA_ARGS__));
#include <calls.def>
#undef CALL_AS
