/* source.c - something that gives a value from time to time. */
#include "clients/glyphkiosk/source.h"

#include <stdlib.h>
#include <string.h>

#include "base/log.h"

/* After one failure, another is news only if the source has worked, or failed, for this long. */
#define QUIET_TIME (10 * 60 * SECOND)

void tick_again_by(struct tick *tick, nsec_t when)
{
	tick->next = MIN(tick->next, when);
}

nsec_t tick_next_multiple(const struct tick *tick, nsec_t interval)
{
	return tick->now + interval - tick->wall % interval;
}

void source_refresh(struct source *source, struct tick *tick)
{
	if (tick->now >= source->due)
		source->sample(source, tick);
	tick_again_by(tick, source->due);
}

void source_release(struct source *source)
{
	if (source->stop)
		source->stop(source);
	free(source->text);
}

static void report(const struct source *source, enum log_level level, const char *news)
{
	log_write(source->optional ? LEVEL_INFO : level, "{%s%s%s}: %s", source->name,
		  *source->argument ? " " : "", source->argument, news);
}

static void set_known(struct source *source, struct value value)
{
	if (source->failure_logged)
		report(source, LEVEL_NOTICE, "works again");
	source->failure_logged = false;
	source->value = value;
	source->value.state = VALUE_KNOWN;
	source->samples++;
}

void source_set_number(struct source *source, double number)
{
	set_known(source, (struct value){ .number = number });
}

void source_set_text(struct source *source, const char *text, size_t length, nsec_t now)
{
	char *copy;

	while (length > 0 && (unsigned char)text[length - 1] <= ' ')
		length--;
	copy = realloc(source->text, length + 1);
	if (!copy) {
		source_fail(source, "out of memory", now);
		return;
	}
	memcpy(copy, text, length);
	copy[length] = '\0';
	source->text = copy;
	set_known(source, (struct value){ .text = copy, .length = length });
}

void source_fail(struct source *source, const char *cause, nsec_t now)
{
	if (source->value.state != VALUE_FAILED)
		source->failing_since = now;
	if (!source->failure_logged &&
	    (now >= source->quiet_until || now - source->failing_since >= QUIET_TIME)) {
		report(source, LEVEL_WARNING, cause);
		source->failure_logged = true;
	}
	source->quiet_until = now + QUIET_TIME;
	source->value = (struct value){ .state = VALUE_FAILED };
	source->samples++;
}
