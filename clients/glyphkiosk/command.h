/* command.h - the sources that run a shell command: at an interval, or as a stream of lines. */
#pragma once

#include "clients/glyphkiosk/loader.h"
#include "clients/glyphkiosk/source.h"

/* Each reads its section and returns the source, having started nothing. NULL after a report. */
struct source *command_read(struct loader *loader, const struct ini_section *section,
			    const char *name);
struct source *stream_read(struct loader *loader, const struct ini_section *section,
			   const char *name);
