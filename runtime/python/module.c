#include "module.h"

static PyMethodDef functions[] = {{"copy_triangle", copy_triangle, METH_VARARGS, NULL},
                                  {"mirror", mirror, METH_VARARGS, NULL},
                                  {"run_on_arrays", run_on_arrays, METH_VARARGS, NULL},
                                  {"run_on_stores", run_on_stores, METH_VARARGS, NULL},
                                  {"move_tile", move_tile, METH_VARARGS, NULL},
                                  {0}};

static PyModuleDef module = {PyModuleDef_HEAD_INIT, .m_name = "trigen._kernels",
                             .m_methods = functions};

PyMODINIT_FUNC PyInit__kernels(void);

PyMODINIT_FUNC PyInit__kernels(void)
{
    return PyModuleDef_Init(&module);
}
