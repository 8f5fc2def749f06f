/*
 * Chooses two centres among six points, and has the answer verified. From the repository's root:
 *
 *     go build -buildmode=c-shared -o libdualfit.so ./cmd/libdualfit
 *     cc -I cmd/libdualfit cmd/libdualfit/example/example.c -L . -ldualfit -o example
 *     LD_LIBRARY_PATH=. ./example
 */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "dualfit.h"

enum { POINTS = 6, K = 2 };

/* run returns a call that is done, or ends the program with the library's reason. */
static dualfit_call run(const char *operation, const char *request, const dualfit_array *arrays, int count) {
	dualfit_call call = 0;
	dualfit_start(operation, request, arrays, count, &call);
	if (dualfit_wait(call, -1) != DUALFIT_DONE) {
		char reply[1024] = "";
		dualfit_read(call, "reply", reply, sizeof reply - 1);
		fprintf(stderr, "%s failed: %s\n", operation, reply);
		exit(1);
	}
	return call;
}

int main(void) {
	const double points[POINTS][2] = {{0, 0}, {1, 0}, {2, 0}, {8, 8}, {9, 9}, {10, 10}};
	const dualfit_array data = {.name = "data", .cells = points, .rows = POINTS, .columns = 2, .type = DUALFIT_FLOAT64};

	dualfit_call solve = run("solve", "{\"input\": {\"metric\": \"euclidean\"}, \"options\": {\"k\": 2}}", &data, 1);
	int64_t centers[K], labels[POINTS];
	double dual[POINTS];
	char reply[2048] = "";
	dualfit_read(solve, "centers", centers, sizeof centers);
	dualfit_read(solve, "labels", labels, sizeof labels);
	dualfit_read(solve, "dual", dual, sizeof dual);
	dualfit_read(solve, "reply", reply, sizeof reply - 1);
	dualfit_free(solve);
	printf("%s\n", reply);

	/* A real program would take the cost and the bound from the reply, with a JSON library. */
	const char *claims = "{\"options\": {\"k\": 2}, \"result\": {\"cost\": 6, \"lower_bound\": 6, \"stop\": \"optimal\"}}";
	const dualfit_array evidence[] = {
		data,
		{.name = "centers", .cells = centers, .rows = K, .type = DUALFIT_INT64},
		{.name = "labels", .cells = labels, .rows = POINTS, .type = DUALFIT_INT64},
		{.name = "dual", .cells = dual, .rows = POINTS, .type = DUALFIT_FLOAT64},
	};
	dualfit_free(run("verify", claims, evidence, 4));
	printf("Verified: centres %" PRId64 " and %" PRId64 " are the best possible.\n", centers[0], centers[1]);
	return 0;
}
