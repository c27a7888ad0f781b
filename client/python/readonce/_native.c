/* Wraps the C API of readonce.h as the Python module readonce._native. It
 * releases the GIL while it waits for the library, and lets Ctrl-C through.
 * sampler.py makes sure that a stream has one user at a time. */
#define Py_LIMITED_API 0x03090000
#include <Python.h>
#include <readonce.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "_chain.h"

static const char kSampler[] = "readonce_sampler";
static const char kPrepared[] = "readonce_prepared";
static const char kStream[] = "readonce_stream";
static const char kPlacement[] = "readonce_placement";

/* Returns None. From Python 3.12 on, Py_RETURN_NONE adds no reference, which
 * the older releases that load this same binary need. */
static PyObject* none(void) { return Py_BuildValue(""); }

/* Runs Python's signal handlers for the library, shows any progress, and
 * returns whether either has raised, leaving its exception set. Only the main
 * thread runs handlers. No other may ask for the GIL here, since at exit Python
 * would end it for that.
 */
static int interrupted(void* context) {
  (void)context;
  if (syscall(SYS_gettid) != getpid()) return 0;
  const PyGILState_STATE state = PyGILState_Ensure();
  if (PyErr_Occurred() == NULL && PyErr_CheckSignals() == 0) {
    PyObject* const progress = PyImport_ImportModule("readonce.progress");
    if (progress != NULL)
      Py_XDECREF(PyObject_CallMethod(progress, "show_current", NULL));
    Py_XDECREF(progress);
  }
  const int raised = PyErr_Occurred() != NULL;
  PyGILState_Release(state);
  return raised;
}

/* Frees `error`, and returns whether the last call failed or was interrupted.
 * If so, a Python exception is set. */
static int failed(readonce_error* error) {
  if (error != NULL && PyErr_Occurred() == NULL) {
    /* It goes as bytes, since it may quote a file's name in any encoding. */
    const char* const text = readonce_error_message(error);
    PyObject* const errors = PyImport_ImportModule("readonce.errors");
    if (errors != NULL) {
      Py_XDECREF(PyObject_CallMethod(errors, "raise_for", "iy",
                                     (int)readonce_error_reason(error), text));
      Py_DECREF(errors);
    }
  }
  readonce_error_free(error);
  return PyErr_Occurred() != NULL;
}

static PyObject* take_message(char* message, size_t size,
                              readonce_error* error) {
  PyObject* const bytes =
      failed(error) ? NULL
                    : PyBytes_FromStringAndSize(message, (Py_ssize_t)size);
  readonce_free(message);
  return bytes;
}

static void close_sampler(PyObject* capsule) {
  readonce_close(PyCapsule_GetPointer(capsule, kSampler));
}

static void close_stream(PyObject* capsule) {
  readonce_stream_close(PyCapsule_GetPointer(capsule, kStream));
}

/* These unwrap a capsule, as converters for PyArg_ParseTuple's "O&". */
static int as_sampler(PyObject* capsule, void** sampler) {
  return (*sampler = PyCapsule_GetPointer(capsule, kSampler)) != NULL;
}

static int as_stream(PyObject* capsule, void** stream) {
  return (*stream = PyCapsule_GetPointer(capsule, kStream)) != NULL;
}

/* This stands in for the format "y#", whose length Python 3.9 takes for an int
 * if this file was built with the headers of 3.13 or later. */
typedef struct {
  char* data;
  Py_ssize_t size;
} Bytes;

static int as_bytes(PyObject* object, Bytes* bytes) {
  return PyBytes_AsStringAndSize(object, &bytes->data, &bytes->size) == 0;
}

static PyObject* open_sampler(PyObject* module, PyObject* arguments) {
  (void)module;
  Bytes config;
  if (!PyArg_ParseTuple(arguments, "O&", as_bytes, &config)) return NULL;
  readonce_error* error;
  readonce_sampler* const sampler =
      readonce_open(config.data, config.size, READONCE_JSON, &error);
  if (failed(error)) return NULL;
  readonce_set_interrupt(sampler, interrupted, NULL);
  return PyCapsule_New(sampler, kSampler, close_sampler);
}

