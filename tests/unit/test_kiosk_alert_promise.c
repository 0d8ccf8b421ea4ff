/*
 * test_kiosk_alert_promise.c - the promise that only a good value clears an alert, under random
 * events.
 *
 * Sensors report through a file or a broker, which the test plays in place of mqtt_client.c. The
 * viewer sees only the screens that are alerts.
 */
#include <stdlib.h>
#include <string.h>

#include "clients/glyphkiosk/io/mqtt_client.h"
#include "clients/glyphkiosk/runtime.h"
#include "tests/unit/kiosk_bench.h"

#define SEEDS	    200
#define EVENTS	    80
#define SENSORS_MAX 4

/* Within this, a file is read again. */
#define SAMPLE_TIME SECOND

static const struct setting {
	const char *screen, *source;
	int sensors;
	bool names_them; /* else it is one alert for all */
} settings[] = {
	{ "AlertIf={v a} > 80\nLine=!", "[file v]\nPath=v", 1 },
	{ "ScreenPerItem={v}\nAlertIf={item | column 2 =} > 80\nLine=!{item.name}",
	  "[file v]\nPath=v", SENSORS_MAX, true },
	{ "AlertIf={v level} > 80\nLine=!", "[mqtt v]\nTopic=a", 1 },
	{ "AlertIf={v level} > 80\nLine=!", "[mqtt v]\nTopic=+", SENSORS_MAX },
	{ "ScreenPerItem={v}\nAlertIf={item level} > 80\nLine=!{item.name}", "[mqtt v]\nTopic=+",
	  SENSORS_MAX, true },
};

enum reading {
	READING_LOW,
	READING_HIGH,
	READING_SPOILT,
};

static struct {
	unsigned seed;
	const struct setting *setting;
	nsec_t delay;
	const struct mqtt_client_handlers *handlers; /* NULL until the kiosk connects */
	void *context;
	nsec_t silent_since; /* the source has failed, and nothing has come; or NEVER */

	struct played_sensor {
		bool is_high;	 /* by its last good value */
		nsec_t since;	 /* that has been so */
		bool must_be_up; /* it has been high for the delay */
		bool was_up;
	} sensors[SENSORS_MAX];
} play;

static int falls, notices;

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl*): the names that ld --wrap asks for */
__typeof__(mqtt_client_load_library) __wrap_mqtt_client_load_library;
__typeof__(mqtt_client_new) __wrap_mqtt_client_new;
__typeof__(mqtt_client_free) __wrap_mqtt_client_free;
__typeof__(mqtt_topic_is_valid) __wrap_mqtt_topic_is_valid;
__typeof__(mqtt_message_matches) __wrap_mqtt_message_matches;

const char *__wrap_mqtt_client_load_library(void)
{
	return NULL;
}

struct mqtt_client *__wrap_mqtt_client_new(struct event_base *loop,
					   const struct mqtt_client_settings *wanted,
					   const struct mqtt_client_handlers *handlers,
					   void *context, char *reason, size_t size)
{
	play.handlers = handlers;
	play.context = context;
	return (struct mqtt_client *)&play;
}

void __wrap_mqtt_client_free(struct mqtt_client *client)
{
}

bool __wrap_mqtt_topic_is_valid(const char *topic, bool to_publish)
{
	return true;
}

bool __wrap_mqtt_message_matches(const struct mqtt_message *message, const char *filter)
{
	return true;
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl*) */

static int random_below(int limit)
{
	return rand_r(&play.seed) % limit;
}

static bool is_mqtt(void)
{
	return strstr(play.setting->source, "mqtt");
}

/* Some loads change the source's section, or the screen's place in the file. */
static void load(bool is_first)
{
	static const char *const extras[] = { "", "", "MaxAge=20", "KeepFor=5" };
	char file[400];

	snprintf(file, sizeof(file),
		 "%s[screen s]\nPriority=hidden\nAlertDelay=%d\n%s\n%s\nMaxSize=99\n%s",
		 random_below(2) ? "[screen other]\nLine=x\n" : "", (int)(play.delay / SECOND),
		 play.setting->screen, play.setting->source, extras[random_below(4)]);
	play.handlers = NULL;
	if (is_first)
		bench_show(10, 2, file);
	else
		bench_reload(file);
	while (is_mqtt() && !play.handlers)
		assert_int_equal(event_base_loop(bench.host.loop, EVLOOP_ONCE), 0);
	play.silent_since = NEVER;
}

