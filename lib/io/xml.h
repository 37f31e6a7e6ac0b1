/* XML as a tree in scratch memory, through Expat. A document type is refused, so no entity is
 * ever expanded. Names lose their namespace prefix, and attributes are children named "@name". */
#ifndef ASP_IO_XML_H
#define ASP_IO_XML_H

#include "io/bytes.h"

enum { ASP_XML_MOST_DEPTH = 64, ASP_XML_MOST_BYTES = 1 << 29 };

typedef struct asp_xml asp_xml;

/* The root element; NULL on failure. The bytes decide the encoding, not the declaration. */
const asp_xml *asp_xml_parse(asp_context *ctx, asp_bytes bytes);

/* All of these take NULL, and give NULL, empty text or NaN for what is absent. */
const asp_xml *asp_xml_at(const asp_xml *node, const char *path); /* "a/b"; "" is the node */
const asp_xml *asp_xml_child(const asp_xml *node);
const asp_xml *asp_xml_next(const asp_xml *node);
bool asp_xml_is(const asp_xml *node, const char *name);
asp_span asp_xml_text(const asp_xml *node, const char *path);
double asp_xml_number(const asp_xml *node, const char *path);

/* The first element of that name inside `node` that follows `after` (NULL: from the start). */
const asp_xml *asp_xml_search(const asp_xml *node, const asp_xml *after, const char *name);

#endif
