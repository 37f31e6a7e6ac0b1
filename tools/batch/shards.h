/* Shares of a run. Shard K of N takes files K, K + N and so on, and says in DIR/shards/ that it has
 * ended. */
#ifndef ASPERITY_TOOLS_BATCH_SHARDS_H
#define ASPERITY_TOOLS_BATCH_SHARDS_H

#include "tools/batch/part_list.h"

typedef struct {
    size_t number, count;
} shard;

bool parse_shard(asp_context *ctx, const char *text, shard *out);
bool begin_shard(asp_context *ctx, const char *folder, shard which, const part_list *all,
                 part_list *share);
bool end_shard(asp_context *ctx, const char *folder, shard which, const recipe *plan,
               const part_list *all, const part_list *share);

/* A run without shards outdates their lists. */
void forget_shards(const char *folder);

/* The list of the whole run. `expected` may be NULL. */
bool merge_shards(asp_context *ctx, const char *folder, const recipe *plan,
                  const part_list *expected, part_list *all);

#endif
