//go:build cgo

// The functions of dualfit.h. Each keeps Go from a forked child, where its threads are gone, and
// from the host's floating-point mode, in which a bound could be false.

#include <fenv.h>
#include <unistd.h>

#include "_cgo_export.h"

static pid_t loading_process;
static fenv_t mode_at_loading;

static fenv_t enter_default_mode(void) {
	fenv_t host;
	fegetenv(&host);
	fesetenv(FE_DFL_ENV);
	return host;
}

// A thread inherits the mode of the one that creates it, and all of Go's descend from the one that its
// constructor creates. That constructor has no priority and is linked first, so it runs between these two.
__attribute__((constructor(101))) static void before_go_starts(void) {
	loading_process = getpid();
	mode_at_loading = enter_default_mode();
}

__attribute__((constructor)) static void after_go_starts(void) { fesetenv(&mode_at_loading); }

static int is_forked(void) { return getpid() != loading_process; }

int dualfit_start(const char *operation, const char *request, const dualfit_array *arrays, int count, dualfit_call *call) {
	if (is_forked()) return DUALFIT_FORKED;
	if (!call) return DUALFIT_UNKNOWN;
	fenv_t host = enter_default_mode();
	*call = dualfitGoStart((char *)operation, (char *)request, (dualfit_array *)arrays, count);
	fesetenv(&host);
	return DUALFIT_RUNNING;
}

int dualfit_wait(dualfit_call call, double seconds) {
	if (is_forked()) return DUALFIT_FORKED;
	fenv_t host = enter_default_mode();
	int state = dualfitGoWait(call, seconds);
	fesetenv(&host);
	return state;
}

void dualfit_cancel(dualfit_call call) {
	if (is_forked()) return;
	fenv_t host = enter_default_mode();
	dualfitGoCancel(call);
	fesetenv(&host);
}

int64_t dualfit_read(dualfit_call call, const char *output, void *buffer, int64_t capacity) {
	if (is_forked()) return DUALFIT_FORKED;
	fenv_t host = enter_default_mode();
	int64_t size = dualfitGoRead(call, (char *)output, buffer, capacity);
	fesetenv(&host);
	return size;
}

void dualfit_free(dualfit_call call) {
	if (is_forked()) return;
	fenv_t host = enter_default_mode();
	dualfitGoFree(call);
	fesetenv(&host);
}
