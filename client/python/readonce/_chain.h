/* The functions of a readonce_chain, for a chain that is written in Python.
 * chains.py makes their context. They run with the GIL, and leave any exception
 * set. */
#ifndef READONCE_CHAIN_H_
#define READONCE_CHAIN_H_

#include <Python.h>
#include <readonce.h>

/* The context is a tuple of these. Each function that may be None has a quicker
 * stand-in here, for states that are plain numbers. */
enum {
  kStep,
  kSlots,      /* A list: the slots, or a listed chain's states. */
  kAsUniforms, /* Makes the step's argument from bytes. With one uniform it is
                  None. */
  kCount,      /* How many uniforms a step takes. */
  kCopy,       /* It may be None. */
  kIsSame,     /* It may be None. */
  kIsAtMost,   /* It may be None. */
  kKept,       /* A list of the samples. */
  kNumberOf /* Gives a listed state's number. For a monotone chain it is None.
             */
};

static PyObject* item(void* context, int which) {
  return PyTuple_GetItem(context, which);
}

static PyObject* in_slot(void* context, uint32_t slot) {
  return PyList_GetItem(item(context, kSlots), slot);
}

static PyObject* copy_of(void* context, uint32_t slot) {
  PyObject* const state = in_slot(context, slot);
  if (item(context, kCopy) != Py_None)
    return PyObject_CallFunctionObjArgs(item(context, kCopy), state, NULL);
  Py_IncRef(state);
  return state;
}

static PyObject* uniforms_of(void* context, const double* uniforms) {
  if (item(context, kAsUniforms) == Py_None)
    return PyFloat_FromDouble(*uniforms);
  const Py_ssize_t count = PyLong_AsSsize_t(item(context, kCount));
  PyObject* const bytes = PyBytes_FromStringAndSize(
      (const char*)uniforms, count * (Py_ssize_t)sizeof(double));
  PyObject* const array = bytes == NULL
                              ? NULL
                              : PyObject_CallFunctionObjArgs(
                                    item(context, kAsUniforms), bytes, NULL);
  Py_XDECREF(bytes);
  return array;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): readonce_chain has this
 * type. */
static int step_slots(void* context, const double* uniforms, uint32_t* which,
                      size_t count) {
  PyObject* const drawn =
      PyErr_Occurred() ? NULL : uniforms_of(context, uniforms);
  PyObject* const step = item(context, kStep);
  PyObject* const slots = item(context, kSlots);
  int status = drawn == NULL ? -1 : 0;
  for (size_t i = 0; i < count && status == 0; ++i) {
    PyObject* const next = PyObject_CallFunctionObjArgs(
        step, PyList_GetItem(slots, which[i]), drawn, NULL);
    status = next == NULL ? -1 : PyList_SetItem(slots, which[i], next);
  }
  Py_XDECREF(drawn);
  return status;
}

/* The step gets a copy of each listed state, which it may change. */
static int step_listed(void* context, const double* uniforms, uint32_t* which,
                       size_t count) {
  PyObject* const drawn =
      PyErr_Occurred() ? NULL : uniforms_of(context, uniforms);
  int status = drawn == NULL ? -1 : 0;
  for (size_t i = 0; i < count && status == 0; ++i) {
    PyObject* const state = copy_of(context, which[i]);
    PyObject* const next = state == NULL
                               ? NULL
                               : PyObject_CallFunctionObjArgs(
                                     item(context, kStep), state, drawn, NULL);
    PyObject* const number =
        next == NULL ? NULL : PyObject_GetItem(item(context, kNumberOf), next);
    if (number != NULL) which[i] = (uint32_t)PyLong_AsSize_t(number);
    status = number == NULL ? -1 : 0;
    Py_XDECREF(state);
    Py_XDECREF(next);
    Py_XDECREF(number);
  }
  Py_XDECREF(drawn);
  return status;
}

static int copy_slot(void* context, uint32_t from, uint32_t to) {
  PyObject* const copy = PyErr_Occurred() ? NULL : copy_of(context, from);
  return copy == NULL ? -1 : PyList_SetItem(item(context, kSlots), to, copy);
}

static int keep_slot(void* context, uint32_t slot) {
  PyObject* const copy = PyErr_Occurred() ? NULL : copy_of(context, slot);
  const int status =
      copy == NULL ? -1 : PyList_Append(item(context, kKept), copy);
  Py_XDECREF(copy);
  return status;
}

static int compare_slots(void* context, int function, int comparison,
                         uint32_t one, uint32_t other) {
  if (PyErr_Occurred()) return -1;
  if (item(context, function) == Py_None)
    return PyObject_RichCompareBool(in_slot(context, one),
                                    in_slot(context, other), comparison);
  PyObject* const answer = PyObject_CallFunctionObjArgs(
      item(context, function), in_slot(context, one), in_slot(context, other),
      NULL);
  const int truth = answer == NULL ? -1 : PyObject_IsTrue(answer);
  Py_XDECREF(answer);
  return truth;
}

static int is_same(void* context, uint32_t one, uint32_t other) {
  return compare_slots(context, kIsSame, Py_EQ, one, other);
}

static int is_at_most(void* context, uint32_t one, uint32_t other) {
  return compare_slots(context, kIsAtMost, Py_LE, one, other);
}

static readonce_chain chain_of(PyObject* context) {
  const int is_listed = item(context, kNumberOf) != Py_None;
  const readonce_chain chain = {
      .context = context,
      .uniforms = (uint32_t)PyLong_AsSize_t(item(context, kCount)),
      .states = is_listed ? (uint32_t)PyList_Size(item(context, kSlots)) : 0,
      .step = is_listed ? step_listed : step_slots,
      .copy = copy_slot,
      .is_same = is_same,
      .is_at_most = is_at_most,
      .keep = keep_slot,
      .compares_quickly = item(context, kIsAtMost) == Py_None};
  return chain;
}

#endif /* READONCE_CHAIN_H_ */