static PyObject* ask(PyObject* module, PyObject* arguments) {
  (void)module;
  readonce_sampler* sampler;
  const char* name;
  Bytes request;
  if (!PyArg_ParseTuple(arguments, "O&sO&", as_sampler, &sampler, &name,
                        as_bytes, &request))
    return NULL;
  readonce_error* error;
  size_t size = 0;
  char* answer;
  PyThreadState* const thread = PyEval_SaveThread();
  if (strcmp(name, "Estimate") == 0) {
    answer = readonce_estimate(sampler, request.data, request.size,
                               READONCE_BINARY, &size, &error);
  } else if (strcmp(name, "Solve") == 0) {
    answer = readonce_solve(sampler, request.data, request.size,
                            READONCE_BINARY, READONCE_BINARY, &size, &error);
  } else if (strcmp(name, "ListModels") == 0) {
    answer = readonce_models(sampler, READONCE_BINARY, &size, &error);
  } else {
    answer = readonce_status(sampler, READONCE_BINARY, &size, &error);
  }
  PyEval_RestoreThread(thread);
  return take_message(answer, size, error);
}

static PyObject* sample(PyObject* module, PyObject* arguments) {
  (void)module;
  readonce_sampler* sampler;
  Bytes request;
  if (!PyArg_ParseTuple(arguments, "O&O&", as_sampler, &sampler, as_bytes,
                        &request))
    return NULL;
  readonce_error* error;
  readonce_stream* const stream = readonce_sample(
      sampler, request.data, request.size, READONCE_BINARY, &error);
  return failed(error) ? NULL : PyCapsule_New(stream, kStream, close_stream);
}

/* The caller keeps the context for as long as it uses the stream. The capsule
 * points to it too, as a sign that the stream calls Python. */
static PyObject* couple(PyObject* module, PyObject* arguments) {
  (void)module;
  readonce_sampler* sampler;
  PyObject* context;
  Bytes request;
  if (!PyArg_ParseTuple(arguments, "O&OO&", as_sampler, &sampler, &context,
                        as_bytes, &request))
    return NULL;
  const readonce_chain chain = chain_of(context);
  readonce_error* error;
  readonce_stream* const stream = readonce_couple(
      sampler, &chain, request.data, request.size, READONCE_BINARY, &error);
  PyObject* const capsule =
      failed(error) ? NULL : PyCapsule_New(stream, kStream, close_stream);
  if (capsule != NULL) PyCapsule_SetContext(capsule, context);
  return capsule;
}

/* A stream that calls Python keeps the GIL, since taking it for each step would
 * be slow. */
static PyThreadState* begin_wait(PyObject* capsule) {
  return PyCapsule_GetContext(capsule) == NULL ? PyEval_SaveThread() : NULL;
}

static void end_wait(PyThreadState* thread) {
  if (thread != NULL) PyEval_RestoreThread(thread);
}

static PyObject* record(PyObject* module, PyObject* arguments) {
  (void)module;
  readonce_stream* stream;
  const char* path;
  if (!PyArg_ParseTuple(arguments, "O&y", as_stream, &stream, &path))
    return NULL;
  readonce_error* error;
  readonce_record(stream, path, &error);
  return failed(error) ? NULL : none();
}

static PyObject* replay(PyObject* module, PyObject* arguments) {
  (void)module;
  readonce_sampler* sampler;
  const char* path;
  if (!PyArg_ParseTuple(arguments, "O&y", as_sampler, &sampler, &path))
    return NULL;
  readonce_error* error;
  size_t size = 0;
  char* const message =
      readonce_receipt_request(path, READONCE_BINARY, &size, &error);
  PyObject* const request = take_message(message, size, error);
  if (request == NULL) return NULL;
  readonce_stream* const stream =
      readonce_replay(sampler, path, NULL, 0, READONCE_BINARY, &error);
  return Py_BuildValue(
      "NN", failed(error) ? NULL : PyCapsule_New(stream, kStream, close_stream),
      request);
}

