/* Calls of a kernel that was compiled for a budget, on stores that Python serves. */
#include "module.h"

#include "tg_file.h"
#include "threads.h"

#include <errno.h>

enum { MOST_SOURCES = 2 };

/* What trigen/_budget.py compiles: the kernel on its sources, and then its result. */
typedef int Entry(const tg_store store[], tg_call *call);

typedef struct {
    PyObject *reader;
    ReleasedCall *call;
    const char *workspace;
} PythonStore;

/* Passes the tile to the reader's `read`, or with none calls its `wait`. Once Python has raised an
 * exception, nothing more is called, so that it comes through unchanged. */
static int call_reader(const PythonStore *store, const tg_tile *tile)
{
    PyEval_RestoreThread(store->call->thread);
    const bool has_failed = PyErr_Occurred() != NULL;
    if (!has_failed && !tile)
        Py_XDECREF(PyObject_CallMethod(store->reader, "wait", NULL));
    else if (!has_failed)
        Py_XDECREF(PyObject_CallMethod(
            store->reader, "read", "nnnnnn", (Py_ssize_t)tile->line, (Py_ssize_t)tile->position,
            (Py_ssize_t)tile->lines, (Py_ssize_t)tile->length,
            ((const char *)tile->data - store->workspace) / (Py_ssize_t)tile->word_bytes,
            (Py_ssize_t)tile->stride));
    const int status = PyErr_Occurred() ? -1 : 0;
    store->call->thread = PyEval_SaveThread();
    return status;
}

static int read_tile(void *store, const tg_tile *tile)
{
    return tile->lines > 0 && tile->length > 0 ? call_reader(store, tile) : 0;
}

static int wait_for_tiles(void *store)
{
    return call_reader(store, NULL);
}

/* A converter for O&, from the tuple (descriptor, offset, ld). */
static int file_convert(PyObject *object, void *address)
{
    int descriptor = -1;
    unsigned long long offset = 0, ld = 0;
    const int ok = PyArg_ParseTuple(object, "iKK", &descriptor, &offset, &ld);
    *(tg_file *)address = (tg_file){.descriptor = descriptor, .offset = offset, .ld = ld};
    return ok;
}

static PyObject *raise_file_error(const tg_file *file)
{
    errno = file->error;
    return PyErr_SetFromErrno(PyExc_OSError);
}

PyObject *run_on_stores(PyObject *module, PyObject *arguments)
{
    (void)module;
    union {
        unsigned long long address;
        Entry *function;
    } entry = {0};
    PyObject *readers = NULL, *report = NULL;
    Py_buffer workspace;
    tg_file result;
    if (!PyArg_ParseTuple(arguments, "KO!O&w*O", &entry.address, &PyTuple_Type, &readers,
                          file_convert, &result, &workspace, &report))
        return NULL;
    ReleasedCall call;
    PythonStore served[MOST_SOURCES];
    tg_store store[MOST_SOURCES + 1];
    Py_ssize_t count = 0;
    for (; count < PyTuple_GET_SIZE(readers) && count < MOST_SOURCES; count++) {
        served[count] = (PythonStore){PyTuple_GET_ITEM(readers, count), &call, workspace.buf};
        store[count] =
            (tg_store){.read = read_tile, .wait = wait_for_tiles, .user = &served[count]};
    }
    store[count] = tg_file_store(&result);
    call_release(&call, report);
    call.call.workspace = workspace.buf;
    call.call.threads = tg_threads_wanted();
    const int status = entry.function(store, &call.call);
    PyObject *outcome = call_finish(&call, result.error ? 0 : status);
    PyBuffer_Release(&workspace);
    if (!outcome || !result.error)
        return outcome;
    Py_DECREF(outcome);
    return raise_file_error(&result);
}

PyObject *move_tile(PyObject *module, PyObject *arguments)
{
    (void)module;
    tg_file file;
    Py_ssize_t line = 0, position = 0;
    Array lines;
    int writing = 0;
    if (!PyArg_ParseTuple(arguments, "O&nnO&p", file_convert, &file, &line, &position,
                          array_convert, &lines, &writing))
        return NULL;
    const tg_store store = tg_file_store(&file);
    const tg_tile tile = {(uint64_t)line,
                          (uint64_t)position,
                          lines.columns,
                          lines.rows,
                          lines.matrix.memory,
                          lines.matrix.ld,
                          (size_t)lines.buffer.itemsize};
    PyThreadState *thread = PyEval_SaveThread();
    const int status = (writing ? store.write : store.read)(store.user, &tile);
    PyEval_RestoreThread(thread);
    array_release(&lines);
    if (status != 0)
        return raise_file_error(&file);
    Py_RETURN_NONE;
}
