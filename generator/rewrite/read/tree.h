/* A nest as a tree. It holds only the C that the model can account for. Helpers are inlined, and
 * each integer or pointer that the nest changes is replaced by its value in terms of the loops'
 * counters. So nothing has an effect, other than an assignment of a real number. */
#ifndef REWRITE_READ_TREE_H
#define REWRITE_READ_TREE_H

#include "base/text.h"
#include "rewrite/source/cursor.h"

enum { DEEPEST_LOOP = 8 };

typedef enum { CLASS_INTEGER, CLASS_REAL, CLASS_ARRAY, CLASS_POINTER, CLASS_RECORD } Class;

typedef struct {
    Class class;
    const char *name; /* of a number's type */
    int bits;         /* 1 for a truth value */
    bool is_signed;
    int64_t extent; /* of an array, where that is a constant */
} CType;

/* The type of the arithmetic that the tree adds to the program's own. */
extern const CType exact_type;

typedef enum {
    NODE_NUMBER,
    NODE_VARIABLE, /* a counter, a real scalar, or any other as it is where the nest starts */
    NODE_MEMBER,   /* of child 0, whose name is `text` */
    NODE_INDEX,    /* child 0 at child 1 */
    NODE_CAST,
    NODE_UNARY,  /* `text` is the operator */
    NODE_BINARY, /* likewise */
    NODE_CHOICE, /* child 0 ? child 1 : child 2 */
    NODE_ROOT,   /* sqrt */
    NODE_SIZE,   /* fabs */

    NODE_ASSIGN,   /* child 0 = child 1 */
    NODE_LOOP,     /* on `variable`: its start, the condition, its next value, and the body */
    NODE_IF,       /* the condition, and two statements */
    NODE_SEQUENCE, /* two statements, of which the null one does nothing */
    NODE_EVALUATE, /* child 0, an integer or a pointer, must not wrap */
    NODE_ASSUME,   /* child 0 must hold, or else code runs that the tree leaves out */
    NODE_TEST      /* likewise, real child 0 must be finite, and above 0 and any child 1 */
} NodeKind;

typedef struct Node Node;

typedef struct Variable {
    char *name;
    CXCursor declaration;
    const char *root; /* "::" for a global of C++, which a nearer name could hide; or else "" */
    int call;         /* of the helper that declares it, counted from 1 */
    bool local;       /* the nest declares it, or the tree made it up */
    bool written;     /* it is a real scalar that the nest assigns */
    /* Of an integer or a pointer: */
    bool counts;       /* it has been the counter of a loop */
    bool assigned;     /* it is changed in some other way */
    bool is_read;      /* kept only for those that the tree makes up */
    const Node *value; /* at the point reached; null if it is as the nest found it */
    const Node *start; /* what a statement before the nest gave it; the guard checks that */
    /* A loop has a counter of its own, which stands for this one of the program's, if any. */
    struct Variable *stands_for;
} Variable;

/* The value of a variable that no formula gives. */
extern const Node unknown_value;

struct Node {
    NodeKind kind;
    CType type;
    unsigned line;
    int size; /* in nodes */
    char *text;
    bool implicit;     /* of a cast */
    bool is_bit_field; /* of a member */
    bool ignores_sign; /* of a test */
    int64_t integer;
    double real;
    Variable *variable;
    CXType declared; /* of a variable or a member */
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
    Cursors helpers;  /* the definitions that were inlined */
    Cursors left_out; /* code that does not run while the assumptions and tests hold */
    bool is_cpp;
    const Cursors *calls; /* of its whole file, which owns them */
} Tree;

/* Copies `node`, and takes its text. */
const Node *tree_add(Tree *tree, Node node);

const Node *tree_number(Tree *tree, int64_t value, unsigned line);
const Node *tree_binary(Tree *tree, CType type, const Node *left, const char *symbol,
                        const Node *right);
const Node *tree_cast(Tree *tree, CType type, const Node *value);

/* `whole`, with `other` in the place of that one of its nodes. */
const Node *tree_replace(Tree *tree, const Node *whole, const Node *part, const Node *other);

/* Either may be null. */
const Node *tree_sequence(Tree *tree, const Node *first, const Node *second);

/* The one for that declaration in that call of a helper, which is made if it is new. */
Variable *tree_variable(Tree *tree, CXCursor declaration, int call);

/* A new local variable that the program does not have. */
Variable *tree_made_up(Tree *tree, const char *name);

bool tree_leaves_out(const Tree *tree, CXCursor cursor);

void tree_free(Tree *tree);

/* Whether it is an integer or a pointer of the program's, which the nest may leave changed. */
bool variable_is_changed(const Variable *variable);

/* Whether it has been changed, to a value that the tree has. */
bool variable_has_last_value(const Variable *variable);

bool node_is(const Node *node, const char *operator);
bool node_is_number(const Node *node, double value);
bool node_is_address(const Node *node);
const Node *node_without_casts(const Node *node);

/* Whether it is `&&`, `||` or `?:`, whose first operand decides which others are evaluated. */
bool node_is_conditional(const Node *node);

/* Whether such a node evaluates child `index` when child 0 is true, rather than when it is false.
 */
bool node_operand_needs_true(const Node *node, size_t index);

/* Whether it has one value throughout the nest, which can be had just before the nest. */
bool node_is_invariant(const Node *node);

/* Whether evaluating it anywhere is harmless: it follows no pointer, and divides by no variable. */
bool node_is_harmless(const Node *node);

bool node_mentions(const Node *node, const Variable *variable);
bool nodes_are_alike(const Node *a, const Node *b);

/* As C that means the same where the nest starts. The caller frees it. */
char *node_text(const Node *node);

#endif
