/* Wraps the C API of readonce.h for R's .Call(). Any call into R may "jump":
 * leave by longjmp, for an error or an interrupt. So each handle belongs to an
 * external pointer from the moment that it exists, and R frees it. */
#define R_NO_REMAP
#include <R.h>
#include <R_ext/Rdynload.h>
#include <Rinternals.h>
#include <setjmp.h>
#include <string.h>

#include "readonce.h"

static SEXP text_of(const char* text) {
  return Rf_ScalarString(Rf_mkCharCE(text, CE_UTF8));
}

static SEXP doubles_of(const double* numbers, size_t count) {
  SEXP vector = Rf_allocVector(REALSXP, (R_xlen_t)count);
  if (count > 0) memcpy(REAL(vector), numbers, count * sizeof(double));
  return vector;
}

static SEXP integers_of(const void* numbers, size_t count) {
  SEXP vector = Rf_allocVector(INTSXP, (R_xlen_t)count);
  if (count > 0) memcpy(INTEGER(vector), numbers, count * sizeof(int));
  return vector;
}

static void free_error(SEXP handle) {
  readonce_error_free(R_ExternalPtrAddr(handle));
}

static SEXP own(void* pointer, R_CFinalizer_t release) {
  SEXP handle = PROTECT(R_MakeExternalPtr(pointer, R_NilValue, R_NilValue));
  R_RegisterCFinalizer(handle, release);
  UNPROTECT(1);
  return handle;
}

/* Raises any error as an R condition, through fail() in draw.R, and then does
 * not return. */
static void check(readonce_error* error) {
  if (error == NULL) return;
  PROTECT(own(error, free_error));
  SEXP reason = PROTECT(Rf_ScalarInteger(readonce_error_reason(error)));
  SEXP message = PROTECT(text_of(readonce_error_message(error)));
  SEXP package = PROTECT(R_FindNamespace(PROTECT(Rf_mkString("readonce"))));
  Rf_eval(PROTECT(Rf_lang3(Rf_install("fail"), message, reason)), package);
  UNPROTECT(6);
}

/* A Wait lasts while a call into the library blocks. R may jump while the
 * library asks whether to go on, for an interrupt or a time limit. That jump is
 * held until the library has returned. */
typedef struct Wait {
  SEXP tick; /* This R call shows the progress. */
  SEXP held_jump;
  int jumped;
  struct Wait* outer;
} Wait;

static Wait* current_wait;

static SEXP let_r_run(void* tick) {
  R_CheckUserInterrupt();
  return Rf_eval(tick, R_GlobalEnv);
}

static void hold_jump(void* back, Rboolean jumping) {
  if (jumping) longjmp(*(jmp_buf*)back, 1);
}

static int interrupted(void* context) {
  (void)context;
  Wait* const wait = current_wait;
  if (wait == NULL) return 0;
  if (wait->jumped) return 1;
  jmp_buf back;
  if (setjmp(back) != 0) return wait->jumped = 1;
  R_UnwindProtect(let_r_run, wait->tick, hold_jump, &back, wait->held_jump);
  return 0;
}

static void begin_wait(Wait* wait, SEXP tick) {
  wait->tick = PROTECT(Rf_lang1(tick));
  wait->held_jump = PROTECT(R_MakeUnwindCont());
  wait->jumped = 0;
  wait->outer = current_wait;
  current_wait = wait;
}

static void end_wait(Wait* wait, readonce_error* error) {
  current_wait = wait->outer;
  if (wait->jumped) {
    readonce_error_free(error);
    R_ContinueUnwind(wait->held_jump);
  }
  UNPROTECT(2);
  check(error);
}

static void free_request(SEXP handle) {
  readonce_request_free(R_ExternalPtrAddr(handle));
  R_ClearExternalPtr(handle);
}

static void free_message(SEXP handle) {
  readonce_free(R_ExternalPtrAddr(handle));
  R_ClearExternalPtr(handle);
}

static void close_sampler(SEXP handle) {
  readonce_close(R_ExternalPtrAddr(handle));
}