static PyObject* check_digests(PyObject* module, PyObject* arguments) {
  (void)module;
  const char* path;
  Bytes numbers;
  Bytes sizes;
  if (!PyArg_ParseTuple(arguments, "yO&O&", &path, as_bytes, &numbers, as_bytes,
                        &sizes))
    return NULL;
  readonce_error* error;
  PyThreadState* const thread = PyEval_SaveThread();
  readonce_check_digests(path, (const double*)numbers.data,
                         (const double*)sizes.data, sizes.size / sizeof(double),
                         &error);
  PyEval_RestoreThread(thread);
  return failed(error) ? NULL : none();
}

static void free_prepared(PyObject* capsule) {
  readonce_prepared_free(PyCapsule_GetPointer(capsule, kPrepared));
}

static PyObject* prepare(PyObject* module, PyObject* arguments) {
  (void)module;
  readonce_sampler* sampler;
  Bytes request;
  if (!PyArg_ParseTuple(arguments, "O&O&", as_sampler, &sampler, as_bytes,
                        &request))
    return NULL;
  readonce_error* error;
  PyThreadState* const thread = PyEval_SaveThread();
  readonce_prepared* const prepared = readonce_prepare(
      sampler, request.data, request.size, READONCE_BINARY, &error);
  PyEval_RestoreThread(thread);
  if (!failed(error)) return PyCapsule_New(prepared, kPrepared, free_prepared);
  readonce_prepared_free(prepared);
  return NULL;
}

static PyObject* sample_prepared(PyObject* module, PyObject* arguments) {
  (void)module;
  PyObject* capsule;
  Bytes request;
  if (!PyArg_ParseTuple(arguments, "OO&", &capsule, as_bytes, &request))
    return NULL;
  const readonce_prepared* const prepared =
      PyCapsule_GetPointer(capsule, kPrepared);
  if (prepared == NULL) return NULL;
  readonce_error* error;
  /* After a fork this prepares the model again, which may take long. */
  PyThreadState* const thread = PyEval_SaveThread();
  readonce_stream* const stream = readonce_sample_prepared(
      prepared, request.data, request.size, READONCE_BINARY, &error);
  PyEval_RestoreThread(thread);
  if (!failed(error)) return PyCapsule_New(stream, kStream, close_stream);
  readonce_stream_close(stream);
  return NULL;
}

/* Appends `item`, and takes over its reference. Once anything has failed, the
 * list is NULL. */
static void append(PyObject** list, PyObject* item) {
  if (*list != NULL && (item == NULL || PyList_Append(*list, item) != 0))
    Py_CLEAR(*list);
  Py_XDECREF(item);
}

/* Returns how many numbers a point has, or 0 if the samples are arrays. */
static size_t width_of(const readonce_layout* layout) {
  return layout->dimensions + (layout->marked ? 1 : 0);
}

static PyObject* begin(PyObject* module, PyObject* capsule) {
  (void)module;
  void* stream;
  if (!as_stream(capsule, &stream)) return NULL;
  readonce_error* error;
  PyThreadState* const thread = begin_wait(capsule);
  const readonce_layout* const layout = readonce_stream_layout(stream, &error);
  end_wait(thread);
  if (failed(error)) return NULL;
  PyObject* shape = PyList_New(0);
  for (uint32_t axis = 0; axis < layout->rank; ++axis)
    append(&shape, PyLong_FromUnsignedLong(layout->shape[axis]));
  PyObject* warnings = PyList_New(0);
  const char* text;
  for (size_t i = 0;
       (text = readonce_stream_text(stream, READONCE_WARNINGS, i, NULL)); ++i)
    append(&warnings,
           PyUnicode_DecodeUTF8(text, (Py_ssize_t)strlen(text), "replace"));
  return Py_BuildValue("nsNN", (Py_ssize_t)width_of(layout),
                       layout->dimensions > 0 || layout->real ? "f8" : "i4",
                       shape, warnings);
}