/* Makes up a sensor's next reading, and notes what follows from it. */
static const char *take_reading(int index)
{
	static const char *const texts[] = { [READING_LOW] = "10", "95", "N/A" };
	struct played_sensor *sensor = &play.sensors[index];
	enum reading reading = random_below(2) ? sensor->is_high : (enum reading)random_below(3);

	if (reading != READING_SPOILT && sensor->is_high != (reading == READING_HIGH))
		*sensor = (struct played_sensor){ !sensor->is_high, bench.tick.now,
						  .was_up = sensor->was_up };
	if (reading == READING_HIGH && bench.tick.now >= sensor->since + SAMPLE_TIME + play.delay)
		sensor->must_be_up = true;
	return texts[reading];
}

static void write_file(void)
{
	int first = random_below(SENSORS_MAX);
	char text[64] = "";

	for (int i = 0; i < play.setting->sensors; i++) {
		int index = (first + i) % play.setting->sensors;

		snprintf(text + strlen(text), 16, "%c=%s\n", 'a' + index, take_reading(index));
	}
	bench_write("v", text);
}

static void publish(void)
{
	static const char *const others[] = { "battery=5", "<html>", "", "{\"level\":" };
	int index = random_below(play.setting->sensors);
	char topic[] = { (char)('a' + index), '\0' };
	char payload[32];

	if (random_below(5) == 0)
		snprintf(payload, sizeof(payload), "%s", others[random_below(4)]);
	else
		snprintf(payload, sizeof(payload), "level=%s", take_reading(index));
	play.handlers->message(
		play.context,
		&(struct mqtt_message){ topic, payload, strlen(payload), MQTT_TRANSIENT });
}

static void cause_event(void)
{
	int event = random_below(10);

	if (event == 0) {
		load(false);
	} else if (event <= 2) {
		play.silent_since = MIN(play.silent_since, bench.tick.now);
		bench_write("v", "");
		bench_write("v", NULL);
		if (is_mqtt())
			play.handlers->lost(play.context, "the link is cut");
	} else {
		play.silent_since = NEVER;
		if (is_mqtt())
			publish();
		else if (event == 3)
			bench_write("v", "Bad gateway");
		else
			write_file();
	}
	bench_update();
}

/* The pictures of the alerts and of the notice, each as it is when its turn comes. */
static void look(char *seen, size_t size)
{
	char id[16];

	*seen = '\0';
	for (unsigned i = 1; i <= bench.paper.server.screens_added; i++) {
		snprintf(id, sizeof(id), "s%u", i);
		if (!paper_priority(&bench.paper, id) ||
		    strcmp(paper_priority(&bench.paper, id), "hidden") == 0)
			continue;
		bench_turn(id);
		if (paper_picture(&bench.paper, id)[1] == '!')
			assert_string_equal(paper_priority(&bench.paper, id), "alert");
		snprintf(seen + strlen(seen), size - strlen(seen), "%s",
			 paper_picture(&bench.paper, id));
	}
}

static void check(void)
{
	bool any_cleared = false, any_fell = false;
	char seen[512];

	look(seen, sizeof(seen));
	for (int i = 0; i < play.setting->sensors; i++) {
		struct played_sensor *sensor = &play.sensors[i];
		char mark[] = { '!', play.setting->names_them ? (char)('a' + i) : '\0', '\0' };
		bool is_up = strstr(seen, mark);
		bool is_cleared = !sensor->is_high && bench.tick.now >= sensor->since + play.delay;

		assert_true(is_up || !sensor->must_be_up);
		if (play.setting->names_them && sensor->was_up && !is_up)
			assert_true(is_cleared);
		any_cleared |= is_cleared;
		any_fell |= sensor->was_up && !is_up;
		sensor->was_up = is_up;
	}
	assert_true(any_cleared || !any_fell);
	falls += any_fell;
	if (bench.tick.now - play.silent_since > play.delay + 10 * SECOND) {
		assert_contains(seen, "No data: s");
		notices++;
	}
}

static void an_alert_goes_down_only_after_a_good_value_that_clears_it(void **state)
{
	for (unsigned seed = 0; seed < SEEDS; seed++) {
		memset(&play, 0, sizeof(play));
		play.seed = seed;
		play.setting = &settings[seed % ARRAY_SIZE(settings)];
		play.delay = random_below(2) * random_below(8) * SECOND;
		bench_write("v", "");
		load(true);
		for (int i = 0; i < EVENTS; i++) {
			captured_log_reset();
			cause_event();
			for (int seconds = random_below(8) ? 1 : 25; seconds > 0; seconds--) {
				bench_wait(SAMPLE_TIME);
				check();
			}
		}
	}
	assert_true(falls > SEEDS && notices > SEEDS);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		BENCH_TEST(an_alert_goes_down_only_after_a_good_value_that_clears_it),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
