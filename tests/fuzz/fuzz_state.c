/* fuzz_state.c - any bytes as a state file: restored, shown, and written again. */
#include <assert.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "base/os/log.h"
#include "core/core.h"
#include "state/decode.h"
#include "state/encode.h"
#include "state/format.h"

#define UPTIME 100

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Makes each "sum=????????" right, or no change would get past it. */
static void seal(char *text)
{
	static const char blank[] = "\n" STATE_SUM "????????";

	for (char *sum; (text = strstr(text, "[kept]\n")) && (sum = strstr(text, blank));
	     text = sum) {
		char digits[9];

		snprintf(digits, sizeof(digits), "%08" PRIx32,
			 hash_bytes(HASH_START, text, (size_t)(sum + 1 - text)));
		memcpy(strchr(sum, '?'), digits, 8);
	}
}

static void watch(struct core *core, nsec_t now)
{
	for (int i = 0; i < 40 && now != NEVER; i++) {
		nsec_t next = core_update(core, now).next;

		assert(next > now);
		if (i % 10 == 9)
			core_press(core, i % 20 == 9 ? "Right" : "Enter", now);
		else
			now = next;
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const char config[] = "[server]\nDriver=text\n[limits]\nMaxKeptScreens=3\n";
	struct ini *file = ini_parse("fuzz", config, strlen(config), INI_SETTINGS);
	char *text = memcpy(calloc(1, size + 1), data, size);
	struct server_settings settings;
	struct devices *devices;

	log_configure(LEVEL_CRITICAL, TO_STDERR);
	settings_load(&settings, file);
	devices = devices_new(&settings, file);
	seal(text);

	/* Whatever was accepted in the first round must be whole in the second. */
	for (int round = 0; round < 2; round++) {
		struct core *core = core_new(&settings, devices, SECOND);
		size_t memory_at_start = core->model.account.used;
		struct state_outcome outcome = state_decode(&core->kept, text, size, UPTIME);

		assert(round == 0 || !(outcome.damaged || outcome.other_version));
		free(text);
		text = state_encode(&core->kept, SECOND, UPTIME);
		size = strlen(text);
		watch(core, SECOND);
		kept_clear(&core->kept);
		assert(core->model.account.used == memory_at_start);
		core_free(core);
	}
	free(text);
	devices_free(devices);
	ini_free(file);
	return 0;
}
