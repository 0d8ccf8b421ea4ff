/* sample.h - --sample: prints each source's fields once. */
#pragma once

#include "clients/glyphkiosk/config/config.h"

/* Takes the config over. Returns the exit status, which is a failure if any source gave nothing. */
int sample_run(struct kiosk_config *config, const char *root);
