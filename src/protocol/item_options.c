/* item_options.c - the options of menu items. */
#include "protocol/item_options.h"

#include <errno.h>
#include <limits.h>
#include <string.h>

#include "base/number.h"

#define ALPHA_LENGTH_MAX 1000

#define AT(member) offsetof(struct item, member)
#define FOR(type)  (1U << ITEM_##type)
#define FOR_ALL	   (~0U)

enum verdict {
	ACCEPTED, /* or wrong, and answered already */
	UNREADABLE,
	/* The same reply, and then the value is taken for the next option, as in LCDd. */
	UNREADABLE_AND_KEPT,
	OUT_OF_RANGE,
	REFUSED,
};

struct setting {
	const struct request *request;
	struct item *item;
	void *member;
	const char *value;
};

struct item_option {
	const char *name;
	unsigned types;
	enum verdict (*set)(const struct setting *setting);
	size_t offset;
	bool restarts_edit;
};

static enum verdict set_bool(const struct setting *setting)
{
	static const char *const names[] = { "false", "true" };
	int value = name_index(names, ARRAY_SIZE(names), setting->value);

	if (value < 0)
		return UNREADABLE;
	*(bool *)setting->member = value;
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

static enum verdict set_int(const struct setting *setting)
{
	return read_int(setting->value, setting->member) ? ACCEPTED : UNREADABLE;
}

static enum verdict set_max_length(const struct setting *setting)
{
	int length;

	if (!read_int(setting->value, &length))
		return UNREADABLE;
	if (length < 0 || length > ALPHA_LENGTH_MAX)
		return OUT_OF_RANGE;
	setting->item->max = length;
	return ACCEPTED;
}

static enum verdict set_checkbox(const struct setting *setting)
{
	int value = name_index(checkbox_names, ARRAY_SIZE(checkbox_names), setting->value);

	if (value < 0)
		return UNREADABLE;
	setting->item->value = value;
	return ACCEPTED;
}

static enum verdict store_string(const struct setting *setting, const char *value)
{
	return account_replace(setting->item->tree->account, setting->member, value) ? ACCEPTED
										     : REFUSED;
}

static enum verdict set_string(const struct setting *setting)
{
	return store_string(setting, setting->value);
}

static enum verdict store_label(const struct setting *setting, struct label label)
{
	return label_assign(setting->member, label, setting->item->tree->account) ? ACCEPTED
										  : REFUSED;
}

static enum verdict set_label(const struct setting *setting)
{
	return store_label(setting, request_label(setting->request, setting->value));
}

static enum verdict set_ring_strings(const struct setting *setting)
{
	const char *string = setting->value;
	struct label all = request_text(setting->request, string, strcspn(string, "\t"));

	while ((string = strchr(string, '\t'))) {
		string++;
		all.length += request_cell(setting->request, RING_SEPARATOR).length;
		all.length += request_text(setting->request, string, strcspn(string, "\t")).length;
	}
	return store_label(setting, all);
}

static enum verdict set_result(const struct setting *setting)
{
	static const char *const names[] = { "none", "close", "quit" };
	static const char *const links[] = { LINK_NONE, LINK_CLOSE, LINK_QUIT };
	int result = name_index(names, ARRAY_SIZE(names), setting->value);

	return result < 0 ? UNREADABLE_AND_KEPT : store_string(setting, links[result]);
}

static bool find_link(const struct setting *setting, const char *role)
{
	static const char *const special[] = { LINK_NONE, LINK_CLOSE, LINK_QUIT };
	const struct request *request = setting->request;

	if (name_index(special, ARRAY_SIZE(special), setting->value) >= 0 ||
	    menu_find_target(request->core->menu, request->client, setting->value))
		return true;
	reply_error(request, "Cannot find %s '%s' for item '%s'", role, setting->value,
		    setting->item->id);
	return false;
}

static enum verdict set_prev(const struct setting *setting)
{
	return find_link(setting, "predecessor") ? set_string(setting) : ACCEPTED;
}

static enum verdict set_next(const struct setting *setting)
{
	if (!find_link(setting, "successor"))
		return ACCEPTED;
	if (setting->item->type != ITEM_MENU)
		return set_string(setting);
	reply_error(setting->request, "Cannot set successor of '%s': wrong type 'menu'",
		    setting->item->id);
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

static void complain(const struct request *request, const char *error, const char *word)
{
	reply_error(request, "%s: \"%.*s\"", error, client_clip(word), word);
}

/* Returns whether the value was used up. */
static bool apply(const struct request *request, struct item *item,
		  const struct item_option *option, const char *value)
{
	const struct setting setting = { request, item, (char *)item + option->offset, value };
	enum verdict verdict = option->set(&setting);

	if (verdict == UNREADABLE || verdict == UNREADABLE_AND_KEPT)
		complain(request, "Could not interpret value at option", option->name);
	else if (verdict == OUT_OF_RANGE)
		complain(request, "Value out of range at option", option->name);
	else if (verdict == REFUSED)
		reply_refusal(request);

	item_settle(item, model_encoding(request->model, request->client));
	menu_item_changed(request->core->menu, item, verdict == ACCEPTED && option->restarts_edit);
	return verdict != UNREADABLE_AND_KEPT;
}

void item_options_apply(const struct request *request, struct item *item, int first)
{
	for (int i = first; i < request->arg_count; i++) {
		const char *word = request->args[i];
		const char *error;
		const struct item_option *option = find_option(item, word, &error);

		if (!option)
			complain(request, error, word);
		else if (i + 1 == request->arg_count)
			complain(request, "Missing value at option", word);
		else if (apply(request, item, option, request->args[i + 1]))
			i++;
	}
}

void item_options_set_prev(const struct request *request, struct item *item, const char *id)
{
	const char *error;

	apply(request, item, find_option(item, "-prev", &error), id);
}