static void close_stream(SEXP handle) {
  readonce_stream_close(R_ExternalPtrAddr(handle));
  R_ClearExternalPtr(handle);
}

static SEXP take_message(char* message, size_t size) {
  SEXP handle = PROTECT(own(message, free_message));
  SEXP bytes = Rf_allocVector(RAWSXP, (R_xlen_t)size);
  memcpy(RAW(bytes), message, size);
  free_message(handle);
  UNPROTECT(1);
  return bytes;
}

static const char* utf8_at(SEXP texts, R_xlen_t i) {
  return STRING_ELT(texts, i) == NA_STRING
             ? ""
             : Rf_translateCharUTF8(STRING_ELT(texts, i));
}

/* Sets a field for each item of `list`, by the item's name. A list within it is
 * a message, and a name that repeats gives several messages. */
static void fill(readonce_fields* fields, SEXP list) {
  SEXP names = PROTECT(Rf_getAttrib(list, R_NamesSymbol));
  for (R_xlen_t i = 0; i < Rf_xlength(list); ++i) {
    const char* const name = Rf_isNull(names) ? "" : utf8_at(names, i);
    SEXP value = VECTOR_ELT(list, i);
    const R_xlen_t count = Rf_xlength(value);
    readonce_error* error = NULL;
    if (TYPEOF(value) == VECSXP) {
      readonce_fields* const part = readonce_add_part(fields, name, &error);
      if (part != NULL) fill(part, value);
    } else if (Rf_isString(value)) {
      const char** const texts = (const char**)R_alloc(count, sizeof(char*));
      for (R_xlen_t j = 0; j < count; ++j) texts[j] = utf8_at(value, j);
      readonce_set_texts(fields, name, texts, count, &error);
    } else if (Rf_isNumeric(value)) {
      SEXP numbers = PROTECT(Rf_coerceVector(value, REALSXP));
      readonce_set_numbers(fields, name, REAL(numbers), count, &error);
      UNPROTECT(1);
    } else if (!Rf_isNull(value)) {
      Rf_errorcall(R_NilValue, "%s must be numbers or text", name);
    }
    check(error);
  }
  UNPROTECT(1);
}

static SEXP new_request(SEXP model) {
  readonce_error* error;
  readonce_fields* const fields =
      readonce_request_new(utf8_at(model, 0), &error);
  check(error);
  return own(fields, free_request);
}

static SEXP encode(SEXP model, SEXP list, SEXP as_text) {
  SEXP request = PROTECT(new_request(model));
  fill(R_ExternalPtrAddr(request), list);
  readonce_error* error;
  size_t size;
  char* const message = readonce_request_encode(
      R_ExternalPtrAddr(request),
      Rf_asLogical(as_text) ? READONCE_TEXT : READONCE_BINARY, &size, &error);
  free_request(request);
  check(error);
  UNPROTECT(1);
  return take_message(message, size);
}

static SEXP field_type(SEXP model, SEXP name) {
  SEXP request = PROTECT(new_request(model));
  readonce_error* error;
  const char* const type =
      readonce_field_type(R_ExternalPtrAddr(request), utf8_at(name, 0), &error);
  free_request(request);
  check(error);
  UNPROTECT(1);
  return text_of(type);
}

static SEXP open_sampler(SEXP config) {
  readonce_error* error;
  const char* const text = utf8_at(config, 0);
  readonce_sampler* const sampler =
      readonce_open(text, strlen(text), READONCE_TEXT, &error);
  check(error);
  readonce_set_interrupt(sampler, interrupted, NULL);
  return own(sampler, close_sampler);
}

static SEXP estimate(SEXP sampler, SEXP request, SEXP tick) {
  readonce_error* error;
  size_t size;
  Wait wait;
  begin_wait(&wait, tick);
  char* const message =
      readonce_estimate(R_ExternalPtrAddr(sampler), RAW(request),
                        XLENGTH(request), READONCE_TEXT, &size, &error);
  if (wait.jumped) readonce_free(message);
  end_wait(&wait, error);
  return take_message(message, size);
}

