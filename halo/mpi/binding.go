//go:build mpi

package mpi

/*
#include <mpi.h>
#include <sched.h>
#include <time.h>

#include "handlers.h"

#if defined(OPEN_MPI)
#define LIBRARY "Open MPI"
#elif defined(MPICH_VERSION)
#define LIBRARY "MPICH"
#else
#define LIBRARY "MPI"
#endif

// MPI's handles are macros, which Go cannot name.

static int start(int *serialized, int *rank, int *size) {
	handlers ours = save_handlers();
	int level, code = MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &level);
	restore_handlers(&ours);
	if (code != MPI_SUCCESS) return code;
	*serialized = level >= MPI_THREAD_SERIALIZED;
	MPI_Comm_set_errhandler(MPI_COMM_WORLD, MPI_ERRORS_RETURN);
	MPI_Comm_rank(MPI_COMM_WORLD, rank);
	return MPI_Comm_size(MPI_COMM_WORLD, size);
}

static int allocate(int size, void **memory) { return MPI_Alloc_mem(size, MPI_INFO_NULL, memory); }

static int start_send(void *data, int size, int to, int tag, MPI_Request *request) {
	return MPI_Isend(data, size, MPI_BYTE, to, tag, MPI_COMM_WORLD, request);
}

static int start_receive(void *data, int size, int from, int tag, MPI_Request *request) {
	return MPI_Irecv(data, size, MPI_BYTE, from, tag, MPI_COMM_WORLD, request);
}

static int receive_now(void *data, int size, int from, int tag) {
	return MPI_Recv(data, size, MPI_BYTE, from, tag, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
}

static int start_heartbeat(int to, int tag, MPI_Request *request) {
	return MPI_Issend(NULL, 0, MPI_BYTE, to, tag, MPI_COMM_WORLD, request);
}

static int start_barrier(MPI_Request *request) { return MPI_Ibarrier(MPI_COMM_WORLD, request); }

typedef struct { int code, done, source, size; } outcome;

static outcome test(MPI_Request *request, int polls, int receiving) {
	outcome o = {MPI_SUCCESS};
	MPI_Status status;
	while (polls-- > 0 && !o.done && o.code == MPI_SUCCESS) o.code = MPI_Test(request, &o.done, &status);
	if (receiving && o.done && o.code == MPI_SUCCESS) o.code = MPI_Get_count(&status, MPI_BYTE, &o.size);
	return o;
}

static outcome probe(int tag) {
	outcome o = {MPI_SUCCESS};
	MPI_Status status;
	o.code = MPI_Iprobe(MPI_ANY_SOURCE, tag, MPI_COMM_WORLD, &o.done, &status);
	if (o.done && o.code == MPI_SUCCESS) {
		o.source = status.MPI_SOURCE;
		o.code = MPI_Get_count(&status, MPI_BYTE, &o.size);
	}
	return o;
}

static void abort_job(int code) { MPI_Abort(MPI_COMM_WORLD, code); }

static void sleep_or_yield(long nanoseconds) {
	struct timespec span = {0, nanoseconds};
	if (nanoseconds > 0) nanosleep(&span, NULL); else sched_yield();
}
*/
import "C"

import (
	"errors"
	"fmt"
	"time"
	"unsafe"
)

// Library is "Open MPI", "MPICH" (or a derivative) or "MPI", and empty in a build without.
const Library = C.LIBRARY

// request is a struct of its own, so that cgo sees no Go pointer beside the handle.
type request struct{ handle C.MPI_Request }

func describe(code C.int) error {
	if code == C.MPI_SUCCESS {
		return nil
	}
	var text [C.MPI_MAX_ERROR_STRING]C.char
	var length C.int
	C.MPI_Error_string(code, &text[0], &length)
	return fmt.Errorf("%s reports: %s", Library, C.GoStringN(&text[0], length))
}

func initialize() (rank, size int, err error) {
	var serialized, cRank, cSize C.int
	if code := C.start(&serialized, &cRank, &cSize); code != C.MPI_SUCCESS {
		return 0, 0, fmt.Errorf("MPI_Init_thread failed with code %d", code)
	}
	if serialized == 0 {
		return 0, 0, errors.New("this MPI lacks MPI_THREAD_SERIALIZED: build with one that supports threads")
	}
	return int(cRank), int(cSize), nil
}

func finalize()         { C.MPI_Finalize() }
func abortJob(code int) { C.abort_job(C.int(code)) }

// sleep sleeps for less than a second, more finely than Go's timers do. For 0 it yields the core.
func sleep(span time.Duration) { C.sleep_or_yield(C.long(span)) }

func allocate(size int) (mpiMemory, error) {
	var memory unsafe.Pointer
	if err := describe(C.allocate(C.int(size), &memory)); err != nil {
		return nil, fmt.Errorf("no memory is left for messages: %w", err)
	}
	return unsafe.Slice((*byte)(memory), size), nil
}

func (t mpiMemory) address() unsafe.Pointer { return unsafe.Pointer(unsafe.SliceData(t)) }

func (t mpiMemory) free() { C.MPI_Free_mem(t.address()) }

func (r *request) send(data mpiMemory, to, tag int) error {
	return describe(C.start_send(data.address(), C.int(len(data)), C.int(to), C.int(tag), &r.handle))
}

func (r *request) receive(data mpiMemory, from, tag int) error {
	return describe(C.start_receive(data.address(), C.int(len(data)), C.int(from), C.int(tag), &r.handle))
}

// sendHeartbeat starts an empty message, which ends only when the peer has received it.
func (r *request) sendHeartbeat(to, tag int) error {
	return describe(C.start_heartbeat(C.int(to), C.int(tag), &r.handle))
}

func (r *request) barrier() error { return describe(C.start_barrier(&r.handle)) }

// test polls up to so many times. The size is that of a received message.
func (r *request) test(polls int, receiving bool) (done bool, size int, err error) {
	var flag C.int
	if receiving {
		flag = 1
	}
	o := C.test(&r.handle, C.int(polls), flag)
	return o.done != 0, int(o.size), describe(o.code)
}

// probe looks for a message from any rank.
func probe(tag int) (found bool, from, size int, err error) {
	o := C.probe(C.int(tag))
	return o.done != 0, int(o.source), int(o.size), describe(o.code)
}

// receiveNow blocks, so it is only for a short message that probe has found.
func receiveNow(data mpiMemory, from, tag int) error {
	return describe(C.receive_now(data.address(), C.int(len(data)), C.int(from), C.int(tag)))
}
