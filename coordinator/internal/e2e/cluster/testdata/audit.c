// Preloaded into a rank, this ends the job if MPI is handed a buffer that did not come from
// MPI_Alloc_mem. At the end it reports the messages that it saw and the memory that was allocated.

#include <mpi.h>
#include <stdio.h>
#include <unistd.h>

enum { most_blocks = 4096, exit_untracked = 99 };

static struct { const char *start; long size; } blocks[most_blocks];
static long block_count, allocated, messages;

int MPI_Alloc_mem(MPI_Aint size, MPI_Info info, void *result) {
	int code = PMPI_Alloc_mem(size, info, result);
	if (code == MPI_SUCCESS && block_count < most_blocks) {
		blocks[block_count].start = *(char **)result;
		blocks[block_count++].size = size;
		allocated += size;
	}
	return code;
}

int MPI_Free_mem(void *start) {
	for (long i = 0; i < block_count; i++) {
		if (blocks[i].start == start) blocks[i].size = 0;
	}
	return PMPI_Free_mem(start);
}

static void audit(const char *call, const char *start, int count, MPI_Datatype type) {
	int width;
	PMPI_Type_size(type, &width);
	long size = (long)count * width;
	messages++;
	if (size == 0) return;
	for (long i = 0; i < block_count; i++) {
		if (start >= blocks[i].start && start + size <= blocks[i].start + blocks[i].size) return;
	}
	fprintf(stderr, "audit: %s got %ld untracked bytes\n", call, size);
	_exit(exit_untracked);
}

#define AUDITED(call, Buffer, Last) \
	int call(Buffer data, int count, MPI_Datatype type, int peer, int tag, MPI_Comm comm, Last last) { \
		audit(#call, data, count, type); \
		return P##call(data, count, type, peer, tag, comm, last); \
	}

AUDITED(MPI_Isend, const void *, MPI_Request *)
AUDITED(MPI_Issend, const void *, MPI_Request *)
AUDITED(MPI_Irecv, void *, MPI_Request *)
AUDITED(MPI_Recv, void *, MPI_Status *)

int MPI_Finalize(void) {
	fprintf(stderr, "audit: %ld messages, %ld bytes\n", messages, allocated);
	return PMPI_Finalize();
}
