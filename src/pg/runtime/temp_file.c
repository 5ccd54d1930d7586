/* The host's files are the server's: under temp_file_limit, and removed when a query fails. */
#include "pg/server.h"

#include "storage/buffile.h"

#include "pg/runtime/run.h"

static BufFile *
seek(HostFile *file, int64_t offset)
{
	if (BufFileSeek((BufFile *) file, 0, offset, SEEK_SET) != 0)
		ereport(ERROR, errcode(ERRCODE_IO_ERROR), errmsg("could not seek in a temporary file"));
	return (BufFile *) file;
}

HostFile *
host_file_create(void)
{
	MemoryContext outer = MemoryContextSwitchTo(current_run->context);
	BufFile *file = BufFileCreateTemp(false);

	MemoryContextSwitchTo(outer);
	return (HostFile *) file;
}

void
host_file_write(HostFile *file, int64_t offset, const void *data, size_t size)
{
	BufFileWrite(seek(file, offset), unconstify(void *, data), size);
}

void
host_file_read(HostFile *file, int64_t offset, void *data, size_t size)
{
	if (BufFileRead(seek(file, offset), data, size) != size)
		ereport(ERROR, errcode(ERRCODE_IO_ERROR),
		        errmsg("could not read the edges back from a temporary file"));
}

void
host_file_close(HostFile *file)
{
	BufFileClose((BufFile *) file);
}
