/* item_options.c - the options of menu items. */
#include "protocol/item_options.h"

#include <errno.h>
#include <limits.h>
#include <string.h>

#include "base/text/number.h"

#define ALPHA_LENGTH_MAX 1000

#define AT(member) offsetof(struct item, member)
#define FOR(type)  (1U << ITEM_##type)
#define FOR_ALL	   (~0U)

enum item_status {
	ACCEPTED, /* or wrong, and answered already */
	UNREADABLE,
	/* The same reply, and then the value is taken for the next option, as in LCDd. */
	UNREADABLE_AND_KEPT,
	OUT_OF_RANGE,
	REFUSED,
};

struct item_change {
	const struct request *request;
	struct item *item;
	void *member;
	const char *value;
};

struct item_option {
	const char *name;
	unsigned types;
	enum item_status (*set)(const struct item_change *change);
	size_t offset;
	bool restarts_edit;
};

static enum item_status set_bool(const struct item_change *change)
{
	static const char *const names[] = { "false", "true" };
	int value = name_index(names, ARRAY_SIZE(names), change->value);

	if (value < 0)
		return UNREADABLE;
	*(bool *)change->member = value;
	return ACCEPTED;
}

/* Too large a number is no error to LCDd; here it gives the largest there is. */
static bool read_int(const char *word, int *number)
{
	int64_t wide = strchr(word, '-') ? INT_MIN : INT_MAX;

	if (number_strict(word, &wide) == -EINVAL)
		return false;
	*number = (int)CLAMP(wide, INT_MIN, INT_MAX);
	return true;
}

static enum item_status set_int(const struct item_change *change)
{
	return read_int(change->value, change->member) ? ACCEPTED : UNREADABLE;
}

static enum item_status set_max_length(const struct item_change *change)
{
	int length;

	if (!read_int(change->value, &length))
		return UNREADABLE;
	if (length < 0 || length > ALPHA_LENGTH_MAX)
		return OUT_OF_RANGE;
	change->item->max = length;
	return ACCEPTED;
}

static enum item_status set_checkbox(const struct item_change *change)
{
	int value = name_index(checkbox_names, ARRAY_SIZE(checkbox_names), change->value);

	if (value < 0)
		return UNREADABLE;
	change->item->value = value;
	return ACCEPTED;
}

static enum item_status store_string(const struct item_change *change, const char *value)
{
	return account_replace(change->item->tree->account, change->member, value) ? ACCEPTED
										   : REFUSED;
}

static enum item_status set_string(const struct item_change *change)
{
	return store_string(change, change->value);
}

static enum item_status store_label(const struct item_change *change, struct label label)
{
	return label_assign(change->member, label, change->item->tree->account) ? ACCEPTED
										: REFUSED;
}

static enum item_status set_label(const struct item_change *change)
{
	return store_label(change, request_label(change->request, change->value));
}

static enum item_status set_ring_strings(const struct item_change *change)
{
	const char *string = change->value;
	struct label all = request_text(change->request, string, strcspn(string, "\t"));

	while ((string = strchr(string, '\t'))) {
		string++;
		all.length += request_cell(change->request, RING_SEPARATOR).length;
		all.length += request_text(change->request, string, strcspn(string, "\t")).length;
	}
	return store_label(change, all);
}

static enum item_status set_result(const struct item_change *change)
{
	static const char *const names[] = { "none", "close", "quit" };
	static const char *const links[] = { LINK_NONE, LINK_CLOSE, LINK_QUIT };
	int result = name_index(names, ARRAY_SIZE(names), change->value);

	return result < 0 ? UNREADABLE_AND_KEPT : store_string(change, links[result]);
}

static bool find_link(const struct item_change *change, const char *role)
{
	static const char *const special[] = { LINK_NONE, LINK_CLOSE, LINK_QUIT };
	const struct request *request = change->request;

	if (name_index(special, ARRAY_SIZE(special), change->value) >= 0 ||
	    menu_find_target(request->core->menu, request->client, change->value))
		return true;
	reply_error(request, "Cannot find %s '%s' for item '%s'", role, change->value,
		    change->item->id);
	return false;
}

static enum item_status set_prev(const struct item_change *change)
{
	return find_link(change, "predecessor") ? set_string(change) : ACCEPTED;
}