static SEXP solve(SEXP sampler, SEXP request, SEXP tick) {
  readonce_error* error;
  size_t size;
  Wait wait;
  begin_wait(&wait, tick);
  char* const message =
      readonce_solve(R_ExternalPtrAddr(sampler), RAW(request), XLENGTH(request),
                     READONCE_BINARY, READONCE_BINARY, &size, &error);
  if (wait.jumped) readonce_free(message);
  end_wait(&wait, error);
  return take_message(message, size);
}

static void free_prepared(SEXP handle) {
  readonce_prepared_free(R_ExternalPtrAddr(handle));
}

static SEXP prepare(SEXP sampler, SEXP request, SEXP tick) {
  readonce_error* error;
  Wait wait;
  begin_wait(&wait, tick);
  readonce_prepared* const prepared =
      readonce_prepare(R_ExternalPtrAddr(sampler), RAW(request),
                       XLENGTH(request), READONCE_BINARY, &error);
  if (wait.jumped) readonce_prepared_free(prepared);
  end_wait(&wait, error);
  return own(prepared, free_prepared);
}

/* A handle that was saved and loaded again, or sent to a cluster, is not. */
static SEXP is_live(SEXP handle) {
  return Rf_ScalarLogical(TYPEOF(handle) == EXTPTRSXP &&
                          R_ExternalPtrAddr(handle) != NULL);
}

static SEXP start_prepared(SEXP prepared, SEXP request) {
  readonce_error* error;
  readonce_stream* const stream =
      readonce_sample_prepared(R_ExternalPtrAddr(prepared), RAW(request),
                               XLENGTH(request), READONCE_BINARY, &error);
  check(error);
  return own(stream, close_stream);
}

static SEXP start(SEXP sampler, SEXP request) {
  readonce_error* error;
  readonce_stream* const stream =
      readonce_sample(R_ExternalPtrAddr(sampler), RAW(request),
                      XLENGTH(request), READONCE_BINARY, &error);
  check(error);
  return own(stream, close_stream);
}

/* The functions of a readonce_chain each call the R function in `context`,
 * which chain.R makes. It gets the name of the job, the slots or states, and
 * any uniforms, and returns whole numbers. A jump is held as for an interrupt.
 */
typedef struct ChainJob {
  SEXP chain;
  const char* name;
  const double* uniforms;
  uint32_t* which;
  size_t count;
} ChainJob;

static SEXP run_chain_job(void* data) {
  const ChainJob* const job = data;
  const int uniforms =
      job->uniforms == NULL ? 0 : Rf_asInteger(VECTOR_ELT(job->chain, 1));
  SEXP name = PROTECT(Rf_mkString(job->name));
  SEXP which = PROTECT(integers_of(job->which, job->count));
  SEXP drawn = PROTECT(doubles_of(job->uniforms, uniforms));
  SEXP call = PROTECT(Rf_lang4(VECTOR_ELT(job->chain, 0), name, which, drawn));
  SEXP answer =
      PROTECT(Rf_coerceVector(PROTECT(Rf_eval(call, R_GlobalEnv)), INTSXP));
  for (R_xlen_t i = 0; i < XLENGTH(answer) && (size_t)i < job->count; ++i)
    job->which[i] = INTEGER(answer)[i];
  UNPROTECT(6);
  return R_NilValue;
}

