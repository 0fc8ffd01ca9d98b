/* NumPy's arrays as matrices, and what is done to them before and after a kernel. */
#include "module.h"

#include <string.h>

void array_release(Array *array)
{
    if (array->buffer.obj)
        PyBuffer_Release(&array->buffer);
}

/* A stride means nothing along a side of one word. */
int array_convert(PyObject *object, void *address)
{
    Array *array = address;
    const Py_buffer *it = &array->buffer;
    if (!object) {
        array_release(array);
        return 1;
    }
    *array = (Array){0};
    if (object == Py_None)
        return 1;
    if (PyObject_GetBuffer(object, &array->buffer, PyBUF_STRIDES) != 0)
        return 0;
    if (it->ndim != 2 || (it->shape[0] > 1 && it->strides[0] != it->itemsize)) {
        array_release(array);
        PyErr_SetString(PyExc_ValueError, "this needs a matrix whose columns are contiguous");
        return 0;
    }
    array->rows = (size_t)it->shape[0];
    array->columns = (size_t)it->shape[1];
    array->matrix = (tg_matrix){
        it->buf, array->columns > 1 ? (size_t)(it->strides[1] / it->itemsize) : array->rows};
    return Py_CLEANUP_SUPPORTED;
}

static char *word_at(const Array *array, size_t row, size_t column)
{
    return (char *)array->matrix.memory +
           (column * array->matrix.ld + row) * (size_t)array->buffer.itemsize;
}

/* Only an exponent of all ones carries into the sign when 1 is added to it. */
static bool are_finite(const char *words, size_t count, size_t word_bytes)
{
    const uint32_t exponent = word_bytes == sizeof(double) ? 0x7FF00000 : 0x7F800000;
    const size_t high = PY_LITTLE_ENDIAN ? word_bytes - sizeof exponent : 0;
    uint32_t carries = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t bits;
        memcpy(&bits, words + i * word_bytes + high, sizeof bits);
        carries |= (bits & exponent) + (exponent & -exponent);
    }
    return carries >> 31 == 0;
}

static bool copy_columns(const Array *from, const Array *to, bool upper)
{
    const size_t n = to->rows, word = (size_t)to->buffer.itemsize;
    bool finite = true;
    for (size_t j = 0; j < n; j++) {
        const size_t first = upper ? 0 : j, count = upper ? j + 1 : n - j;
        const char *copy = memcpy(word_at(to, first, j), word_at(from, first, j), count * word);
        finite &= word == sizeof(double) ? are_finite(copy, count, sizeof(double))
                                         : are_finite(copy, count, sizeof(float));
    }
    return finite;
}

PyObject *copy_triangle(PyObject *module, PyObject *arguments)
{
    (void)module;
    Array from, to;
    int upper = 0;
    if (!PyArg_ParseTuple(arguments, "O&O&p", array_convert, &from, array_convert, &to, &upper))
        return NULL;
    PyThreadState *thread = PyEval_SaveThread();
    const bool finite = copy_columns(&from, &to, upper);
    PyEval_RestoreThread(thread);
    array_release(&from);
    array_release(&to);
    return PyBool_FromLong(finite);
}

/* `word` is a constant, so that this inlines. A band of rows stays in the cache. */
static inline void mirror_words(const Array *array, bool upper, size_t word)
{
    enum { BAND = 16 };
    char *data = array->matrix.memory;
    const size_t n = array->rows, line = array->matrix.ld * word;
    const size_t down = upper ? line : word, across = upper ? word : line;
    for (size_t top = 0; top < n; top += BAND)
        for (size_t j = 0; j < top + BAND; j++)
            for (size_t i = top > j ? top : j + 1; i < top + BAND && i < n; i++)
                memcpy(data + j * down + i * across, data + i * down + j * across, word);
}

PyObject *mirror(PyObject *module, PyObject *arguments)
{
    (void)module;
    Array array;
    int upper = 0;
    if (!PyArg_ParseTuple(arguments, "O&p", array_convert, &array, &upper))
        return NULL;
    PyThreadState *thread = PyEval_SaveThread();
    if (array.buffer.itemsize == sizeof(double))
        mirror_words(&array, upper, sizeof(double));
    else
        mirror_words(&array, upper, sizeof(float));
    PyEval_RestoreThread(thread);
    array_release(&array);
    Py_RETURN_NONE;
}
