/* adapter.c - the state of an adapter, which processes share. */
#include "tests/rigs/adapter.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/macros.h"

struct adapter *adapter_map(const char *folder, bool create)
{
	void *memory = MAP_FAILED;
	char path[PATH_MAX];
	int fd;

	snprintf(path, sizeof(path), "%s/adapter", folder);
	fd = open(path, O_RDWR | O_CLOEXEC | (create ? O_CREAT : 0), 0666);
	if (fd < 0)
		return NULL;
	if (ftruncate(fd, sizeof(struct adapter)) == 0)
		memory = mmap(NULL, sizeof(struct adapter), PROT_READ | PROT_WRITE, MAP_SHARED, fd,
			      0);
	close(fd);
	return memory == MAP_FAILED ? NULL : memory;
}

struct sim_module *adapter_module(struct rig *rig)
{
	return &rig->expander.module;
}

void adapter_note_transfer(struct adapter *adapter, struct rig *rig, nsec_t start, nsec_t end)
{
	nsec_t changed_at = rig->changed_at;

	adapter->transfers++;
	if (!adapter->began_at)
		adapter->began_at = start;
	rig->time = MAX(rig->time, end);
	rig_note_changes(rig, rig->time);
	if (!adapter->first_change_at && rig->changed_at != changed_at)
		adapter->first_change_at = rig->changed_at;
}
