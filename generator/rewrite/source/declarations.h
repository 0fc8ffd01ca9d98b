/* What a declaration is, in C and in C++. */
#ifndef REWRITE_SOURCE_DECLARATIONS_H
#define REWRITE_SOURCE_DECLARATIONS_H

#include "rewrite/source/unit.h"

/* The functions and methods that the file itself defines, in order. The caller frees `at`. */
Cursors functions_defined(const Unit *unit);

/* With any namespaces and classes around it. The null cursor is `this`. The caller frees it. */
char *cursor_full_name(CXCursor declaration);

/* Whether that name starts from the file's scope, and not from a function's. */
bool cursor_is_global(CXCursor declaration);

/* Whether it is in a namespace with no name, and the scope around that has its name too. */
bool cursor_has_outer_namesake(CXCursor declaration);

/* Whether that is its name, or its full name. */
bool cursor_is_called(CXCursor declaration, const char *name);

bool cursor_has_name(CXCursor declaration);

/* Whether it is a parameter, or a variable that each call of its function makes anew. */
bool cursor_is_automatic(CXCursor declaration);

bool cursor_is_reference(CXCursor declaration);

/* Whether it points to rows whose length its own declaration computes. */
bool cursor_has_variable_rows(CXCursor declaration);

/* Whether it is the library's function of that name, for either real type, or the compiler's. */
bool cursor_is_library_function(CXCursor function, const char *stem);

/* Whether the linker or the compiler may pick another definition, as for a weak function. */
bool cursor_may_be_replaced(CXCursor definition);

/* Whether two pointers or arrays have one type of element, apart from const. */
bool types_point_alike(CXType a, CXType b);

/* What a pointer points to, or an array holds. Its kind is CXType_Invalid for any other type. */
CXType type_inside(CXType type);

#endif
