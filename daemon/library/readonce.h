/* The C interface for sampling in the caller's own process, with no daemon.
 * Bindings for other languages are built on it.
 *
 * Configurations and requests are the messages in readonce/v1, serialized.
 * Samples come back as flat arrays.
 *
 * A function that fails returns NULL and, unless `error` is NULL, sets *error
 * to something that the caller frees. Otherwise it sets *error to NULL. The
 * library installs no signal handler, and prints nothing.
 *
 * A sampler serves any number of threads, and a stream one at a time. A forked
 * process may go on using a sampler. Streams stay with the parent: in the child
 * they fail, and can only be closed.
 */
#ifndef READONCE_H_
#define READONCE_H_

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct readonce_sampler readonce_sampler;
typedef struct readonce_stream readonce_stream;
typedef struct readonce_prepared readonce_prepared;
typedef struct readonce_error readonce_error;
typedef struct readonce_fields readonce_fields;
typedef struct readonce_placement readonce_placement;

typedef enum readonce_encoding {
  READONCE_BINARY = 0, /* Protobuf's wire format. */
  READONCE_TEXT = 1,   /* Its text format. */
  READONCE_JSON = 2
} readonce_encoding;

/* Why a call failed. readonce.v1.Failure describes each reason. More may be
 * added. */
typedef enum readonce_reason {
  READONCE_INVALID_FIELD = 1,
  READONCE_UNKNOWN_MODEL = 2,
  READONCE_BUDGET_SPENT = 3,
  READONCE_SOURCE_UNAVAILABLE = 4,
  READONCE_SOURCE_EXHAUSTED = 5,
  READONCE_SOURCE_UNHEALTHY = 6,
  READONCE_BEYOND_LIMIT = 7,
  READONCE_OUT_OF_MEMORY = 8,
  READONCE_FORBIDDEN = 9,
  READONCE_CANCELLED = 10,
  READONCE_FORKED = 12,
  READONCE_INTERNAL = 13,
  READONCE_OTHER_RELEASE = 14
} readonce_reason;

/* Which arrays a stream's batches use. Later releases may add fields. */
typedef struct readonce_layout {
  uint32_t dimensions; /* For points, 1 to 3: x, then y, then z. Else 0. */
  uint32_t marked;     /* Whether points have a `mark`. */
  uint32_t real;       /* Whether an array is in `reals` or in `values`. */
  uint32_t rank;       /* An array is row-major, with this many sides. */
  const uint32_t* shape;
  const double* low; /* For points, the corners of the window's bounding box. */
  const double* high;
} readonce_layout;

/* The lists of texts in a stream's header. More may be added. */
typedef enum readonce_text {
  READONCE_WARNINGS = 0,
  READONCE_NOTES = 1,
  READONCE_NAMES = 2,       /* The names of an array's elements. */
  READONCE_VALUE_NAMES = 3, /* The names of its values or marks. */
  READONCE_SOURCE = 4,
  READONCE_METHOD = 5,
  READONCE_SYSTEM = 6 /* A placement's reference system, as PROJ takes it. */
} readonce_text;

/* Samples, one after another in each array that the layout uses. Sample i of
 * the batch lies from offsets[i] up to offsets[i + 1]. Later releases may add
 * fields. */
typedef struct readonce_batch {
  size_t count;
  const size_t* offsets;
  const double* x;
  const double* y;
  const double* z;
  const uint32_t* mark;
  const int32_t* values;
  const double* reals;
} readonce_batch;

/* Returns the version, such as "0.2.0". Within one version a seed gives the
 * same bytes everywhere. */
const char* readonce_version(void);

/* Takes the sources, limits and named models from a readonce.v1.Config. With
 * size 0 the source is "auto" and then the kernel's generator, and the limits
 * are the machine's. */
readonce_sampler* readonce_open(const void* config, size_t size,
                                readonce_encoding encoding,
                                readonce_error** error);
/* The sampler's streams stay usable. Closing or freeing NULL does nothing. */
void readonce_close(readonce_sampler* sampler);

/* Later streams and calls ask `interrupted` about every 50 ms while they block,
 * on the caller's thread, and are cancelled if it returns anything but 0. It
 * must return, and not longjmp. Set it before other threads use the sampler. */
void readonce_set_interrupt(readonce_sampler* sampler,
                            int (*interrupted)(void* context), void* context);

/* Takes a readonce.v1.SubscribeRequest and returns at once. A request that is
 * refused fails in the first of the next three functions to be called. */
readonce_stream* readonce_sample(const readonce_sampler* sampler,
                                 const void* request, size_t size,
                                 readonce_encoding encoding,
                                 readonce_error** error);

/* Checks a request's model, plans it and builds its tables, once for many
 * requests. The result serves any number of threads, and may outlive the
 * sampler. */
readonce_prepared* readonce_prepare(const readonce_sampler* sampler,
                                    const void* request, size_t size,
                                    readonce_encoding encoding,
                                    readonce_error** error);
