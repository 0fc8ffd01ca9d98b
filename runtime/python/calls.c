/* Calls of the library's kernels, without the GIL. */
#include "module.h"

#include <string.h>
#include <time.h>

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* This is also where Python gets to handle signals, such as Ctrl-C. */
static void report_progress(void *user, uint64_t multiply_adds)
{
    const double interval = 0.1, now = seconds_now();
    ReleasedCall *it = user;
    it->done += (double)multiply_adds;
    if (now - it->last_seconds < interval || it->call.stop)
        return;
    it->last_seconds = now;
    PyEval_RestoreThread(it->thread);
    if (!PyErr_Occurred() && PyErr_CheckSignals() == 0 && it->report != Py_None)
        Py_XDECREF(PyObject_CallFunction(it->report, "d", it->done));
    it->call.stop = PyErr_Occurred() != NULL;
    it->thread = PyEval_SaveThread();
}

void call_release(ReleasedCall *it, PyObject *report)
{
    *it = (ReleasedCall){
        {.progress = report_progress, .user = it}, report, .last_seconds = seconds_now()};
    it->thread = PyEval_SaveThread();
}

PyObject *call_finish(ReleasedCall *it, int status)
{
    PyEval_RestoreThread(it->thread);
    if (status < 0 && !PyErr_Occurred())
        PyErr_SetString(status == TG_ERROR_MEMORY ? PyExc_MemoryError : PyExc_RuntimeError,
                        tg_status_text(status));
    return PyErr_Occurred() ? NULL : PyLong_FromLong(status);
}

static tg_routine *find_routine(const char *name, bool is_double)
{
    static const struct {
        const char *name;
        tg_routine *by_type[2];
    } routines[] = {{"cholesky", {tg_f32_cholesky, tg_f64_cholesky}},
                    {"solve", {tg_f32_solve, tg_f64_solve}},
                    {"syrk", {tg_f32_syrk, tg_f64_syrk}},
                    {"syr2k", {tg_f32_syr2k, tg_f64_syr2k}},
                    {"symm", {tg_f32_symm, tg_f64_symm}},
                    {"inverse", {tg_f32_inverse, tg_f64_inverse}},
                    {"trsm", {tg_f32_trsm, tg_f64_trsm}},
                    {"trmm", {tg_f32_trmm, tg_f64_trmm}}};
    for (size_t i = 0; i < sizeof routines / sizeof *routines; i++)
        if (strcmp(routines[i].name, name) == 0)
            return routines[i].by_type[is_double];
    PyErr_Format(PyExc_ValueError, "there is no kernel %s", name);
    return NULL;
}

PyObject *run_on_arrays(PyObject *module, PyObject *arguments)
{
    (void)module;
    const char *name = NULL;
    int upper = 0, turned = 0;
    Py_ssize_t n = 0, m = 0;
    Array a, b, result;
    PyObject *report = NULL, *status = NULL;
    if (!PyArg_ParseTuple(arguments, "sppnnO&O&O&O", &name, &upper, &turned, &n, &m, array_convert,
                          &a, array_convert, &b, array_convert, &result, &report))
        return NULL;
    tg_routine *routine = find_routine(name, result.buffer.itemsize == sizeof(double));
    if (routine) {
        ReleasedCall call;
        call_release(&call, report);
        status = call_finish(
            &call, routine(&(tg_operands){upper, turned, (size_t)n, (size_t)m, 1, 0, a.matrix,
                                          b.matrix, result.matrix, &call.call}));
    }
    array_release(&a);
    array_release(&b);
    array_release(&result);
    return status;
}
