/* The extension trigen._kernels. trigen/_kernels.pyi describes its functions. */
#ifndef TG_PYTHON_MODULE_H
#define TG_PYTHON_MODULE_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "routines.h"

/* A matrix of doubles or floats whose columns are contiguous. */
typedef struct {
    Py_buffer buffer;
    size_t rows, columns;
    tg_matrix matrix;
} Array;

/* A converter for PyArg_ParseTuple's O&. None gives an array with no buffer. */
int array_convert(PyObject *object, void *array);
void array_release(Array *array);

/* A call that runs without the GIL, and takes it back to report its progress or to read. */
typedef struct {
    tg_call call;
    PyObject *report; /* is given the multiply-adds so far; or is None */
    PyThreadState *thread;
    double done, last_seconds;
} ReleasedCall;

void call_release(ReleasedCall *it, PyObject *report);

/* Takes back the GIL, and gives the status as an int; or null if Python has raised an exception. */
PyObject *call_finish(ReleasedCall *it, int status);

PyObject *copy_triangle(PyObject *module, PyObject *arguments);
PyObject *mirror(PyObject *module, PyObject *arguments);
PyObject *run_on_arrays(PyObject *module, PyObject *arguments);
PyObject *run_on_stores(PyObject *module, PyObject *arguments);
PyObject *move_tile(PyObject *module, PyObject *arguments);

#endif
