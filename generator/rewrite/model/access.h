/* Which element of which array an expression names. */
#ifndef REWRITE_MODEL_ACCESS_H
#define REWRITE_MODEL_ACCESS_H

#include "rewrite/model/scop.h"

/* `node` is a real variable or element, and `time` is that of the instances that evaluate it. The
 * caller frees `access->element` either way. */
bool access_model(Scop *scop, const Affine *affine, const Node *node, isl_map *time,
                  Access *access);

#endif
