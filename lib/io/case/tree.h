/* A YAML or JSON document as a tree whose nodes know their place in the file. */
#ifndef CT_IO_TREE_H
#define CT_IO_TREE_H

#include "io/text/source.h"

typedef enum ct_node_kind { CT_EMPTY, CT_TEXT, CT_LIST, CT_MAP } ct_node_kind;

typedef struct ct_node {
  ct_node_kind kind;
  ct_place place;
  const char *key;  /* Its own in a map; in a list, the list's. Never NULL. */
  const char *text; /* Never NULL. */
  int32_t count;
  struct ct_node *items; /* Aliases share these, so copy them before a change. */
  bool merged;           /* It came through "<<", and yields to an earlier entry with its key. */
  bool split;            /* A comma stands between two digits here, but not everywhere. */
} ct_node;

/* Parses UTF-8. If `source` has a line, that is the first; if not, the nodes have none. */
contact_status ct_tree_parse(ct_arena *arena, ct_place source, ct_bytes text, ct_node *root);

/* Reads a file in any encoding of encoding.h. */
contact_status ct_tree_read(ct_arena *arena, const char *path, ct_node *root);

/* Applies "KEY.PATH=VALUE". */
contact_status ct_tree_set(ct_arena *arena, ct_node *root, const char *setting);

/* The entry of a map with this keyword. NULL if there is none, or `map` is NULL or no map. */
const ct_node *ct_child(const ct_node *map, const char *key);

#endif
