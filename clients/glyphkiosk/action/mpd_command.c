/* mpd_command.c - the kind of action that steers the player of an [mpd] section. */
#include <string.h>

#include "clients/glyphkiosk/action/action.h"
#include "clients/glyphkiosk/source/mpd.h"

#define VOLUME_MAX 100

static const struct player_command {
	const char *word;
	const char *command, *argument; /* for MPD */
	bool plays_if_silent;
} commands[] = {
	{ "play", "play" }, { "pause", "pause", "1" }, { "toggle", "pause", "1", true },
	{ "stop", "stop" }, { "next", "next" },	       { "previous", "previous" },
};

struct mpd_action {
	struct kiosk_action action;
	const char *text, *player_name;
	struct kiosk_source *player;
	struct player_command command;
	struct mpd_client_request request;
};

static const struct schema_key keys[] = {
	{ "Mpd", KEY_STRING, offsetof(struct mpd_action, text), "" },
	{ "Player", KEY_STRING, offsetof(struct mpd_action, player_name) },
	{ NULL },
};

static struct mpd_action *mpd_action_of(struct kiosk_action *action)
{
	return container_of(action, struct mpd_action, action);
}

/* Reads "40", "+5" or "-5". */
static bool read_volume(const char *text, struct player_command *command)
{
	const char *digits = text + (*text == '+' || *text == '-');
	int volume;

	*command = (struct player_command){ .command = digits > text ? "volume" : "setvol",
					    .argument = text };
	return scan_digits(&digits, &volume) && !*digits && volume <= VOLUME_MAX;
}

static bool read_command(struct mpd_action *mpd)
{
	const struct action_range *range = &mpd->action.range;
	const char *text = mpd->text;

	for (size_t i = 0; i < ARRAY_SIZE(commands) && !range->start; i++) {
		mpd->command = commands[i];
		if (strcasecmp(text, commands[i].word) == 0)
			return true;
	}
	if (!scan_word(&text, "volume"))
		return false;
	scan_blanks(&text);
	if (!range->start)
		return read_volume(text, &mpd->command);
	mpd->command = (struct player_command){ .command = "setvol",
						.argument = mpd->action.state.number };
	return strcmp(text, ACTION_NUMBER_MARK) == 0 && range->min >= 0 &&
	       range->max <= VOLUME_MAX && range->decimals == 0;
}

static void find_player(struct mpd_action *mpd, struct kiosk_loader *loader,
			struct kiosk_source *sources)
{
	struct spelling spelling = { .word = mpd->player_name ? mpd->player_name : "" };
	int count = 0;

	for (struct kiosk_source *source = sources; source; source = source->next) {
		if (source->kind != &mpd_source_kind)
			continue;
		spelling_offer(&spelling, source->name);
		if (!mpd->player_name || strcasecmp(source->name, mpd->player_name) == 0) {
			mpd->player = source;
			count++;
		}
	}
	if (count == 1)
		mpd->player->used = true;
	else if (mpd->player_name)
		loader_fail_unknown(loader, "[mpd] section", &spelling);
	else if (count == 0)
		loader_fail(loader, "Mpd needs a section for the player, such as [mpd player]");
	else
		loader_fail(loader, "there are several [mpd] sections, so name one with Player");
}

static void on_done(struct mpd_client_request *request, const char *failure)
{
	action_finish(&container_of(request, struct mpd_action, request)->action, failure, NULL);
}

static void set_up(struct kiosk_action *action, struct kiosk_loader *loader,
		   const struct ini_section *section, struct kiosk_source *sources)
{
	struct mpd_action *mpd = mpd_action_of(action);

	loader->line = ini_line(section, "Mpd");
	if (!read_command(mpd))
		loader_fail(
			loader, "Mpd cannot be \"%s\": %s", mpd->text,
			action->range.start
				? "with a Value it must be \"volume {value}\", in whole steps from 0 to 100"
				: "it must be play, pause, toggle, stop, next, previous, or volume and 40, +5 or -5");
	loader->line = ini_line(section, mpd->player_name ? "Player" : "Mpd");
	find_player(mpd, loader, sources);
}

static void start(struct kiosk_action *action)
{
	struct mpd_action *mpd = mpd_action_of(action);

	mpd->request =
		(struct mpd_client_request){ mpd->command.command, mpd->command.argument, on_done };
	/* MPD's own toggle does nothing while it is stopped. */
	if (mpd->command.plays_if_silent && !mpd_source_is_playing(mpd->player))
		mpd->request = (struct mpd_client_request){ "play", NULL, on_done };
	mpd_source_send(mpd->player, &mpd->request);
}

static void withdraw(struct kiosk_action *action)
{
	struct mpd_action *mpd = mpd_action_of(action);

	if (mpd->player)
		mpd_source_withdraw(mpd->player, &mpd->request);
}

const struct action_kind mpd_action_kind = {
	.key = "Mpd",
	.size = sizeof(struct mpd_action),
	.keys = keys,
	.queues = true,
	.set_up = set_up,
	.start = start,
	.close = withdraw,
};