/* As readonce_sample(), for a request with no model, such as "count: 100". The
 * options that the model was prepared with are the defaults, but for the count.
 */
readonce_stream* readonce_sample_prepared(const readonce_prepared* prepared,
                                          const void* request, size_t size,
                                          readonce_encoding encoding,
                                          readonce_error** error);
void readonce_prepared_free(readonce_prepared* prepared);

/* A Markov chain of the caller's own. Its functions are called on the caller's
 * thread, and only from within the stream's own functions. They must not
 * longjmp. Each returns a negative number to end the stream, as
 * READONCE_CANCELLED.
 *
 * A step must depend on nothing but the state and the uniforms, which lie
 * strictly between 0 and 1. There are two kinds of chain.
 *
 * A listed chain has `states` states, numbered from 0. It needs only `step`,
 * and a sample's one value is its state's number.
 *
 * A monotone chain has `states` 0. Its states are the caller's own, who holds
 * them in READONCE_CHAIN_SLOTS slots. Slot 0 has the least state and slot 1 the
 * greatest. Each sample is handed over by `keep` before readonce_next() counts
 * it. Discard any that is kept but never counted. */
enum { READONCE_CHAIN_SLOTS = 16 };
typedef struct readonce_chain {
  void* context;
  uint32_t uniforms; /* How many a step takes, from 1 to 2^24. */
  uint32_t states;
  /* Moves `count` states by the same uniforms. A listed chain replaces each
   * number in `which` by that of the next state. A monotone one moves the state
   * in each of those slots. */
  int (*step)(void* context, const double* uniforms, uint32_t* which,
              size_t count);
  /* Puts a copy of one slot's state in another. */
  int (*copy)(void* context, uint32_t from, uint32_t to);
  /* These two return 1 for yes and 0 for no: whether the states in two slots
   * are equal, and whether the first is below or equal to the second. */
  int (*is_same)(void* context, uint32_t one, uint32_t other);
  int (*is_at_most)(void* context, uint32_t one, uint32_t other);
  /* Takes a copy of the state in a slot as the next sample. */
  int (*keep)(void* context, uint32_t slot);
  /* If this is 0, states are compared ever more seldom as a block goes on, and
   * at its end. Otherwise they are compared after each step. */
  uint32_t compares_quickly;
} readonce_chain;

/* As readonce_sample(), for that chain's stationary law and a request with no
 * model. It copies `chain`, whose context must last until the stream's last
 * call but for closing. A chain that is seen not to be monotone fails as
 * READONCE_INVALID_FIELD. */
readonce_stream* readonce_couple(const readonce_sampler* sampler,
                                 const readonce_chain* chain,
                                 const void* request, size_t size,
                                 readonce_encoding encoding,
                                 readonce_error** error);

/* Has a new stream write a receipt, to a new file, and returns the stream. The
 * receipt covers each batch before that is returned. */
readonce_stream* readonce_record(readonce_stream* stream, const char* path,
                                 readonce_error** error);
/* Gives a receipt's samples again, and reads no source. If the file is damaged
 * or cut short, the stream fails after those that it holds. Unless `size` is 0,
 * it must be a receipt for that request's model and count. */
readonce_stream* readonce_replay(const readonce_sampler* sampler,
                                 const char* path, const void* request,
                                 size_t size, readonce_encoding encoding,
                                 readonce_error** error);
/* Returns a receipt's readonce.v1.SubscribeRequest, for readonce_free(). If it
 * has maps, readonce_place() then gives the placement that its run had. */
char* readonce_receipt_request(const char* path, readonce_encoding encoding,
                               size_t* size, readonce_error** error);
/* Holds `count` samples against a receipt's digests, without recomputing them,
 * and returns `path` if they are its samples. Sample i is the next sizes[i] of
 * `numbers`: a row-major array, or each point's coordinates and any mark in
 * turn. */
const char* readonce_check_digests(const char* path, const double* numbers,
                                   const double* sizes, size_t count,
                                   readonce_error** error);

/* Waits for the next `most` samples, or for fewer if the stream ends or they
 * fill 64 MiB. Samples made before a failure are returned first. After the last
 * sample, it returns NULL with no error. The batch lasts until the next call.
 *
 * Do not retry after an error: that favours samples that are quick to make. */
const readonce_batch* readonce_next(readonce_stream* stream, size_t most,
                                    readonce_error** error);

/* The layout lasts as long as the stream. */
const readonce_layout* readonce_stream_layout(readonce_stream* stream,
                                              readonce_error** error);

/* Returns item `index` of a list, which lasts until the next call. Past the
 * list's end it returns NULL with no error. */
const char* readonce_stream_text(readonce_stream* stream, readonce_text kind,
                                 size_t index, readonce_error** error);

/* Each function that returns char* gives a message with a NUL after it, for
 * readonce_free(). Unless `size` is NULL it gets the length. */

/* Returns a readonce.v1.Header: the source and its class, the method and any
 * warnings.
 */
char* readonce_stream_header(readonce_stream* stream,
                             readonce_encoding encoding, size_t* size,
                             readonce_error** error);