/* Returns a batch's points as rows of doubles, and where each pattern ends. */
static PyObject* rows_of(const readonce_layout* layout,
                         const readonce_batch* batch) {
  const size_t points = batch->offsets[batch->count];
  PyObject* const data = PyByteArray_FromStringAndSize(
      NULL, (Py_ssize_t)(points * width_of(layout) * sizeof(double)));
  if (data == NULL) return NULL;
  double* next = (double*)PyByteArray_AsString(data);
  for (size_t i = 0; i < points; ++i) {
    *next++ = batch->x[i];
    if (layout->dimensions > 1) *next++ = batch->y[i];
    if (layout->dimensions > 2) *next++ = batch->z[i];
    if (layout->marked) *next++ = batch->mark[i];
  }
  PyObject* ends = PyList_New(0);
  for (size_t i = 1; i <= batch->count; ++i)
    append(&ends, PyLong_FromSize_t(batch->offsets[i]));
  return Py_BuildValue("NN", data, ends);
}

/* Returns a batch's arrays, one after another, and their count. */
static PyObject* stack_of(const readonce_layout* layout,
                          const readonce_batch* batch) {
  const size_t bytes = batch->offsets[batch->count] *
                       (layout->real ? sizeof(double) : sizeof(int32_t));
  const char* const numbers =
      layout->real ? (const char*)batch->reals : (const char*)batch->values;
  return Py_BuildValue(
      "Nn", PyByteArray_FromStringAndSize(numbers, (Py_ssize_t)bytes),
      (Py_ssize_t)batch->count);
}

static PyObject* next_batch(PyObject* module, PyObject* arguments) {
  (void)module;
  PyObject* capsule;
  void* stream;
  Py_ssize_t most;
  if (!PyArg_ParseTuple(arguments, "On", &capsule, &most) ||
      !as_stream(capsule, &stream))
    return NULL;
  readonce_error* error;
  PyThreadState* const thread = begin_wait(capsule);
  const readonce_batch* const batch = readonce_next(stream, most, &error);
  end_wait(thread);
  if (failed(error)) return NULL;
  if (batch == NULL) return none();
  const readonce_layout* const layout = readonce_stream_layout(stream, &error);
  if (failed(error)) return NULL;
  return layout->dimensions > 0 ? rows_of(layout, batch)
                                : stack_of(layout, batch);
}

static PyObject* report(PyObject* module, PyObject* arguments) {
  (void)module;
  readonce_stream* stream;
  const char* name;
  if (!PyArg_ParseTuple(arguments, "O&s", as_stream, &stream, &name))
    return NULL;
  readonce_error* error;
  size_t size = 0;
  char* const message = (strcmp(name, "Header") == 0 ? readonce_stream_header
                                                     : readonce_stream_stats)(
      stream, READONCE_BINARY, &size, &error);
  return take_message(message, size, error);
}

static PyObject* cancel(PyObject* module, PyObject* capsule) {
  (void)module;
  void* stream;
  if (!as_stream(capsule, &stream)) return NULL;
  readonce_cancel(stream);
  return none();
}

static PyObject* finish(PyObject* module, PyObject* capsule) {
  (void)module;
  void* stream;
  if (!as_stream(capsule, &stream)) return NULL;
  readonce_next(stream, 1, NULL);
  return none();
}

/* This readonce_projector converts points by way of systems.py. It runs with
 * the GIL, and leaves any exception set. */
static int convert(void* context, const char* from, const char* to, double* x,
                   double* y, size_t count) {
  (void)context;
  const Py_ssize_t size = (Py_ssize_t)(count * sizeof(double));
  PyObject* const systems =
      PyErr_Occurred() ? NULL : PyImport_ImportModule("readonce.systems");
  if (systems == NULL) return 1;
  PyObject* const both =
      PyObject_CallMethod(systems, "convert", "ssNN", from, to,
                          PyBytes_FromStringAndSize((char*)x, size),
                          PyBytes_FromStringAndSize((char*)y, size));
  Py_DECREF(systems);
  const int is_whole = both != NULL && PyBytes_Size(both) == 2 * size;
  if (is_whole) {
    memcpy(x, PyBytes_AsString(both), size);
    memcpy(y, PyBytes_AsString(both) + size, size);
  }
  Py_XDECREF(both);
  return !is_whole;
}

