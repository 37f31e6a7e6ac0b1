#include "core/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

void *asp_in_huge_pages(void *memory, size_t size)
{
#ifdef MADV_HUGEPAGE
    /* Whole pages, from the one that holds the start: a mapping that is split cannot grow in place.
     */
    const size_t page = 4096, worthwhile = 4 << 20, before = (uintptr_t)memory % page;
    if (memory && size >= worthwhile)
        (void)madvise((char *)memory - before, size + before, MADV_HUGEPAGE);
#else
    (void)size;
#endif
    return memory;
}

void *asp_allocate(size_t count, size_t size)
{
    size_t total;
    return __builtin_mul_overflow(count, size, &total)
               ? NULL
               : asp_in_huge_pages(malloc(total ? total : 1), total);
}