/* Returns a readonce.v1.Stats. */
char* readonce_stream_stats(readonce_stream* stream, readonce_encoding encoding,
                            size_t* size, readonce_error** error);

/* Another thread may call this while the stream blocks. A signal handler may
 * not: let it set a flag for readonce_set_interrupt(). */
void readonce_cancel(readonce_stream* stream);
void readonce_stream_close(readonce_stream* stream);

/* Returns a readonce.v1.EstimateResponse, in the request's encoding. Spends no
 * entropy.
 */
char* readonce_estimate(const readonce_sampler* sampler, const void* request,
                        size_t request_size, readonce_encoding encoding,
                        size_t* size, readonce_error** error);
/* Returns a readonce.v1.SolveResponse, in the encoding that is asked for. */
char* readonce_solve(const readonce_sampler* sampler, const void* request,
                     size_t request_size, readonce_encoding encoding,
                     readonce_encoding answer_encoding, size_t* size,
                     readonce_error** error);
/* Returns a readonce.v1.ListModelsResponse. */
char* readonce_models(const readonce_sampler* sampler,
                      readonce_encoding encoding, size_t* size,
                      readonce_error** error);
/* Returns a readonce.v1.GetStatusResponse. */
char* readonce_status(const readonce_sampler* sampler,
                      readonce_encoding encoding, size_t* size,
                      readonce_error** error);
void readonce_free(char* message);

/* Builds a request field by field, for a language that has no Protobuf. `model`
 * is a kind of model, a named one, or "" for a prepared one. The fields are its
 * flags, and those of a SubscribeRequest, such as count and seed. */
readonce_fields* readonce_request_new(const char* model,
                                      readonce_error** error);
void readonce_request_free(readonce_fields* request);
/* These two return `fields`. True is the number 1. A text may also be what the
 * flag takes, such as "20x20". */
readonce_fields* readonce_set_numbers(readonce_fields* fields, const char* name,
                                      const double* numbers, size_t count,
                                      readonce_error** error);
readonce_fields* readonce_set_texts(readonce_fields* fields, const char* name,
                                    const char* const* texts, size_t count,
                                    readonce_error** error);
/* Returns the message in that field, to be filled in the same way. If the field
 * is a list, it appends a new one. The part lasts as long as the request. */
readonce_fields* readonce_add_part(readonce_fields* fields, const char* name,
                                   readonce_error** error);
/* Returns the name of the field's message type, such as "Matrix", or "" for
 * numbers and texts. */
const char* readonce_field_type(const readonce_fields* fields, const char* name,
                                readonce_error** error);
/* Serializes the request, for readonce_sample() and readonce_estimate(). */
char* readonce_request_encode(const readonce_fields* request,
                              readonce_encoding encoding, size_t* size,
                              readonce_error** error);

/* Converts `count` places, in place, between two reference systems that are
 * given as PROJ takes them. x is east. A place with no image becomes infinite.
 * It returns 0, or nonzero if it knows no conversion. It must not longjmp. */
typedef int (*readonce_projector)(void* context, const char* from,
                                  const char* to, double* x, double* y,
                                  size_t count);

/* Brings the window, the intensities and the given points of a request onto one
 * plane, which with `project` is in metres. The library links no PROJ, so the
 * caller lends it one. `context` must last as long as the result. */
readonce_placement* readonce_place(const void* request, size_t size,
                                   readonce_encoding encoding, int project,
                                   readonce_projector projector, void* context,
                                   readonce_error** error);
void readonce_placement_free(readonce_placement* placement);
/* Returns the converted request, to be sampled in place of the original. */
char* readonce_placement_request(const readonce_placement* placement,
                                 readonce_encoding encoding, size_t* size,
                                 readonce_error** error);
/* Item `index` of READONCE_WARNINGS, READONCE_NOTES or READONCE_SYSTEM, or NULL
 * past the list's end. It lasts as long as the placement, as does the window.
 */
const char* readonce_placement_text(const readonce_placement* placement,
                                    readonce_text kind, size_t index);
/* Four numbers for each vertex of the window, in that system: x, y, and which
 * ring and which part it is in. A window that is a box has no vertices. */
const double* readonce_placement_window(const readonce_placement* placement,
                                        size_t* vertices);
/* Converts a sample's points from the plane to that system, in place, and
 * returns `placement`. */
const readonce_placement* readonce_placement_restore(
    const readonce_placement* placement, double* x, double* y, size_t count,
    readonce_error** error);

/* The strings last as long as the error. */
readonce_reason readonce_error_reason(const readonce_error* error);
/* The field to look at first, such as "beta", or "". */
const char* readonce_error_field(const readonce_error* error);
/* The cause and the remedy. */
const char* readonce_error_message(const readonce_error* error);
/* The same message with each field's name between backquotes, so that a front
 * end can spell the names as its users do. */
const char* readonce_error_text(const readonce_error* error);
void readonce_error_free(readonce_error* error);

#ifdef __cplusplus
}
#endif

#endif /* READONCE_H_ */