static void free_placement(PyObject* capsule) {
  readonce_placement_free(PyCapsule_GetPointer(capsule, kPlacement));
}

static PyObject* texts_of(const readonce_placement* placement,
                          readonce_text kind) {
  PyObject* texts = PyList_New(0);
  const char* text;
  for (size_t i = 0; (text = readonce_placement_text(placement, kind, i)); ++i)
    append(&texts,
           PyUnicode_DecodeUTF8(text, (Py_ssize_t)strlen(text), "replace"));
  return texts;
}

static PyObject* place(PyObject* module, PyObject* arguments) {
  (void)module;
  Bytes request;
  int project;
  if (!PyArg_ParseTuple(arguments, "O&p", as_bytes, &request, &project))
    return NULL;
  readonce_error* error;
  readonce_placement* const placement =
      readonce_place(request.data, request.size, READONCE_BINARY, project,
                     convert, NULL, &error);
  PyObject* placed = NULL;
  if (!failed(error)) {
    size_t size = 0;
    char* const message =
        readonce_placement_request(placement, READONCE_BINARY, &size, &error);
    placed = take_message(message, size, error);
  }
  if (placed == NULL) {
    readonce_placement_free(placement);
    return NULL;
  }
  return Py_BuildValue("NNNNN",
                       PyCapsule_New(placement, kPlacement, free_placement),
                       placed, texts_of(placement, READONCE_SYSTEM),
                       texts_of(placement, READONCE_WARNINGS),
                       texts_of(placement, READONCE_NOTES));
}

static PyObject* restore(PyObject* module, PyObject* arguments) {
  (void)module;
  PyObject* capsule;
  PyObject* both;
  if (!PyArg_ParseTuple(arguments, "OY", &capsule, &both)) return NULL;
  const readonce_placement* const placement =
      PyCapsule_GetPointer(capsule, kPlacement);
  if (placement == NULL) return NULL;
  double* const x = (double*)PyByteArray_AsString(both);
  const size_t count = PyByteArray_Size(both) / (2 * sizeof(double));
  readonce_error* error;
  readonce_placement_restore(placement, x, x + count, count, &error);
  return failed(error) ? NULL : none();
}

static PyMethodDef functions[] = {
    {"open", open_sampler, METH_VARARGS, "A sampler, from a Config in JSON."},
    {"ask", ask, METH_VARARGS, "The response of one of the service's methods."},
    {"sample", sample, METH_VARARGS, "A stream, from a SubscribeRequest."},
    {"couple", couple, METH_VARARGS,
     "A stream, from a chain's context and a request."},
    {"record", record, METH_VARARGS, "Has a new stream write a receipt."},
    {"replay", replay, METH_VARARGS, "A receipt's stream, and its request."},
    {"check_digests", check_digests, METH_VARARGS,
     "Raises unless the numbers are a receipt's samples."},
    {"prepare", prepare, METH_VARARGS, "A prepared model, from a request."},
    {"sample_prepared", sample_prepared, METH_VARARGS,
     "A stream, from a request with no model."},
    {"begin", begin, METH_O,
     "Waits for a point's width, the dtype, an array's shape and the "
     "warnings."},
    {"next", next_batch, METH_VARARGS,
     "Points and where each pattern ends, or arrays and their count, or None."},
    {"report", report, METH_VARARGS, "A stream's Header or Stats."},
    {"cancel", cancel, METH_O, "Any thread may call it."},
    {"finish", finish, METH_O, "Has a cancelled stream give up what it holds."},
    {"place", place, METH_VARARGS,
     "A placement, and its request, system, warnings and notes."},
    {"restore", restore, METH_VARARGS,
     "Converts all x and then all y, in place."},
    {NULL, NULL, 0, NULL}};

static PyModuleDef definition = {.m_base = PyModuleDef_HEAD_INIT,
                                 .m_name = "readonce._native",
                                 .m_methods = functions};

PyMODINIT_FUNC PyInit__native(void) { return PyModule_Create(&definition); }
