/* A nest as a tree. It holds only the C that the model can account for: nothing in it has an
 * effect, other than an assignment that is a whole statement. */
#ifndef REWRITE_MODEL_TREE_H
#define REWRITE_MODEL_TREE_H

#include "base/text.h"
#include "rewrite/source/cursor.h"

enum { DEEPEST_LOOP = 8 };

typedef enum { CLASS_INTEGER, CLASS_REAL, CLASS_ARRAY, CLASS_POINTER, CLASS_RECORD } Class;

typedef struct {
    Class class;
    const char *name; /* of a number's type */
    int bits;
    bool is_signed;
    int64_t extent; /* of an array, where that is a constant */
} CType;

typedef enum {
    NODE_NUMBER,
    NODE_VARIABLE,
    NODE_MEMBER, /* of child 0, whose name is `text` */
    NODE_INDEX,  /* child 0 at child 1 */
    NODE_CAST,
    NODE_UNARY,   /* `text` is the operator */
    NODE_BINARY,  /* likewise */
    NODE_CHOICE,  /* child 0 ? child 1 : child 2 */
    NODE_ROOT,    /* sqrt */
    NODE_ASSIGN,  /* child 0 = child 1 */
    NODE_LOOP,    /* on `variable`: its start, the condition, its next value, and the body */
    NODE_IF,      /* the condition, and two statements */
    NODE_SEQUENCE /* two statements, of which the null one does nothing */
} NodeKind;

typedef struct Node Node;

typedef struct {
    char *name;
    CXCursor declaration;
    bool local; /* the nest declares it */
    bool written, is_counter;
    bool counting;     /* its loop is being read */
    unsigned stray;    /* a line on which it is read outside any loop of its own */
    const Node *alias; /* the value with which the nest declares an integer */
} Variable;

struct Node {
    NodeKind kind;
    CType type;
    unsigned line;
    int size; /* in nodes */
    char *text;
    bool implicit;     /* of a cast */
    bool is_bit_field; /* of a member */
    int64_t integer;
    double real;
    Variable *variable;
    const Node *child[4];
};

/* It owns every node and variable. */
typedef struct {
    const Node *root;
    int depth; /* of loops */
    Node **node;
    size_t node_count;
    Variable **variable;
    size_t variable_count;
} Tree;

/* Copies `node`, and takes its text. */
const Node *tree_add(Tree *tree, Node node);

/* The one for that declaration, which is made if it is new. */
Variable *tree_variable(Tree *tree, CXCursor declaration);

void tree_free(Tree *tree);

bool node_is(const Node *node, const char *operator);
bool node_is_number(const Node *node, double value);
const Node *node_without_casts(const Node *node);

/* Whether it is `&&`, `||` or `?:`, whose first operand decides which others are evaluated. */
bool node_is_conditional(const Node *node);

/* Whether such a node evaluates child `index` when child 0 is true, rather than when it is false.
 */
bool node_operand_needs_true(const Node *node, size_t index);

/* Whether it has one value throughout the nest, which can be had just before the nest. */
bool node_is_invariant(const Node *node);

/* As C that means the same where the nest starts. The caller frees it. */
char *node_text(const Node *node);

bool nodes_are_alike(const Node *a, const Node *b);

#endif