static enum item_status set_next(const struct item_change *change)
{
	if (!find_link(change, "successor"))
		return ACCEPTED;
	if (change->item->type != ITEM_MENU)
		return set_string(change);
	reply_error(change->request, "Cannot set successor of '%s': wrong type 'menu'",
		    change->item->id);
	return ACCEPTED;
}

static const struct item_option options[] = {
	{ "-text", FOR_ALL, set_label, AT(text) },
	{ "-is_hidden", FOR_ALL, set_bool, AT(hidden) },
	{ "-prev", FOR_ALL, set_prev, AT(prev) },
	{ "-next", FOR_ALL, set_next, AT(next) },
	{ "-menu_result", FOR(ACTION), set_result, AT(next) },
	{ "-value", FOR(CHECKBOX), set_checkbox },
	{ "-value", FOR(RING) | FOR(SLIDER) | FOR(NUMERIC), set_int, AT(value), true },
	{ "-value", FOR(ALPHA) | FOR(IP), set_string, AT(string), true },
	{ "-allow_gray", FOR(CHECKBOX), set_bool, AT(allow_gray) },
	{ "-strings", FOR(RING), set_ring_strings, AT(strings) },
	{ "-minvalue", FOR(SLIDER) | FOR(NUMERIC), set_int, AT(min), true },
	{ "-maxvalue", FOR(SLIDER) | FOR(NUMERIC), set_int, AT(max) },
	{ "-stepsize", FOR(SLIDER), set_int, AT(step) },
	{ "-mintext", FOR(SLIDER), set_label, AT(min_text) },
	{ "-maxtext", FOR(SLIDER), set_label, AT(max_text) },
	{ "-minlength", FOR(ALPHA), set_int, AT(min) },
	{ "-maxlength", FOR(ALPHA), set_max_length },
	{ "-password_char", FOR(ALPHA), set_label, AT(password_char) },
	{ "-allow_caps", FOR(ALPHA), set_bool, AT(allow_caps) },
	{ "-allow_noncaps", FOR(ALPHA), set_bool, AT(allow_noncaps) },
	{ "-allow_numbers", FOR(ALPHA), set_bool, AT(allow_numbers) },
	{ "-allowed_extra", FOR(ALPHA), set_string, AT(allowed_extra), true },
	{ "-v6", FOR(IP), set_bool, AT(v6), true },
};

/* Returns NULL, with the start of the reply in *error, if the item takes no such option. */
static const struct item_option *find_option(const struct item *item, const char *word,
					     const char **error)
{
	*error = word[0] == '-' ? "Unknown option" : "Found non-option";
	for (size_t i = 0; i < ARRAY_SIZE(options); i++) {
		if (strcmp(options[i].name, word) != 0)
			continue;
		if (options[i].types & 1U << item->type)
			return &options[i];
		*error = "Option not valid for menuitem type";
	}
	return NULL;
}

static void reply_option_error(const struct request *request, const char *error, const char *word)
{
	reply_error(request, "%s: \"%.*s\"", error, client_clip(word), word);
}

/* Returns whether the value was used up. */
static bool apply(const struct request *request, struct item *item,
		  const struct item_option *option, const char *value)
{
	const struct item_change change = { request, item, (char *)item + option->offset, value };
	enum item_status status = option->set(&change);

	if (status == UNREADABLE || status == UNREADABLE_AND_KEPT)
		reply_option_error(request, "Could not interpret value at option", option->name);
	else if (status == OUT_OF_RANGE)
		reply_option_error(request, "Value out of range at option", option->name);
	else if (status == REFUSED)
		reply_refusal(request);

	item_clamp(item, model_decoder(request->model, request->client));
	menu_item_changed(request->core->menu, item, status == ACCEPTED && option->restarts_edit);
	return status != UNREADABLE_AND_KEPT;
}

void item_options_apply(const struct request *request, struct item *item, int first)
{
	for (int i = first; i < request->arg_count; i++) {
		const char *word = request->args[i];
		const char *error;
		const struct item_option *option = find_option(item, word, &error);

		if (!option)
			reply_option_error(request, error, word);
		else if (i + 1 == request->arg_count)
			reply_option_error(request, "Missing value at option", word);
		else if (apply(request, item, option, request->args[i + 1]))
			i++;
	}
}

void item_options_set_prev(const struct request *request, struct item *item, const char *id)
{
	const char *error;

	apply(request, item, find_option(item, "-prev", &error), id);
}
