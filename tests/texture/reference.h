#ifndef ASPERITY_TESTS_REFERENCE_H
#define ASPERITY_TESTS_REFERENCE_H

#include "tests/support.h"

/* Checks each reference value or, given a stream, prints it beside ours as a row of Markdown.
 * Counts those that are checked. */
size_t compare_with_references(FILE *table);

#endif