static int call_chain(ChainJob job) {
  Wait* const wait = current_wait;
  if (wait == NULL || wait->jumped) return -1;
  jmp_buf back;
  if (setjmp(back) != 0) return -(wait->jumped = 1);
  R_UnwindProtect(run_chain_job, &job, hold_jump, &back, wait->held_jump);
  return 0;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the job writes to them. */
static int chain_step(void* chain, const double* uniforms, uint32_t* which,
                      size_t count) {
  return call_chain((ChainJob){chain, "step", uniforms, which, count});
}

static int on_slots(void* chain, const char* name, uint32_t one,
                    uint32_t other) {
  uint32_t slots[] = {one, other};
  return call_chain((ChainJob){chain, name, NULL, slots, 2}) < 0
             ? -1
             : (int)slots[0];
}

static int chain_copy(void* chain, uint32_t from, uint32_t to) {
  return on_slots(chain, "copy", from, to);
}

static int chain_is_same(void* chain, uint32_t one, uint32_t other) {
  return on_slots(chain, "is_same", one, other);
}

static int chain_is_at_most(void* chain, uint32_t one, uint32_t other) {
  return on_slots(chain, "is_at_most", one, other);
}

static int chain_keep(void* chain, uint32_t slot) {
  return on_slots(chain, "keep", slot, slot);
}

/* `chain` is a list of the function, the number of uniforms and that of the
 * states. */
static SEXP start_chain(SEXP sampler, SEXP chain, SEXP request) {
  const readonce_chain functions = {
      .context = chain,
      .uniforms = Rf_asInteger(VECTOR_ELT(chain, 1)),
      .states = Rf_asInteger(VECTOR_ELT(chain, 2)),
      .step = chain_step,
      .copy = chain_copy,
      .is_same = chain_is_same,
      .is_at_most = chain_is_at_most,
      .keep = chain_keep};
  readonce_error* error;
  readonce_stream* const stream =
      readonce_couple(R_ExternalPtrAddr(sampler), &functions, RAW(request),
                      XLENGTH(request), READONCE_BINARY, &error);
  check(error);
  SEXP handle = own(stream, close_stream);
  R_SetExternalPtrProtected(handle, chain);
  return handle;
}

static const char* path_of(SEXP path) {
  return R_ExpandFileName(Rf_translateChar(STRING_ELT(path, 0)));
}

static SEXP record(SEXP stream, SEXP path) {
  readonce_error* error;
  readonce_record(R_ExternalPtrAddr(stream), path_of(path), &error);
  check(error);
  return R_NilValue;
}

static SEXP start_replay(SEXP sampler, SEXP path, SEXP request) {
  readonce_error* error;
  readonce_stream* const stream =
      readonce_replay(R_ExternalPtrAddr(sampler), path_of(path), RAW(request),
                      XLENGTH(request), READONCE_BINARY, &error);
  check(error);
  return own(stream, close_stream);
}

static SEXP receipt_request(SEXP path) {
  readonce_error* error;
  size_t size;
  char* const message =
      readonce_receipt_request(path_of(path), READONCE_BINARY, &size, &error);
  check(error);
  return take_message(message, size);
}

static SEXP check_digests(SEXP path, SEXP numbers, SEXP sizes) {
  readonce_error* error;
  readonce_check_digests(path_of(path), REAL(numbers), REAL(sizes),
                         XLENGTH(sizes), &error);
  check(error);
  return R_NilValue;
}

static SEXP finish(SEXP stream) {
  close_stream(stream);
  return R_NilValue;
}

static SEXP texts_of(readonce_stream* stream, readonce_text kind) {
  size_t count = 0;
  while (readonce_stream_text(stream, kind, count, NULL) != NULL) ++count;
  SEXP texts = PROTECT(Rf_allocVector(STRSXP, (R_xlen_t)count));
  for (size_t i = 0; i < count; ++i)
    SET_STRING_ELT(
        texts, (R_xlen_t)i,
        Rf_mkCharCE(readonce_stream_text(stream, kind, i, NULL), CE_UTF8));
  UNPROTECT(1);
  return texts;
}

static SEXP header(SEXP handle, SEXP tick) {
  readonce_stream* const stream = R_ExternalPtrAddr(handle);
  readonce_error* error;
  Wait wait;
  begin_wait(&wait, tick);
  const readonce_layout* const layout = readonce_stream_layout(stream, &error);
  end_wait(&wait, error);
  /* The lists of texts come first, in the order of readonce_text. */
  const char* names[] = {"warnings", "notes",  "names",  "value_names",
                         "source",   "method", "marked", "shape",
                         "low",      "high",   ""};
  SEXP list = PROTECT(Rf_mkNamed(VECSXP, names));
  int item = 0;
  for (; item <= READONCE_METHOD; ++item)
    SET_VECTOR_ELT(list, item, texts_of(stream, item));
  SET_VECTOR_ELT(list, item++, Rf_ScalarLogical((int)layout->marked));
  SET_VECTOR_ELT(list, item++, integers_of(layout->shape, layout->rank));
  SET_VECTOR_ELT(list, item++, doubles_of(layout->low, layout->dimensions));
  SET_VECTOR_ELT(list, item, doubles_of(layout->high, layout->dimensions));
  UNPROTECT(1);
  return list;
}

static SEXP points_of(const readonce_layout* layout,
                      const readonce_batch* batch, size_t i) {
  const size_t first = batch->offsets[i];
  const size_t count = batch->offsets[i + 1] - first;
  const char* names[] = {"x", "y", "z", "mark", ""};
  const double* const axes[] = {batch->x, batch->y, batch->z};
  SEXP points = PROTECT(Rf_mkNamed(VECSXP, names));
  for (uint32_t axis = 0; axis < layout->dimensions; ++axis)
    SET_VECTOR_ELT(points, axis, doubles_of(axes[axis] + first, count));
  if (layout->marked)
    SET_VECTOR_ELT(points, 3, integers_of(batch->mark + first, count));
  UNPROTECT(1);
  return points;
}

/* Returns up to `most` samples: a list with the coordinates of each pattern, or
 * a matrix with a column for each array. */
static SEXP next_batch(SEXP handle, SEXP most, SEXP tick) {
  readonce_stream* const stream = R_ExternalPtrAddr(handle);
  const size_t wanted = Rf_asInteger(most);
  readonce_error* error;
  Wait wait;
  begin_wait(&wait, tick);
  const readonce_batch* const batch = readonce_next(stream, wanted, &error);
  end_wait(&wait, error);
  if (batch == NULL) return R_NilValue;
  const readonce_layout* const layout = readonce_stream_layout(stream, &error);
  check(error);
  if (layout->dimensions == 0) {
    const size_t size = batch->offsets[batch->count];
    SEXP arrays = PROTECT(layout->real ? doubles_of(batch->reals, size)
                                       : integers_of(batch->values, size));
    const int sides[] = {(int)batch->offsets[1], (int)batch->count};
    Rf_setAttrib(arrays, R_DimSymbol, PROTECT(integers_of(sides, 2)));
    UNPROTECT(2);
    return arrays;
  }
  SEXP patterns = PROTECT(Rf_allocVector(VECSXP, (R_xlen_t)batch->count));
  for (size_t i = 0; i < batch->count; ++i)
    SET_VECTOR_ELT(patterns, (R_xlen_t)i, points_of(layout, batch, i));
  UNPROTECT(1);
  return patterns;
}

typedef struct Conversion {
  const char* from;
  const char* to;
  double* x;
  double* y;
  size_t count;
  int is_done;
} Conversion;

static void run_conversion(void* data) {
  Conversion* const job = data;
  SEXP package = PROTECT(R_FindNamespace(PROTECT(Rf_mkString("readonce"))));
  SEXP from = PROTECT(text_of(job->from));
  SEXP to = PROTECT(text_of(job->to));
  SEXP x = PROTECT(doubles_of(job->x, job->count));
  SEXP y = PROTECT(doubles_of(job->y, job->count));
  SEXP both = Rf_eval(
      PROTECT(Rf_lang5(Rf_install("convert_places"), from, to, x, y)), package);
  job->is_done =
      TYPEOF(both) == REALSXP && (size_t)XLENGTH(both) == 2 * job->count;
  if (job->is_done) {
    memcpy(job->x, REAL(both), job->count * sizeof(double));
    memcpy(job->y, REAL(both) + job->count, job->count * sizeof(double));
  }
  UNPROTECT(7);
}

/* This readonce_projector converts points by way of convert_places() in
 * placement.R. It stops any jump, which must not cross the library. */
/* NOLINTNEXTLINE(readability-non-const-parameter): the job writes to them. */
static int convert(void* context, const char* from, const char* to, double* x,
                   double* y, size_t count) {
  (void)context;
  Conversion job = {from, to, x, y, count, 0};
  R_ToplevelExec(run_conversion, &job);
  return !job.is_done;
}

static void free_placement(SEXP handle) {
  readonce_placement_free(R_ExternalPtrAddr(handle));
  R_ClearExternalPtr(handle);
}

static SEXP placement_texts(const readonce_placement* placement,
                            readonce_text kind) {
  size_t count = 0;
  while (readonce_placement_text(placement, kind, count) != NULL) ++count;
  SEXP texts = PROTECT(Rf_allocVector(STRSXP, (R_xlen_t)count));
  for (size_t i = 0; i < count; ++i)
    SET_STRING_ELT(
        texts, (R_xlen_t)i,
        Rf_mkCharCE(readonce_placement_text(placement, kind, i), CE_UTF8));
  UNPROTECT(1);
  return texts;
}

static SEXP place(SEXP request, SEXP project) {
  readonce_error* error;
  readonce_placement* const placement =
      readonce_place(RAW(request), XLENGTH(request), READONCE_BINARY,
                     Rf_asLogical(project), convert, NULL, &error);
  check(error);
  SEXP handle = PROTECT(own(placement, free_placement));
  const char* names[] = {"handle", "warnings", "system", "window", ""};
  SEXP list = PROTECT(Rf_mkNamed(VECSXP, names));
  size_t vertices;
  const double* const window = readonce_placement_window(placement, &vertices);
  SET_VECTOR_ELT(list, 0, handle);
  SET_VECTOR_ELT(list, 1, placement_texts(placement, READONCE_WARNINGS));
  SET_VECTOR_ELT(list, 2, placement_texts(placement, READONCE_SYSTEM));
  SET_VECTOR_ELT(list, 3, doubles_of(window, 4 * vertices));
  UNPROTECT(2);
  return list;
}

static SEXP placed_request(SEXP handle, SEXP as_text) {
  readonce_error* error;
  size_t size;
  char* const message = readonce_placement_request(
      R_ExternalPtrAddr(handle),
      Rf_asLogical(as_text) ? READONCE_TEXT : READONCE_BINARY, &size, &error);
  check(error);
  return take_message(message, size);
}

/* Returns the points, converted from the plane to the inputs' own reference
 * system. `x` and `y` must be doubles, and of one length. */
static SEXP restore(SEXP handle, SEXP x, SEXP y) {
  SEXP both = PROTECT(Rf_allocVector(VECSXP, 2));
  SET_VECTOR_ELT(both, 0, Rf_duplicate(x));
  SET_VECTOR_ELT(both, 1, Rf_duplicate(y));
  readonce_error* error;
  readonce_placement_restore(R_ExternalPtrAddr(handle),
                             REAL(VECTOR_ELT(both, 0)),
                             REAL(VECTOR_ELT(both, 1)), XLENGTH(x), &error);
  check(error);
  UNPROTECT(1);
  return both;
}

/* Casting by way of void (*)(void) avoids a warning about function types. */
#define ENTRY(name, arguments) \
  { #name, (DL_FUNC)(void (*)(void))(name), arguments }

void R_init_readonce(DllInfo* library) {
  static const R_CallMethodDef entries[] = {ENTRY(encode, 3),
                                            ENTRY(field_type, 2),
                                            ENTRY(open_sampler, 1),
                                            ENTRY(estimate, 3),
                                            ENTRY(start, 2),
                                            ENTRY(header, 2),
                                            ENTRY(next_batch, 3),
                                            ENTRY(finish, 1),
                                            ENTRY(place, 2),
                                            ENTRY(placed_request, 2),
                                            ENTRY(restore, 3),
                                            ENTRY(solve, 3),
                                            ENTRY(prepare, 3),
                                            ENTRY(is_live, 1),
                                            ENTRY(start_prepared, 2),
                                            ENTRY(start_chain, 3),
                                            ENTRY(record, 2),
                                            ENTRY(start_replay, 3),
                                            ENTRY(receipt_request, 1),
                                            ENTRY(check_digests, 3),
                                            {NULL, NULL, 0}};
  R_registerRoutines(library, NULL, entries, NULL, NULL);
  R_useDynamicSymbols(library, FALSE);
}
