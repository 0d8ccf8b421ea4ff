/* file.h - a file's text: {file PATH}, or a [file] section, which has more settings. */
#pragma once

#include "clients/glyphkiosk/source/source.h"

/* The source in `list` for {file PATH}, which is added if there is none. NULL after a report. */
struct kiosk_source *file_source(struct kiosk_loader *loader, struct kiosk_source **list,
				 const char *path, nsec_t interval);
