/* post.c - what all senders of messages share: the limits, and the words for a refusal. */
#include "web/post.h"

#include <string.h>
#include <strings.h>

#include "core/standing.h"
#include "web/http_reply.h"

#define TEXT_MAX 16384

/*
 * A post of more lines ends its connection. One connection is accepted in each
 * loop iteration, so a flood of large posts gets one post in each.
 */
#define LARGE_POST 64

static void refuse_length(struct http_request *request)
{
	http_reply_error(request, HTTP_ENTITYTOOLARGE, "The text may have %d bytes at most.",
			 TEXT_MAX);
}

/* Any other Content-Type counts as text, since senders often cannot choose theirs. */
static bool is_packed(const struct http_request *request)
{
	const char *type = http_request_header(request, "Content-Type");
	const char *coding = http_request_header(request, "Content-Encoding");

	return (type && strncasecmp(type, "multipart/", strlen("multipart/")) == 0) ||
	       (coding && strcasecmp(coding, "identity") != 0);
}

char *post_read_text(struct http_request *request)
{
	char *text = NULL;

	if (is_packed(request))
		http_reply_error(request, HTTP_STATUS_UNSUPPORTED_TYPE,
				 "The body must be plain text, not a form's parts or compressed.");
	else if (http_request_body_length(request) > TEXT_MAX)
		refuse_length(request);
	else if (!(text = http_request_text(request)))
		http_reply_out_of_memory(request);
	return text;
}

bool post_check_length(struct http_request *request, const char *text)
{
	if (strlen(text) <= TEXT_MAX)
		return true;
	refuse_length(request);
	return false;
}

bool post_check(struct http_request *request, enum kept_result result)
{
	switch (result) {
	case KEPT_DONE:
		return true;
	case KEPT_NOT_FOUND:
		http_reply_error(request, HTTP_NOTFOUND, "No screen is kept under that name.");
		break;
	case KEPT_LIMIT_REACHED:
		http_reply_error(request, HTTP_STATUS_INSUFFICIENT_STORAGE,
				 "Limit reached: %s, in [limits].",
				 kept_limit_name(&request->core->kept));
		break;
	case KEPT_OUT_OF_MEMORY:
		http_reply_out_of_memory(request);
		break;
	}
	return false;
}

const struct kept *post_keep(struct http_request *request, const struct kept_post *post)
{
	struct kept_set *set = &request->core->kept;
	const struct kept *kept;
	int lines = 0;

	if (!message_fits(&post->message)) {
		http_reply_error(request, HTTP_ENTITYTOOLARGE,
				 "A line may have %d characters at most.", LCD_CELLS_MAX);
		return NULL;
	}
	for (const char *end = post->message.text; (end = strchr(end, '\n')); end++)
		lines++;
	if (lines > LARGE_POST)
		http_reply_add_header(request, "Connection", "close");
	if (!post_check(request, kept_post(set, post, request->now)))
		return NULL;
	kept = kept_find(set, post->name);
	http_reply_add_header(request, "Glyphd-State", standing_of(request->core, kept).state);
	return kept;
}
