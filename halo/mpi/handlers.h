// MPICH puts a handler of its own on SIGUSR1, and other layers do so on further
// signals. It would run on a goroutine's stack, which Go's runtime takes for a crash.
// So whatever handled a signal before MPI started handles it afterwards too.

#include <signal.h>

enum { ordinary_signals = 32 };

typedef struct { struct sigaction of[ordinary_signals]; } handlers;

static handlers save_handlers(void) {
	handlers saved = {0};
	for (int number = 1; number < ordinary_signals; number++) sigaction(number, NULL, &saved.of[number]);
	return saved;
}

static void restore_handlers(const handlers *saved) {
	for (int number = 1; number < ordinary_signals; number++) {
		if (saved->of[number].sa_handler != SIG_DFL) sigaction(number, &saved->of[number], NULL);
	}
}
