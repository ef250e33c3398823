/* Reads an argument, on either side. */
#pragma once
