/*
 * dualfit from C. Build the library with
 *
 *     go build -buildmode=c-shared -o libdualfit.so ./cmd/libdualfit
 *
 * and include this header, not the libdualfit.h that Go writes beside it. example/example.c is a whole program.
 *
 * A call is an operation, a request in JSON, and named arrays. It runs on the library's own threads:
 * start it, wait for it, read its outputs and free it. Any thread may use any function. The library
 * never calls back, never writes to an array, and returns no memory that the caller must free.
 *
 * OPERATION    TAKES                                    OUTPUTS BESIDE "reply"
 * solve        data, options                            the result's arrays, "distances", "proof"
 * verify       data, options, result, a proof           none: a false claim is an error
 * assign       data, options, the array "centers"       "labels"
 * silhouettes  data, options, the array "labels",       "silhouettes"
 *              with a row for each labelling
 * distances    data                                     "distances", with a row for each client
 * problem      data                                     none: see "problem" below
 * release      "problem"                                none: it drops what the problem keeps
 * show         "form", and what solve took and gave,    "text"
 *              with "center_coordinates" and no data
 * load         the bytes "file", of a result file       the result's arrays, "center_coordinates"
 *
 * KEY OF THE REQUEST
 * input        How to measure the data, as under "input" in docs/result-file.md. Its own "input" is
 *              "points" (the default), "matrix" or "strings".
 * dims         For "data" or "candidates" that are bits or sparse, their number of columns: {"data": 2048}.
 * problem      In place of data: a call of the operation "problem" that is done and not yet freed.
 *              It keeps its distances from one solve to the next.
 * options      dualfit.Options, and result is dualfit.Result, under their JSON keys. A list of numbers
 * result       in either may come as an array of that name instead.
 * time_limit   Text such as "30s", and memory is text such as "2GiB". Each replaces the option.
 * keep_proof   If true, the tree of the effort "exact" becomes the output "proof", up to 256 MiB.
 * form         "report", "json" or "csv". show also takes the clients' "names", and "clients",
 *              "candidates", "center_names", "center_strings" and "center_cells" as in a result file.
 *
 * ARRAY
 * data         Points or a matrix, with a row for each client. A matrix that is a vector is condensed.
 *              A short series ends in NaN. With "channels" under "input", a row holds them one after
 *              another, before any NaN. For "gower", a missing cell is NaN and a category is a number.
 *              Strings come in the request instead, as "strings" and "candidate_strings".
 *              Under "dims", a row of bytes holds a point's bits, with a byte's lowest first. Or else
 *              the points are compressed sparse rows: "data" has the values of their cells,
 *              "data_columns" the cells' columns, and "data_starts" each row's first cell and then their number.
 * candidates   Points other than the clients, in any of these forms.
 * proof        For verify, the bytes of a tree.
 * proof_path   The bytes of a file's name: solve writes its tree there, and verify reads it. If no answer
 *              exists, solve writes the result file that proves it, at any effort. Otherwise it writes nothing.
 * path         The bytes of a file's name: show replaces that file, and has no output.
 *
 * The output "reply" is JSON. Its "arrays" gives the type and shape of each other output, which holds
 * int64_t, double or bytes. solve and load add "result" and "input". After a failure it holds "error",
 * with a "message" and a "kind": "input", "claim", "infeasible", "not-found", "memory", "file",
 * "cancelled" or "internal". Beside the kind "infeasible" stand "input" and a "result" with a
 * "certificate", which verify and show take as they do any other. The output "progress" is JSON too, and can
 * be read while the call runs.
 *
 * The library computes in the default floating-point mode, whatever the host has set, and leaves the
 * host's mode as it was. It cannot be unloaded, and it does not work in a child that is forked after it is loaded.
 */
#ifndef DUALFIT_H
#define DUALFIT_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A call's number is never 0, and never used twice. */
typedef uint64_t dualfit_call;

/* The types of an array's cells. */
enum { DUALFIT_FLOAT32, DUALFIT_FLOAT64, DUALFIT_INT32, DUALFIT_INT64, DUALFIT_BYTES };

typedef struct {
	const char *name;
	const void *cells; /* with no gaps, and aligned for their type */
	int64_t rows;
	int64_t columns; /* 0 for a vector */
	int32_t type;
	int32_t column_major; /* 1 for Fortran's order, which only a matrix of distances may have */
} dualfit_array;

enum {
	DUALFIT_RUNNING = 0,
	DUALFIT_DONE = 1,
	DUALFIT_FAILED = 2,   /* "reply" says why */
	DUALFIT_UNKNOWN = -1, /* there is no such call or output */
	DUALFIT_FORKED = -2   /* this process was forked after the library was loaded */
};

/*
 * Starts a call and stores its number. It returns DUALFIT_RUNNING, DUALFIT_FORKED, or DUALFIT_UNKNOWN if call
 * is NULL. A bad request fails later, as any other fault does. The arrays' cells are read in place, and
 * must not change or go away until the call is freed. The other arguments are copied.
 */
int dualfit_start(const char *operation, const char *request, const dualfit_array *arrays, int count, dualfit_call *call);

/* Waits until the call ends or the seconds pass, and returns its state. Negative seconds set no limit. */
int dualfit_wait(dualfit_call call, double seconds);

/* Asks the call to stop, and returns at once. A solve then ends with its best answer so far. */
void dualfit_cancel(dualfit_call call);

/*
 * Returns the size of an output in bytes, or a negative state. It copies the output to the buffer if
 * capacity is at least that size. Text has no closing NUL.
 */
int64_t dualfit_read(dualfit_call call, const char *output, void *buffer, int64_t capacity);

/* Cancels the call, waits for its end, and forgets it. Free a problem only after the calls that use it. */
void dualfit_free(dualfit_call call);

#ifdef __cplusplus
}
#endif

#endif
