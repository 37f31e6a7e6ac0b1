/* Large arrays. */
#ifndef ASP_CORE_MEMORY_H
#define ASP_CORE_MEMORY_H

#include <stddef.h>

/* Asks for huge pages under a fresh allocation, if it is large: touching memory for the first time
 * otherwise costs more than most passes over it. Returns `memory`, which may be NULL. */
void *asp_in_huge_pages(void *memory, size_t size);

/* malloc() with that. */
void *asp_allocate(size_t count, size_t size);

#endif
