/* messages.c - posts to the server of served.h. */
#include "tests/unit/messages.h"

#include <string.h>

#include "base/config/message_keys.h"

struct kept_post post_of(const char *name, const char *text, const char *options)
{
	struct kept_post post = { name, { text, .options = message_defaults } };
	char words[256];
	char *rest = words;

	snprintf(words, sizeof(words), "%s", options);
	while (rest && *rest) {
		const char *key = strsep(&rest, "=");

		assert_true(schema_set(message_keys, key, strsep(&rest, " "), key,
				       &post.message.options));
	}
	return post;
}

enum kept_result send_post(struct kept_post post)
{
	enum kept_result result;

	update_server();
	result = kept_post(&served_core()->kept, &post, served_core()->model.now);
	update_server();
	return result;
}

void post(const char *name, const char *text, const char *options)
{
	assert_int_equal(send_post(post_of(name, text, options)), KEPT_DONE);
}

const struct kept *kept(const char *name)
{
	return kept_find(&served_core()->kept, name);
}

const char *kept_names(void)
{
	static char names[4096];
	const struct kept *each;
	int length = 0;

	names[0] = '\0';
	TAILQ_FOREACH (each, &served_core()->kept.all, link)
		if (kept_screen(each))
			length += snprintf(names + length, sizeof(names) - (size_t)length, "%s%s%s",
					   length ? " " : "", each->name,
					   kept_is_alert(each) ? "!" : "");
	return names;
}
