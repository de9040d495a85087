//go:build cgo

#define _GNU_SOURCE

#include <malloc.h>
#include <pthread.h>
#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

enum { exit_bad_input = 2, thread_stack = 512 << 10 };

// The least limits in KiB, and what the advice adds to them, as in nocgo_linux.go.
enum { least_address_space = 1400000, least_data = 150000, margin = 100000 };

// limited tells whether the resource has a limit, and ends the process if that is too low.
static int limited(int resource, char option, unsigned long least) {
	struct rlimit limit;
	if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return 0;
	unsigned long kibibytes = limit.rlim_cur >> 10;
	if (kibibytes >= least) return 1;
	fprintf(stderr, "error: ulimit -%c %lu is too low for any run: it counts memory that Go's runtime reserves and never uses; "
		"raise it to %lu plus the memory that --dry-run shows\n", option, kibibytes, least + margin);
	_exit(exit_bad_input);
}

__attribute__((constructor)) static void fit_limits(void) {
	int address_space = limited(RLIMIT_AS, 'v', least_address_space);
	int data = limited(RLIMIT_DATA, 'd', least_data);
	if (!address_space && !data) return;
#ifdef M_ARENA_MAX
	mallopt(M_ARENA_MAX, 1);
#endif
	pthread_attr_t attributes;
	pthread_attr_init(&attributes);
	pthread_attr_setstacksize(&attributes, thread_stack);
	pthread_setattr_default_np(&attributes);
	pthread_attr_destroy(&attributes);
}
