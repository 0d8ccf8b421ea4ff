/* status_list.h - exit statuses or HTTP statuses, as a key lists them: "4, 8-15". */
#pragma once

#include "clients/glyphkiosk/common/loader.h"

/* Reports the key if the section has it, and it is no such list of statuses within the bounds. */
void status_list_check(struct kiosk_loader *loader, const struct ini_section *section,
		       const char *key, int min, int max);

bool status_list_has(const char *list, long status);
